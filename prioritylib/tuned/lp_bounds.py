"""Lower bounds from small LPs: clients and facilities enter only when they are missed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._arguments import Floats, Indices, blocks
from ..algorithms.coverage_lp import best_fractions
from ..algorithms.coverage_model import Fractions, solve_model
from ..certificates import Prices
from ..matroids import OracleMatroid
from ..problem import Problem

Shares = NDArray[Any]

SMALL = 120  # so few clients, or facilities, all enter at once
MOST_ROUNDS = 25
MOST_ENTRIES = 400_000  # of an LP; past this a bound is not worth its time


@dataclass(frozen=True, eq=False)
class Sketch:
    """An easier problem. Client ``v`` is in row ``row_of[v]``, or is served free if that is -1.

    ``balls(alpha)[row, f]`` is the share of the row's weight that ``f`` serves. The LP on these
    rows is the real one with the clients of a row held to one price, so its prices carry over.
    """

    row_of: Indices
    balls: Callable[[float], Shares]


class Bounder:
    """Refutes guesses on a sketch. The rows and columns that mattered are kept for the next."""

    def __init__(self, problem: Problem, sketch: Sketch) -> None:
        self.problem, self.sketch = problem, sketch
        rows, columns = sketch.row_of.max() + 1, problem.instance.n_facilities
        self.spare = problem.weights.sum() - problem.threshold
        self.rows = np.full(rows, rows <= SMALL or problem.allows_outliers)
        oracle = isinstance(problem.constraint, OracleMatroid)
        self.columns = np.full(columns, columns <= 8 * SMALL or oracle)

    def refute(self, alpha: float, centers: tuple[int, ...]) -> Prices | None:
        """A certificate for the real problem, if the LP finds one. ``centers`` are good ones."""
        balls, left = self.sketch.balls(alpha), self.problem.left_at(alpha)
        self.weights = np.bincount(self.sketch.row_of + 1, left.weights)[1:].astype(float)
        self.columns[list(centers)] = True
        self._add_rows(balls[:, list(centers)].sum(axis=1))
        if not self.columns.all():
            self._add_columns(balls, self.weights * self.rows)
        for _ in range(MOST_ROUNDS):
            active = balls[np.ix_(self.rows, self.columns)]
            if np.count_nonzero(active) > MOST_ENTRIES:
                return None
            weights, best = self.weights[self.rows], self._solve(active)
            if weights @ (1 - best.coverage) <= self.spare + 1e-7 * weights.mean():
                opened = np.flatnonzero(self.columns)[best.opened > 0]
                if not self._add_rows(balls[:, opened] @ best.opened[best.opened > 0]):
                    return None
                continue
            prices = np.zeros(len(balls))
            prices[self.rows] = np.minimum(best.prices, weights)
            margin = prices.sum() - self.problem.constraint.most_load(_loads(balls, prices))
            if margin > self.spare + 1e-6 * prices.sum():  # shares are in single precision
                shares = np.r_[prices / np.where(self.weights, self.weights, 1), 0]
                return Prices(self.problem, alpha, shares[self.sketch.row_of] * left.weights)
            if not self._add_columns(balls, prices):
                return None
        return None

    def _solve(self, active: Shares) -> Fractions:
        constraint, weights = self.problem.constraint, self.weights[self.rows]
        if self.columns.all():
            return best_fractions(active, weights, constraint, weights.sum() - self.spare)
        rows, limits = constraint.inequalities(len(self.columns))
        return solve_model(active, weights, sparse.csr_array(rows)[:, self.columns], limits)

    def _add_rows(self, coverage: Floats) -> bool:
        missed = np.flatnonzero((coverage < 1 - 1e-6) & ~self.rows & (self.weights > 0))
        most = max(SMALL, self.rows.sum() // 2)
        self.rows[missed[np.argsort(coverage[missed], kind="stable")[:most]]] = True
        if not self.rows.any():
            self.rows[0] = True
        return bool(missed.size)

    def _add_columns(self, balls: Shares, prices: Floats) -> bool:
        """Each priced row's best facility. The best overall would all be neighbors."""
        before, loads = self.columns.sum(), _loads(balls, prices)
        self.columns |= self.problem.constraint.heaviest(loads) > 0
        for part in blocks(np.flatnonzero(prices), balls.shape[1]):
            self.columns[(balls[part] * loads).argmax(axis=1)] = True
        return bool(self.columns.sum() > before)


def _loads(balls: Shares, prices: Floats) -> Floats:
    parts = blocks(np.flatnonzero(prices), balls.shape[1])
    return np.asarray(sum(prices[part] @ balls[part] for part in parts))
