"""The words of the book that stand before and after its tables."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from crittables.dataset.package import Dataset
from crittables.papers.errata import ERRATA
from crittables.publish import wording
from crittables.publish.bibliography import Reference
from crittables.publish.citation import Citation
from crittables.publish.examples import ALPHA, EXAMPLES, Example, Reading
from crittables.publish.figures import stored_figures
from crittables.publish.questions import CASES
from crittables.publish.reliability import what_was_checked
from crittables.publish.sheets import Section
from crittables.verification.verify import Verification


def front_matter(
    dataset: Dataset,
    sections: Sequence[Section],
    result: Verification,
    citation: Citation,
    readings: Mapping[str, list[Reading]],
    references: Sequence[Reference],
) -> dict[str, object]:
    checked, unchecked = what_was_checked(dataset, result, citation.ours)
    credit = citation.credit
    return {
        "title": dataset.spec.title,
        "description": dataset.spec.description,
        "credit": vars(credit) | {"date": credit.date and credit.date.timetuple()[:3]},
        "software_version": dataset.version,
        "citations": [citation.text, citation.software_text],
        "checksum": result.dataset,
        "proof": wording.PROOF,
        "checked": checked,
        "unchecked": unchecked,
        "references": [reference._asdict() | {"year": reference.year} for reference in references],
        "omitted": [[str(each.number), each.table.title] for each in sections if each.table.printed is None],
        "ours": _our_chapters(sections, readings) if citation.ours else None,
    }


def _our_chapters(sections: Sequence[Section], readings: Mapping[str, list[Reading]]) -> dict[str, object]:
    """The guide and the errata, which are no part of anyone else's book."""
    return {
        "designs": [
            *(
                [x.question, x.answer, _numbers(r.sheet.section for r in readings[x.name][:1])]
                for x in EXAMPLES
            ),
            *(
                [x.question, x.statistic[0].upper() + x.statistic[1:], _numbers(x.sections(sections))]
                for x in CASES
            ),
        ],
        "errata": [vars(erratum) for erratum in ERRATA],
        "copies": stored_figures()["copies"],
        "example": _life_test(next(x for x in EXAMPLES if "stopped_at" in x.options), readings),
    }


def _numbers(sections: Iterable[Section]) -> str:
    return ", ".join(str(section.number) for section in islice(sections, 3))


def _life_test(example: Example, readings: Mapping[str, list[Reading]]) -> dict[str, str]:
    result, end = example.result, example.law.parameters["b"]
    working = (
        f"The range ends at b = F({example.options['stopped_at']}) = {float(end):.5f}. Failures came at "
        f"{', '.join(map(str, example.samples['hours']))} hours, which gives T = {result.statistic:.5f}. "
    )
    if found := readings[example.name]:
        sheet, size, cell = found[-1]
        working += (
            f"The conservative neighbour is Table {sheet.number} ({sheet.caption}), whose entry for "
            f"n = {size} and α = {float(ALPHA)} is {cell.short}. "
        )
    working += f"The command below gives the exact value, {result.critical_value.value}. {result.verdict}"
    return {"story": example.story, "working": working, "command": example.value_command}
