"""Whole runs on Facebook and on up to a million nodes, beside the release."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import released
from benchmarks.report import Row, data_file
from benchmarks.running import FACEBOOK, beside_release, compile_kernels, stratviz_run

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
    million = stratviz_run(generated("power-law", 1_000_000, 10))
    yield Row("Power-law, 1,000,000 nodes and 10,000,000 edges", "120 s, 6 GB", million.cost)
    with released.checkout() as release:
        compile_kernels(release)
        for work, target, arguments in (
            ("Facebook, undirected", "2×", [*facebook, "--undirected"]),
            ("Erdős–Rényi, 100,000 nodes and 1,000,000 edges", "3×", generated("erdos-renyi", 100_000, 10)),
            ("Power-law, 500,000 nodes and 4,500,000 edges", "2×, 2.5 GB", generated("power-law", 500_000, 9)),
        ):
            yield Row(work, target, beside_release(arguments, release)[1])
