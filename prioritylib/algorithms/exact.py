"""The coverage model with whole facilities: an integer program, exponential in the worst case."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from .._arguments import Floats, Indices, Mask
from .._highs import minimise_whole
from ..certificates import Exhaustion
from ..constraints import Constraint, Matroid
from ..problem import Problem
from ..results import Answer
from .coverage_model import coverage_model


def exact_cover(problem: Problem, alpha: float) -> Answer | Exhaustion:
    """Serve enough within ``alpha`` itself, or report that HiGHS has ruled it out.

    Factor 1, at the cost of an integer program.

    Examples
    --------
    >>> from prioritylib import data
    >>> exact_cover(data.tight_three(), 1.0)
    Answer at α = 1: open E. Dilation 1, promised 1.
    """
    program = CoverProgram(problem.constraint, np.arange(problem.instance.n_facilities))
    left = problem.left_at(alpha)
    centers = program.serve(problem.instance.balls(alpha), left.weights, left.spare)
    return Exhaustion(problem, alpha) if centers is None else Answer(problem, alpha, centers, 1.0)


class CoverProgram:
    """Integer programs over ``facilities``, for balls given as one column per such facility.

    An oracle's inequalities are learnt one violation at a time, and kept for the next program.
    """

    def __init__(self, constraint: Constraint, facilities: Indices) -> None:
        rows, self.limits = constraint.inequalities(constraint.n_facilities or facilities.max() + 1)
        self.rows = sparse.csr_array(rows)[:, facilities]
        self.constraint, self.facilities = constraint, facilities

    def serve(self, balls: Mask, weights: Floats, spare: float) -> tuple[int, ...] | None:
        """Allowed centers that leave out a weight of at most ``spare``, if there are any."""
        width = len(self.facilities)
        required = weights > spare
        rules = []
        if weights[~required].sum() > spare:
            # Counting what is left out, in shares of what may be, keeps the numbers near 1.
            shares = np.where(required, 0, weights / spare)
            rules.append(LinearConstraint(np.r_[np.zeros(width), shares], lb=shares.sum() - 1))
        while (chosen := self._solve(balls, np.zeros(len(balls)), required, rules)) is not None:
            missed = ~balls[:, chosen].any(axis=1) & (weights > 0)
            if weights[missed].sum() <= spare:
                return tuple(self.facilities[chosen].tolist())
            # HiGHS's tolerance let a near miss through. A real solution serves one more of these.
            helpers = balls[missed].any(axis=0)
            rules.append(LinearConstraint(np.r_[helpers, np.zeros(len(balls))], lb=1))
        return None

    def best(self, balls: Mask, values: Floats) -> tuple[int, ...]:
        """Allowed centers that meet the balls of the largest total value."""
        gains = values * (1e3 / values.max()) if values.any() else values
        chosen = self._solve(balls, gains, np.zeros(len(balls), bool), [])
        return tuple(self.facilities[chosen or []].tolist())

    def _solve(
        self, balls: Mask, gains: Floats, required: Mask, rules: list[Any]
    ) -> list[int] | None:
        width = len(self.facilities)
        costs, least = np.r_[np.zeros(width), -gains], np.r_[np.zeros(width), required]
        while True:
            matrix, limits = coverage_model(balls, self.rows, self.limits)
            x = minimise_whole(costs, [LinearConstraint(matrix, ub=limits), *rules], least, width)
            if x is None:
                return None
            chosen = _needed(balls, np.flatnonzero(x[:width] > 0.5).tolist())
            if self.constraint.allows(self.facilities[chosen].tolist()):
                return chosen
            self._forbid(self.facilities[chosen].tolist())

    def _forbid(self, centers: list[int]) -> None:
        """Add an inequality that ``centers`` break, and no allowed set does."""
        clash = centers
        for f in centers:
            if not self.constraint.allows(rest := [g for g in clash if g != f]):
                clash = rest
        row = np.isin(self.facilities, clash)
        if isinstance(self.constraint, Matroid):
            # The rank inequality of everything that the clash spans is far stronger.
            row |= [not self.constraint.allows([*clash[1:], f]) for f in self.facilities]
        self.rows = sparse.vstack([self.rows, sparse.csr_array([row * 1.0])])
        self.limits = np.r_[self.limits, len(clash) - 1]


def _needed(balls: Mask, chosen: list[int]) -> list[int]:
    """``chosen`` without the facilities that serve nobody new."""
    for f in reversed(chosen):
        rest = [g for g in chosen if g != f]
        if (balls[:, f] <= balls[:, rest].any(axis=1)).all():
            chosen = rest
    return chosen
