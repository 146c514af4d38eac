"""Make a run of `stratviz paper` the recorded one: python docs/record_paper.py tables/tables.json"""

import re
import sys
from pathlib import Path

from stratviz.experiments.sweeps import record

PAGE = Path(__file__).with_name("paper.md")


def page_for(run: record.Record) -> str:
    """docs/paper.md, with that run's command and tables in place of its own."""
    page = PAGE.read_text(encoding="utf-8")
    page = re.sub(r"(?m)^    stratviz paper .*$", lambda _: f"    {run.command}", page, count=1)
    return page[: page.index("## Main table")] + record.markdown(run.figures) + page[page.index("## Where we") :]


def main(path: str) -> None:
    run = record.from_bytes(Path(path).read_bytes())
    if missing := [entry for entry, ours in run.figures.items() if not ours]:
        sys.exit(f"That run lacks {len(missing)} figures, such as {', '.join(missing[0][:4])}. Record a full one.")
    record.FILE.write_bytes(record.to_bytes(run))
    PAGE.write_text(page_for(run), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
