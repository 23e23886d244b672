"""The command `publish`."""

import sys
import time
from pathlib import Path
from typing import Annotated

from crittables.cli.support.datasets import CLASSIC, WORK, Folder, Jobs, stopping_cleanly
from crittables.cli.support.help import OUTPUT, option
from crittables.common.progress import duration, showing_progress

EXAMPLES = """
crittables publish my-tables --out my-site
crittables publish my-tables --out my-site --verification report.json
"""


def publish(
    folder: Folder = CLASSIC,
    verification: Annotated[
        Path | None, option(WORK, "FILE", "A report of verify. Without one, the dataset is verified first.")
    ] = None,
    out: Annotated[Path, option(OUTPUT, "SITE", "Where to write. Default: site/public.")] = Path(
        "site/public"
    ),
    url: Annotated[
        str | None, option(OUTPUT, "ADDRESS", "Where the site will be served. It adds a sitemap.", "--url")
    ] = None,
    source: Annotated[
        str | None, option(OUTPUT, "URL", "Where visitors can get the source of crittables.", "--source")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Render a dataset as a static site, with its PDF book and downloads."""
    started = time.monotonic()
    with stopping_cleanly("the site is as it was", out / "index.html"), showing_progress() as show:
        from crittables.common.workers import worker_count
        from crittables.dataset.package import open_dataset
        from crittables.publish.edition import publish as run

        pages = run(folder, out, verification, show, url, source, worker_count(jobs))
        dataset = open_dataset(folder)
    if dataset.licences and not dataset.spec.credit.licence:
        print(
            f"warning: the spec states no licence, but crittables {dataset.version} marked the dataset's own "
            f"files as {', '.join(dataset.licences)}; build it again to remove that",
            file=sys.stderr,
        )
    print(f"Wrote {pages:,} pages in {duration(time.monotonic() - started)}.")
    print(f"Site: {out / 'index.html'}\nBook: {out / 'crittables.pdf'}")
