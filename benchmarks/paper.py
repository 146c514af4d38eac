"""The paper's Kronecker experiment at K = 400, as a user runs it."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.report import Row
from benchmarks.running import SEEDS, compile_kernels, on_kronecker, stratviz_run

PUBLISHED = {"StratLearner": 0.759, "HD": 0.639, "Pro": 0.670, "Rand": 0.190}


def run(data: Path) -> Iterator[Row]:
    arguments = on_kronecker(data, "--phi uniform:0.01 -K 400 --simulations 2000")
    compile_kernels()
    runs = [stratviz_run([*arguments, "--seed", str(seed)]) for seed in SEEDS]
    for method, figure in PUBLISHED.items():
        yield Row(f"{method}, mean of five seeds", f"{figure:.3f} ± 0.06", f"{mean(r.ratio(method) for r in runs):.3f}")
    yield Row("Slowest run, from process start", "20 s", f"{max(r.seconds for r in runs):.1f} s")
    yield Row("Slowest training", "1 s", f"{max(r.output['seconds']['training'] for r in runs):.2f} s")
