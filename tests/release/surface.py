"""What a release promises, read off the package. To record one: python tests/release/surface.py SITE."""

import contextlib
import hashlib
import inspect
import io
import json
import re
import shlex
import sys
from importlib import import_module
from pathlib import Path

import typer

import crittables as ct
from crittables.cli import app, main

ROOT = Path(__file__).parents[2]
PAPERS = ("allen_beekman", "birnbaum_lientz", "eicker", "steck1971", "steck1974", "rectangles", "recheck")
JSON_COMMANDS = (
    "value renyi --n 9 --alpha 0.05 --limit",
    "value kac --mean 4 --alpha 0.05",
    "probability renyi2 --m 4 --n 5 --t 2 --null-k 2 --c 0.5",
    "power pyke --n 9 --alpha 0.05 --k 2",
    "test examples/life-test.csv --column hours --event failed --dist expon --param scale=200",
    "test examples/two-designs.csv --column old --column new",
    "value local-levels --n 9 --alpha 0.05",
    "test examples/two-designs.csv --column old --dist expon --fit",
    "test examples/fill-weights.csv --dist norm --fit",
    "test examples/two-designs.csv --column old --column new --statistic kuiper",
    "test examples/life-test.csv --column hours --event failed --dist weibull --fit --simulations 999",
)


def is_called(value):
    return callable(value) and not (inspect.isclass(value) and issubclass(value, Warning))


def signature(function):
    return [
        "*" * (each.kind is each.KEYWORD_ONLY)
        + each.name
        + ("" if each.default is each.empty else f"={each.default!r}")
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def _instances():
    return {
        "Renyi()": ct.Renyi(5),
        "Kac()": ct.Kac(5),
        "Pyke()": ct.Pyke(5),
        "Smirnov()": ct.Smirnov(5, 6),
        "TwoSampleRenyi()": ct.TwoSampleRenyi(5, 6, 2),
        "Kuiper()": ct.Kuiper(5),
        "BerkJones()": ct.BerkJones(5),
        "LocalLevels()": ct.LocalLevels(5),
        "LillieforsExponential()": ct.LillieforsExponential(5),
        "LillieforsNormal()": ct.LillieforsNormal(20),
        "TwoSampleKuiper()": ct.TwoSampleKuiper(5, 6),
        "Lehmann()": ct.Lehmann(2),
        "critical_value()": ct.Pyke(5).critical_value(0.05),
        "local_critical_value()": ct.LocalLevels(5).critical_value(0.05),
        "limit()": ct.Pyke(5).limit(),
        "confidence_band()": ct.confidence_band(5, 0.9),
        "kac_band()": ct.kac_band(5, 0.9),
        "two_sample_test()": ct.two_sample_test([1, 2], [3]),
        "exponential_test()": ct.exponential_test([1, 2, 4]),
        "fit_test()": (simulated := ct.fit_test([1, 2, 4, 7, 8], "weibull", simulations=99)),
        "fit_test().distribution": simulated.distribution,
        "erratum": import_module("crittables.papers.errata").ERRATA[0],
    }


def python_names():
    """Each public name with its signature, or with None if it is not called."""
    named = {name: getattr(ct, name) for name in ct.__all__}
    for label, instance in _instances().items():
        named |= {f"{label}.{name}": getattr(instance, name) for name in dir(instance) if name[0] != "_"}
    for paper in PAPERS:
        members = inspect.getmembers(import_module(f"crittables.papers.{paper}"), inspect.isfunction)
        named |= {f"papers.{paper}.{name}": function for name, function in members if name[0] != "_"}
    return {name: signature(value) if is_called(value) else None for name, value in named.items()}


def _is_promised(name):
    """Of the papers' modules, what the manual names, and the checks of `recheck`."""
    if not name.startswith("papers."):
        return True
    manual, last = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8"), name.rpartition(".")[2]
    if name.startswith("papers.recheck."):
        return last.endswith("_faults") or last in ("coverage", "lacks_finite_value")
    return bool(re.search(rf"[`.]{last}`", manual))


def command_options():
    return {
        name: [option for each in command.params for option in each.opts]
        for name, command in typer.main.get_command(app).commands.items()
    }


def _keys(record, prefix=""):
    for key, value in record.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from _keys(value, f"{prefix}{key}.")


def json_keys(command):
    with contextlib.chdir(ROOT), contextlib.redirect_stdout(io.StringIO()) as printed:
        main([*shlex.split(command), "--json"])
    return list(_keys(json.loads(printed.getvalue())))


def digest(lines):
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


def table_rows(name):
    lines = (ROOT / "tables" / "classic" / f"{name}.csv").read_text().splitlines()
    return [len(lines) - 1, digest(lines)]


def addresses(site):
    """Every file that a visitor can link to; scripts and styles are the site's own affair."""
    files = (path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file())
    return sorted(name for name in files if not re.match(r"\.|static/|.*\.js$", name))


def sheets_of(table, names):
    return [name for name in names if name.startswith(f"tables/{table}/")]


def record(site):
    manifest = json.loads((ROOT / "tables" / "classic" / "datapackage.json").read_bytes())
    tables, names = [table["name"] for table in manifest["crittables"]["spec"]["table"]], addresses(site)
    return {
        "python": {name: value for name, value in python_names().items() if _is_promised(name)},
        "options": command_options(),
        "json": {command: json_keys(command) for command in JSON_COMMANDS},
        "report": {"verify": list(json.loads((ROOT / "tables" / "classic-verification.json").read_bytes()))},
        "rows": {table: table_rows(table) for table in tables},
        "sheets": {table: digest(sheets_of(table, names)) for table in tables},
        "pages": {
            folder: [name for name in names if name.rpartition("/")[0] == folder]
            for folder in sorted({name.rpartition("/")[0] for name in names})
            if not folder.startswith("tables/")
        },
    }


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in items.items()) + "\n}"
        for part, items in record(Path(sys.argv[1])).items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
