"""What ten times the size costs, and what a second thread buys."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Row
from benchmarks.running import Run, compile_kernels, stratviz_run

COMPUTING = ("pairs", "training", "prediction", "judging")
BASE = "--generator kronecker --size 1024 --mean-degree 2.6 --preset paper"
# What grows, its flag, the smaller size, and the stages that depend on it.
GROWTHS = (
    ("Nodes", "--size", 1024, COMPUTING),
    ("K", "-K", 1600, ("training", "prediction")),
    ("Training pairs", "--test 8 --train", 270, ("pairs", "training")),
    ("Simulations", "--simulations", 4000, ("judging",)),
)


def spent(run: Run, stages: tuple[str, ...] = COMPUTING) -> float:
    return sum(run.output["seconds"][stage] for stage in stages)


def run(_: Path) -> Iterator[Row]:
    compile_kernels()
    for name, flag, size, stages in GROWTHS:
        small, large = (stratviz_run(f"{BASE} {flag} {amount}".split()) for amount in (size, 10 * size))
        before, after = spent(small, stages), spent(large, stages)
        work = f"{name}, {size:,} to {10 * size:,}: {', '.join(stages)}"
        yield Row(work, "12×", f"{after / before:.1f}× ({before:.1f} to {after:.1f} s)")
        if name == "Simulations":
            yield Row(
                "The same: peak memory", "flat", f"{small.peak_bytes / 1e6:.0f} to {large.peak_bytes / 1e6:.0f} MB"
            )
    one, two = (stratviz_run(f"{BASE} -K 1600 --simulations 10000".split(), threads) for threads in (1, 2))
    same = "identical" if one.output["ratios"] == two.output["ratios"] else "DIFFERENT"
    yield Row(
        "Two threads against one, K = 1,600, 10,000 simulations", "1.7×, identical results",
        f"{spent(one) / spent(two):.2f}× ({spent(one):.1f} to {spent(two):.1f} s), {same}",
    )  # fmt: skip
