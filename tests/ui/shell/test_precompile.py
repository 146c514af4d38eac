from app_driver import open_page

from stratviz.kernels import ancestors, coverage, forces, hops, jit, judging, race
from stratviz.ui.shell import precompile

KERNELS = (
    coverage.greedy, coverage.count_covered, hops.add_balls, race.trace, race.tally, judging.count_saved,
    ancestors.count_saved_together, forces.relax,
)  # fmt: skip


def test_the_second_process_compiles_for_the_very_types_that_start_uses():
    open_page("Start")
    needed = [list(kernel.signatures) for kernel in KERNELS]
    precompile.run_late_kernels()
    assert [list(kernel.signatures) for kernel in KERNELS] == needed
    assert not jit.awaits_caching(judging.count_saved)
