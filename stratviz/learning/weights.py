"""The quadratic program of one cutting-plane round."""

from contextlib import suppress

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats

# The solver loses digits as the slack's price rises. Once the slack is as low as it can go, a higher price
# changes nothing, so a moderate one is tried first.
PRICE_CAPS = (1e3, 1e6)
FEW_WEIGHTS = 2000  # that the solver takes at once in less time than guessing their signs would
NOISE = 1e-7


def solve(cuts: Floats, margins: Floats, cost: float) -> tuple[Floats, float]:
    """Minimise ½‖w‖² + cost · ξ subject to cuts · w ≥ margins − ξ, w ≥ 0 and ξ ≥ 0. Returns w and ξ."""
    weights = np.zeros(cuts.shape[1])
    helpful = (cuts > 0).any(axis=0)  # any other weight is zero at the optimum
    if helpful.any() and margins.max() > 0:
        # Solved in units in which the largest margin and the longest cut are 1, so any α and C suit the solver.
        height, length = margins.max(), np.linalg.norm(cuts[:, helpful], axis=1).max()
        rows, heights, price = cuts[:, helpful] / length, margins / height, cost * length**2 / height
        for cap in PRICE_CAPS:
            found = _solve_scaled(rows, heights, min(price, cap))
            if price <= cap or (heights - rows @ found).max() < 1e-6:
                break
        weights[helpful] = found * height / length
    return weights, max(0.0, float((margins - cuts @ weights).max()))


def _solve_scaled(rows: Floats, heights: Floats, price: float) -> Floats:
    """Solve the QP with few variables, by guessing which weights end above zero.

    The idea: only the bounds w ≥ 0 make thousands of weights costly. If we knew which weights are zero at the
    optimum, those could be dropped and the rest would need no bound. Unbounded weights lie in the span of the rows,
    so a QR factorisation shrinks them to one variable a row.

    A guess can be checked. At the optimum each weight equals its pull (multipliers · column), or is zero if that is
    negative. A wrong guess is turned round and the small problem solved again; a weight that has been guessed
    wrongly three times keeps its bound and is left to the solver, so the loop ends.
    """
    mistakes = np.full(rows.shape[1], 3 if rows.shape[1] <= FEW_WEIGHTS else 0)
    above = rows.sum(axis=0) > 0
    unit = min(1.0, price)
    while True:
        bounded = mistakes >= 3
        free = above & ~bounded
        basis, triangle = np.linalg.qr(rows[:, free].T)
        w = np.zeros(rows.shape[1])
        w[bounded], short, multipliers = _solve_directly(rows[:, bounded], triangle.T, heights, price, unit)
        w[free] = basis @ short
        pull = multipliers @ rows
        wrong = ~bounded & np.where(above, w < -NOISE, pull > NOISE)
        if not wrong.any():  # an interior-point solver never quite reaches zero; the pulls say which weights are
            return unit * np.where((pull > NOISE) & (w > 0), w, 0.0)
        above ^= wrong
        mistakes += wrong


def _solve_directly(
    bounded: Floats, free: Floats, heights: Floats, price: float, unit: float
) -> tuple[Floats, Floats, Floats]:
    """The weights of the `bounded` columns and of the `free` ones, in `unit`s, and each row's multiplier."""
    import cvxpy  # takes a second, which commands that only predict need not wait for

    # At a low price w is tiny and ξ is nearly 1, so the variables are w / unit and (ξ − 1) / unit.
    # Neither then exceeds 1 in size, and a bound below −3 cannot bind.
    parts = [(cvxpy.Variable(each.shape[1], nonneg=each is bounded), each) for each in (bounded, free) if each.size]
    slack = cvxpy.Variable()
    margins = sum(columns @ w for w, columns in parts) + slack >= np.maximum((heights - 1) / unit, -3)
    cost = sum(cvxpy.sum_squares(w) for w, _ in parts) / 2 + price / unit * slack
    with suppress(cvxpy.SolverError):
        problem = cvxpy.Problem(cvxpy.Minimize(cost), [margins, slack >= max(-1 / unit, -3)])
        problem.solve(solver=cvxpy.CLARABEL, direct_solve_method="qdldl")
    if slack.value is None:
        raise StratVizError("The solver could not find the weights. Try a smaller α or C, or another φ.")
    found = np.concatenate([np.empty(0), *(w.value for w, _ in parts)])
    return found[: bounded.shape[1]], found[bounded.shape[1] :], margins.dual_value
