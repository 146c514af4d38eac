"""python -m benchmarks [section ...] [--data DIR]

A section is a module of this package with `run(data) -> Iterator[Row]`.
"""

import argparse
from importlib import import_module
from pathlib import Path

from benchmarks.report import Skipped, markdown

SECTIONS = {
    "paper": "Agreement with the paper",
    "learning": "Learning from pairs",
    "corrections": "What each part of learned φ is worth",
    "stories": "Learning from stories",
    "replay": "Real stories, replayed",
    "verdict": "False alarms",
    "network": "A log with no graph",
    "under_way": "A story under way",
    "large_log": "A large log with no graph",
    "speed": "Speed",
    "large": "Large graphs",
    "scaling": "Scaling",
    "opening": "The first screen",
    "start": "Start-up and layout",
    "browser": "In the browser",
    "classroom": "A class on one server",
    "mutation": "Whether the tests notice",
    "teaching": "A class wins, and teaches",
    "room": "A class plays from its phones",
    "reading": "Reading files",
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure StratViz against its targets.")
    parser.add_argument("sections", nargs="*", metavar="section", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument(
        "--data", type=Path, default=Path("../shared/data"), metavar="DIR",
        help="the folder with the outside files that docs/benchmarks.md lists",
    )  # fmt: skip
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    for name in arguments.sections or SECTIONS:
        print(f"## {SECTIONS[name]}\n", flush=True)
        try:
            for line in markdown(import_module(f"benchmarks.{name}").run(arguments.data.resolve())):
                print(line, flush=True)
        except Skipped as reason:
            print(f"\nSkipped from here: {reason}.")
        print()


if __name__ == "__main__":
    main()
