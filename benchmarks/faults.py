"""Would the tests notice? Each fault is planted in a copy of the project, and the tests named beside it must fail."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.report import Row

ROOT = Path(__file__).parents[1]


class Fault(NamedTuple):
    title: str
    file: str  # below stratviz/
    right: str
    wrong: str
    tests: str  # below tests/


KEYS, STAGES = "experiments/keys.py", "experiments/stages.py"
FRESH, ISOLATION = "experiments/test_stages.py", "experiments/test_isolation.py"
FIT, TERMS, COVER = "learning/stories/test_fit.py", "library/test_terms.py", "subgraphs/test_cover.py"
FAULTS = [Fault(*each) for each in (
    ("`degree` returns the graph's own probabilities", "learning/phi.py", "    p = density(phi)\n    return np",
     "    p = density(phi)\n    return graph.probability if graph.probability is not None and not p else np",
     ISOLATION),
    ("Judging uses the oracle's worlds", "diffusion/simulation.py", '"judging"', '"oracle"', ISOLATION),
    ("The pairs are dropped from learned φ's key", KEYS, '(self.pairs_key("training"), self.terms_key)',
     "self.terms_key", FRESH),
    ("The noise lesson runs with learning removed", "learning/choose_phi.py",
     "return learner.finish(pairs)", 'return learner.timed("learned", fixed_chances(graph, "degree"))',
     "ui/visitor/test_lessons.py::test_bad_examples_still_teach"),
    # What learners are handed, and the streams
    ("Learners get the file's chances", "learning/evidence.py", "bare = graph.bare", "bare = graph", ISOLATION),
    ("Learners get all the settings", STAGES, "evidence, s.part(LearnerOptions))", "evidence, s)", ISOLATION),
    ("The cheat φ draws the judge's worlds", "learning/stratlearner.py", '"features"', '"judging"', ISOLATION),
    ("An own log is judged on its training stories", STAGES, "self.own_stories()[1]", "self.own_stories()[0]",
     ISOLATION),
    ("Test attacks are the training attacks", STAGES, "self.attack(purpose, number)", 'self.attack("", number)', FRESH),
    ("Stories are the judge's worlds", "diffusion/stories.py", '"story worlds"', '"judging"',
     "diffusion/test_stories.py"),
    # Cache keys
    ("The stories are dropped from φ's key", KEYS, "graph.digest, pairs, stories", "graph.digest, pairs", FRESH),
    ("The terms are dropped from learned φ's key", KEYS, '(self.pairs_key("training"), self.terms_key)',
     'self.pairs_key("training")', FRESH),
    ("The terms are dropped from an answer's key", KEYS, "self.method_key(name), self.terms_key",
     "self.method_key(name),", FRESH),
    ("The noise is dropped from the pairs' key", KEYS, "(s.train, s.noise)", "s.train", FRESH),
    ("The holdout is dropped from the stories' key", KEYS, "own_log.digest, s.holdout,", "own_log.digest,", FRESH),
    ("K is dropped from No data's key", KEYS, "(s.n_subgraphs, s.ties)", "s.ties", FRESH),
    ("The simulations are dropped from the judging's key", KEYS, ", self.settings.part(SimulationOptions)", ",", FRESH),
    ("The draws are dropped from the oracle's key", KEYS, "AUTO else s.oracle_draws", "AUTO else 0", FRESH),
    ("The graph's chances are dropped from its digest", "graphs/graph.py", 'b"-" if array is None else array.tobytes()',
     'b"-" if array is None or array.dtype == float else array.tobytes()', FRESH),
    # Learning
    ("Training learns no weights", "learning/stratlearner.py", "terms or self.terms), self.training.weights",
     "terms or self.terms), np.ones(len(self.subgraphs))", FRESH),
    ("Auto picks the worst φ", "learning/choose_phi.py", "best = max(", "best = min(", "learning/test_phi.py"),
    ("Auto tries φs on the pairs that they learned from", "learning/choose_phi.py", "Judge(held,", "Judge(kept,",
     "learning/test_phi.py::test_auto_tries_each_phi_on_pairs_that_none_has_learned_from"),
    ("The cutting plane ignores the pairs' number", "learning/cutting_plane.py", "slack_weight * len(pairs)",
     "slack_weight", "learning/test_cutting_plane.py"),
    ("A φ's clock is ignored", "learning/phi.py", "self.rate * terms.head_start", "0", TERMS),
    ("The fit blames nothing on the outside", "learning/stories/outside.py", "np.maximum(profile *",
     "np.maximum(0 * profile *", FIT),
    ("The fit ignores the end of the log", "learning/stories/tries.py", "<= horizon", "< -1", FIT),
    ("The fit ignores unseen shares", "learning/stories/fit.py", "chances / (1 - unseen)", "chances", FIT),
    ("The fit is checked on its own stories", "learning/stories/trust.py", "forecast(ahead.chances, held)",
     "forecast(ahead.chances, kept)", FIT),
    # The engine
    ("Choosing gives a dead heat to the correction", "subgraphs/terms.py",
     "below if self.dead_heat_saves else self.begin", "below", COVER),
    ("Judging ignores the head start", "diffusion/simulation.py", "options.part(TimingOptions)", "TimingOptions()",
     TERMS),
    ("Rand names the unwilling", "learning/baselines.py", "dtype=np.int32), willing)", "dtype=np.int32), None)", TERMS),
    ("Weibull delays use the shape upside down", "diffusion/model.py", "(1 / shape[edges])", "shape[edges]",
     "diffusion/test_model.py"),
    ("Ratios are clipped at 1", "experiments/evaluation.py", "each[rows] / saved[ORACLE][rows]",
     "np.minimum(1, each[rows] / saved[ORACLE][rows])", FRESH),
    ("The oracle checks itself on its own worlds", "diffusion/oracle.py", """ "oracle's check")""", ' "oracle")',
     "diffusion/test_oracle.py"),
)]  # fmt: skip


def run(_: Path) -> Iterator[Row]:
    """STRATVIZ_FAULTS, such as `3,17`, plants only the faults of those numbers."""
    chosen = os.environ.get("STRATVIZ_FAULTS", "").split(",")
    with TemporaryDirectory() as folder:
        copy = Path(folder, "project")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*_cache", ".git", ".venv"))
        for number, fault in enumerate(FAULTS, 1):
            if chosen == [""] or str(number) in chosen:
                yield Row(f"{number}. {fault.title}", "caught", _outcome(copy, fault))


def _outcome(project: Path, fault: Fault) -> str:
    path = project / "stratviz" / fault.file
    source = path.read_text("utf-8")
    if fault.right not in source:
        return "NOT PLANTED: the code has changed"
    path.write_text(source.replace(fault.right, fault.wrong), "utf-8")
    try:
        command = [sys.executable, "-m", "pytest", "-xq", "--tb=no", f"tests/{fault.tests}"]
        done = subprocess.run(command, cwd=project, env=os.environ | {"PYTHONPATH": str(project)}, capture_output=True)
    finally:
        path.write_text(source, "utf-8")
    failed = re.search(r"^FAILED \S+::(\w+)", done.stdout.decode(), re.MULTILINE)
    return f"caught by `{failed[1]}`" if failed else "SLIPPED THROUGH"
