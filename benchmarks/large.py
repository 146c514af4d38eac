"""Whole runs on Facebook and on 100,000 nodes."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Row, data_file
from benchmarks.running import FACEBOOK, compile_kernels, stratviz_run

PUBLISHED = {"StratLearner": 0.725, "HD": 0.656, "Pro": 0.170}
ON_FACEBOOK = "--preset paper --phi uniform:0.1 -K 100 --simulations 1000"
ON_GENERATED = "--size 100000 --mean-degree 10 --preset paper -K 100 --oracle-draws 200 --simulations 200"


def run(data: Path) -> Iterator[Row]:
    compile_kernels()
    for generator in ("power-law", "erdos-renyi"):
        result = stratviz_run(["--generator", generator, *ON_GENERATED.split()])
        yield Row(f"100,000 nodes, 1,000,000 edges, `{generator}`", "300 s, 4 GB", result.cost)
    facebook = [str(data_file(data, FACEBOOK)), *ON_FACEBOOK.split()]
    result = stratviz_run([*facebook, "--directed"])
    yield Row("Facebook, one way", "45 s, 2 GB", result.cost)
    for method, figure in PUBLISHED.items():
        yield Row(f"Facebook, one way: {method}", f"{figure:.3f} ± 0.07", f"{result.ratio(method):.3f}")
    yield Row("Facebook, undirected", "300 s, 2 GB", stratviz_run([*facebook, "--undirected"]).cost)
