"""python -m benchmarks.mutant_runs COUNT SEED: try the tests on mutants, and print a line of JSON for each.

It changes the source in place, so `benchmarks.mutation` runs it in a copy. Cosmic Ray's own runner would start the
whole suite for every mutant. Here a fork that has the libraries loaded runs only the tests that reach the changed line.
"""

import json
import os
import resource
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import cache_from_source
from pathlib import Path
from time import process_time

import coverage
import pytest
from coverage.python import PythonParser

from benchmarks.mutants import Mutant, sample

PACKAGE = Path("stratviz").resolve()
TIMES = Path("test-times.json")
LINES = "test-lines.sqlite"
LAST_TEST = Path("last-test.txt").resolve()
LIBRARIES = ("cvxpy", "hypothesis", "networkx", "pandas", "scipy.stats", "sklearn", "streamlit.testing.v1", "torch")
OTHER_PROCESSES = ("tests/browser", "tests/cli/test_cluster.py", "tests/ui/classroom/test_server.py")
SECONDS = 30  # of tests for one mutant
MOST_BYTES = 12_000_000_000  # of address space
PYTEST = ["-q", "--tb=no", "-p", "no:cacheprovider"]


class Survey:
    """A pytest plugin that notes the lines that each test reaches, and the processor time of each that passes."""

    def __init__(self) -> None:
        self.lines = coverage.Coverage(LINES, source=[str(PACKAGE)], omit=["*/kernels/*"], config_file=False)
        self.seconds: dict[str, float] = {}
        self.failed: set[str] = set()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Iterator[None]:
        _forget_results()
        self.lines.switch_context(item.nodeid)
        began = process_time()
        result = yield
        if item.nodeid not in self.failed:
            self.seconds[item.nodeid] = process_time() - began
        return result

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if not report.passed:
            self.failed.add(report.nodeid)

    def run(self) -> int:
        self.lines.start()
        pytest.main([*PYTEST, *(f"--ignore={each}" for each in OTHER_PROCESSES)], [self])
        self.lines.stop()
        self.lines.save()
        TIMES.write_text(json.dumps(self.seconds))
        return 0


def _forget_results() -> None:
    """A function with a `functools` cache would seem to be reached by its first test alone."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("stratviz.files.", "stratviz.learning.", "stratviz.play.")):
            for each in vars(module).values():
                if hasattr(each, "cache_clear"):
                    each.cache_clear()


class Trial:
    """A pytest plugin that runs the given tests in their order. One that hangs ends the process."""

    def __init__(self, seconds: dict[str, float]) -> None:
        self.seconds = seconds

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        named = {item.nodeid: item for item in items}
        items[:] = [named[name] for name in self.seconds if name in named]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        LAST_TEST.write_text(nodeid)
        allowed = 20 + 5 * self.seconds[nodeid]
        signal.setitimer(signal.ITIMER_PROF, allowed)
        signal.setitimer(signal.ITIMER_REAL, 10 * allowed)

    def run(self) -> int:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        signal.setitimer(signal.ITIMER_PROF, 60)
        files = dict.fromkeys(name.partition("::")[0] for name in self.seconds)
        return next(filter(None, (pytest.main([*PYTEST, "-x", file], [self]) for file in files)), 0)


def fails(work: Callable[[], int]) -> bool:
    """Do the work in a fork, in silence."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] != 0
    try:
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        os._exit(work())
    finally:
        os._exit(1)


def load_libraries() -> None:
    """And the kernels. The rest of StratViz is forgotten again, so that each fork reads its own mutant."""
    for name in LIBRARIES:
        with suppress(ImportError):
            import_module(name)
    import_module("stratviz").Experiment("karate", phi="auto", train=8, test=8).evaluate()
    for name in list(sys.modules):
        if name.partition(".")[0] == "stratviz" and not name.startswith("stratviz.kernels."):
            del sys.modules[name]


def tests_for(mutant: Mutant, lines: coverage.CoverageData, seconds: dict[str, float]) -> dict[str, float]:
    """The quickest tests that reach the mutant's statement, as far as `SECONDS` allows, those of its area first."""
    parser = PythonParser(filename=str(mutant.path))
    parser.parse_source()
    reaching = defaultdict(set)
    for line, tests in lines.contexts_by_lineno(str(mutant.path)).items():
        reaching[parser.first_line(line)].update(tests)
    tests = reaching[parser.first_line(mutant.line)]
    folder = f"tests/{mutant.path.relative_to(PACKAGE).parts[0]}/"
    if tests & reaching[min(parser.statements)] or "" in tests:  # it runs on import, as a constant does
        tests = {name for name in seconds if name.startswith(folder)}.union(*reaching.values())
    chosen = {}
    total = 0.0
    for name in sorted(tests & seconds.keys(), key=lambda name: (not name.startswith(folder), seconds[name], name)):
        if total + seconds[name] <= SECONDS:
            chosen[name] = seconds[name]
            total += seconds[name]
    return chosen


def is_caught(mutant: Mutant, tests: dict[str, float]) -> bool:
    """A test counts only if it passes without the change. One that does not is dropped, and the rest are tried."""
    original = mutant.path.read_bytes()
    Path(cache_from_source(str(mutant.path))).unlink(missing_ok=True)
    LAST_TEST.write_text("")
    mutant.path.write_text(mutant.source, "utf-8")
    try:
        failed = fails(Trial(tests).run)
    finally:
        mutant.path.write_bytes(original)
    if failed and (last := LAST_TEST.read_text()) and fails(Trial({last: tests[last]}).run):
        return is_caught(mutant, {name: seconds for name, seconds in tests.items() if name != last})
    return failed


def main(count: int, seed: int) -> None:
    mutants = list(sample(PACKAGE, count, seed))
    load_libraries()
    if not TIMES.exists():
        fails(lambda: Survey().run())
    sys.dont_write_bytecode = True
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    seconds = json.loads(TIMES.read_text())
    lines = coverage.CoverageData(LINES)
    lines.read()
    for mutant in mutants:
        tests = tests_for(mutant, lines, seconds)
        found = {
            "area": mutant.area,
            "place": f"{mutant.path.relative_to(PACKAGE)}:{mutant.line}",
            "change": mutant.change,
            "now": mutant.source.splitlines()[mutant.line - 1].strip(),
            "tests": len(tests),
            "caught": is_caught(mutant, tests),
        }
        print(json.dumps(found), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
