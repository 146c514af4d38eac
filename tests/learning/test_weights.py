"""The QP against SciPy and closed forms."""

import cvxpy
import numpy as np
import pytest
from scipy import optimize

from stratviz.errors import StratVizError
from stratviz.learning.weights import solve


@pytest.mark.parametrize("count", [15, 6000])
@pytest.mark.parametrize("seed", range(12))
def test_the_qp_reaches_the_optimum_of_its_dual(seed, count):
    rng = np.random.default_rng(seed)
    cuts = rng.normal(0.2, 1, (1 + seed, count)) * (15 / count) ** 0.5
    margins, cost = 5 * rng.random(1 + seed), 10.0 ** (seed % 4 - 2)
    dual = optimize.minimize(
        lambda m: np.square(np.maximum(m @ cuts, 0)).sum() / 2 - m @ margins,
        np.zeros(len(cuts)),
        method="SLSQP",
        bounds=[(0, None)] * len(cuts),
        constraints={"type": "ineq", "fun": lambda m: cost - m.sum()},
        options={"ftol": 1e-14, "maxiter": 1000},
    )
    weights, slack = solve(cuts, margins, cost)
    assert (weights >= 0).all() and (cuts @ weights >= margins - slack - 1e-9).all()
    assert weights @ weights / 2 + cost * slack == pytest.approx(-dual.fun, rel=1e-4)
    assert weights == pytest.approx(np.maximum(dual.x @ cuts, 0), abs=2e-3 * weights.max())


@pytest.mark.parametrize("cost", [1e-6, 1e-2, 2.7, 2e8])
@pytest.mark.parametrize("margin", [1e-4, 30, 3e7])
def test_one_cut_has_a_closed_form_at_any_scale(margin, cost):
    weights, _ = solve(np.array([[3.0, -1.0, 4.0, 0.0]]), np.array([margin]), cost)
    assert weights == pytest.approx(min(cost, margin / 25) * np.array([3, 0, 4, 0]), rel=1e-3, abs=0)


@pytest.mark.parametrize("cost", [1e-6, 2.7, 2e8])
def test_two_cuts_that_contradict_each_other_are_met_half_way(cost):
    cut = np.random.default_rng(0).normal(0, 1, 6000)
    weights, slack = solve(np.array([cut, -cut]), np.array([3.0, 1.0]), cost)
    gains = np.maximum(cut, 0)
    expected = min(cost, 1 / (gains @ gains)) * gains  # until both cuts lack 2
    assert weights == pytest.approx(expected, abs=1e-2 * expected.max())
    assert slack == pytest.approx(3 - cut @ expected, rel=1e-4)


def test_a_solver_failure_says_what_to_change(monkeypatch):
    def fail(*_, **__):
        raise cvxpy.SolverError

    monkeypatch.setattr(cvxpy.Problem, "solve", fail)
    with pytest.raises(StratVizError, match=r"solver could not.*Try"):
        solve(np.eye(2), np.ones(2), 1.0)
