"""Whole runs on Facebook and on up to a million nodes."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Row, data_file
from benchmarks.running import FACEBOOK, compile_kernels, stratviz_run

PUBLISHED = {"StratLearner": 0.725, "HD": 0.656, "Pro": 0.170}
ON_FACEBOOK = "--preset paper --phi uniform:0.1 -K 100 --simulations 1000"
ON_GENERATED = "--preset paper -K 100 --oracle-draws 200 --simulations 200"


def generated(generator: str, nodes: int, degree: int) -> list[str]:
    return f"--generator {generator} --size {nodes} --mean-degree {degree} {ON_GENERATED}".split()


def run(data: Path) -> Iterator[Row]:
    compile_kernels()
    facebook = [str(data_file(data, FACEBOOK)), *ON_FACEBOOK.split()]
    result = stratviz_run([*facebook, "--directed"])
    yield Row("Facebook, one way", "45 s, 2 GB", result.cost)
    for method, figure in PUBLISHED.items():
        yield Row(f"Facebook, one way: {method}", f"{figure:.3f} ± 0.07", f"{result.ratio(method):.3f}")
    for work, target, arguments in (
        ("Facebook, undirected", "30 s, 2 GB", [*facebook, "--undirected"]),
        ("Erdős–Rényi, 100,000 nodes, 1,000,000 edges", "70 s, 2 GB", generated("erdos-renyi", 100_000, 10)),
        ("Power-law, 500,000 nodes, 4,500,000 edges", "40 s, 2.5 GB", generated("power-law", 500_000, 9)),
        ("Power-law, 1,000,000 nodes, 10,000,000 edges", "120 s, 6 GB", generated("power-law", 1_000_000, 10)),
    ):
        result = stratviz_run(arguments)
        yield Row(work, target, f"{result.cost}; ratio {result.ratio():.3f}")
