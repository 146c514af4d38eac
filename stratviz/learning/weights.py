"""The quadratic program of one cutting-plane round."""

import threading
import warnings
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats

# The solver loses digits as the slack's price rises. Once the slack is as low as it can go, a higher price
# changes nothing, so a moderate one is tried first.
PRICE_CAPS = (1e3, 1e6)
SIZE_STEP = 8  # programs come in sizes that are multiples of this, so that few have to be compiled
NOISE = 1e-7

# A wrong guess at the signs can make a degenerate program, which the solver finishes with a few digits less.
warnings.filterwarnings("ignore", "Solution may be inaccurate", module=__name__)


def solve(cuts: Floats, margins: Floats, cost: float, near: Floats | None = None) -> tuple[Floats, float]:
    """Minimise ½‖w‖² + cost · ξ subject to cuts · w ≥ margins − ξ, w ≥ 0 and ξ ≥ 0. Returns w and ξ.

    Weights that are `near` the optimum, such as the last round's, shorten the search for it.
    """
    weights = np.zeros(cuts.shape[1])
    helpful = (cuts > 0).any(axis=0)  # any other weight is zero at the optimum
    if helpful.any() and margins.max() > 0:
        # Solved in units in which the largest margin and the longest cut are 1, so any α and C suit the solver.
        height, length = margins.max(), np.linalg.norm(cuts[:, helpful], axis=1).max()
        rows, heights, price = cuts[:, helpful] / length, margins / height, cost * length**2 / height
        likely = near[helpful] if near is not None and near.any() else rows.sum(axis=0)
        for cap in PRICE_CAPS:
            found = _solve_scaled(rows, heights, min(price, cap), likely > 0)
            if price <= cap or (heights - rows @ found).max() < 1e-6:
                break
        weights[helpful] = found * height / length
    return weights, max(0.0, float((margins - cuts @ weights).max()))


def _solve_scaled(rows: Floats, heights: Floats, price: float, above: NDArray[np.bool_]) -> Floats:
    """Solve the QP with few variables, by guessing which weights end `above` zero.

    The idea: only the bounds w ≥ 0 make many weights costly. If we knew which weights are zero at the
    optimum, those could be dropped and the rest would need no bound. Unbounded weights lie in the span of the rows,
    so a QR factorisation shrinks them to one variable a row.

    A guess can be checked. At the optimum each weight equals its pull (multipliers · column), or is zero if that is
    negative. A wrong guess is turned round and the small problem solved again; a weight that has been guessed
    wrongly three times keeps its bound and is left to the solver, so the loop ends.
    """
    mistakes = np.zeros(rows.shape[1], np.int64)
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
        above = above ^ wrong
        mistakes += wrong


def _solve_directly(
    bounded: Floats, free: Floats, heights: Floats, price: float, unit: float
) -> tuple[Floats, Floats, Floats]:
    """The weights of the `bounded` columns and of the `free` ones, in `unit`s, and each row's multiplier."""
    n_rows, n_bounded = bounded.shape
    program = _program(_rounded_up(n_rows), _rounded_up(n_bounded))
    columns = np.zeros(program.columns.shape)
    columns[:n_rows, :n_bounded] = bounded
    columns[:n_rows, program.n_bounded :][:, : free.shape[1]] = free
    # At a low price w is tiny and ξ is nearly 1, so the variables are w / unit and (ξ − 1) / unit.
    # Neither then exceeds 1 in size, so a bound of −3 or less cannot bind, and the spare rows have one.
    needs = np.full(len(columns), -4.0)
    needs[:n_rows] = np.maximum((heights - 1) / unit, -3)
    weights, multipliers = program.solve(columns, needs, price / unit, max(-1 / unit, -3))
    return weights[:n_bounded], weights[program.n_bounded :][: free.shape[1]], multipliers[:n_rows]


def _rounded_up(count: int) -> int:
    return -(-count // SIZE_STEP) * SIZE_STEP


class _Program:
    """The QP with its numbers left open: cvxpy takes several times longer to compile one than to solve it."""

    def __init__(self, n_rows: int, n_bounded: int) -> None:
        import cvxpy  # takes a second, which commands that only predict need not wait for

        self.n_bounded = n_bounded
        self.columns = cvxpy.Parameter((n_rows, n_bounded + n_rows))
        self._needs = cvxpy.Parameter(n_rows)
        self._price = cvxpy.Parameter()
        self._least_slack = cvxpy.Parameter()
        self._weights = cvxpy.Variable(n_bounded + n_rows)
        slack = cvxpy.Variable()
        self._margins = self.columns @ self._weights + slack >= self._needs
        bounds = [self._weights[:n_bounded] >= 0] if n_bounded else []
        cost = cvxpy.sum_squares(self._weights) / 2 + self._price * slack
        self._problem = cvxpy.Problem(cvxpy.Minimize(cost), [self._margins, slack >= self._least_slack, *bounds])
        self._lock = threading.Lock()

    def solve(self, columns: Floats, needs: Floats, price: float, least_slack: float) -> tuple[Floats, Floats]:
        """The weights, and each row's multiplier."""
        import cvxpy

        with self._lock, suppress(cvxpy.SolverError):
            self.columns.value = columns
            self._needs.value = needs
            self._price.value = price
            self._least_slack.value = least_slack
            # A warm start would make one result depend on whatever was solved before it.
            self._problem.solve(solver=cvxpy.CLARABEL, direct_solve_method="qdldl", warm_start=False)
            if self._weights.value is not None:
                return self._weights.value, self._margins.dual_value
        raise StratVizError("The solver could not find the weights. Try a smaller α or C, or another φ.")


_program = lru_cache(maxsize=32)(_Program)
