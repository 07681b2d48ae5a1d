"""The exact solver: start from swap search, and give HiGHS as little as possible to rule out."""

import numpy as np

from .._arguments import Floats, Indices, Mask
from ..algorithms.exact import CoverProgram
from ..certificates import Exhaustion
from ..errors import SolverError
from ..problem import Problem
from .auto import LONG_PATIENCE, SHORT_PATIENCE, TableSolver
from .first_answer import finite_centers
from .ledger import Ledger
from .moves import stand_ins

MOST_TO_COMPARE = 4_000  # dominance compares all pairs of rows, and of columns
NEW_CLIENTS = 30
QUICK_FOR_HIGHS = 10_000  # entries; on such a table, more swaps cost more than they save


def prove_optimum(ledger: Ledger, rng: np.random.Generator) -> None:
    problem = ledger.problem
    ledger.offer(finite_centers(problem))
    if ledger.dilation == 0:
        return
    solver = TableSolver(ledger, rng)
    solver.improve(SHORT_PATIENCE)
    if not solver.refute_just_below() and solver.table.size > QUICK_FOR_HIGHS:
        solver.improve(LONG_PATIENCE)
        solver.raise_bound()  # so that a run that is cut short still has a useful bound
    active = solver.bounder.rows & (problem.weights > 0)
    while not ledger.is_within(1):
        alpha = solver.just_below(ledger.dilation)
        if (centers := cover_at(problem.left_at(alpha), solver.table <= alpha, active)) is None:
            ledger.refuted(Exhaustion(problem, alpha), ledger.dilation)
        else:
            ledger.offer(centers)
            if ledger.dilation > alpha:  # or this loop would never end
                raise SolverError("cover is too close to a sum of weights; round the weights")
            solver.improve(SHORT_PATIENCE)


def cover_at(problem: Problem, balls: Mask, active: Mask) -> tuple[int, ...] | None:
    """Centers that serve enough. Clients outside ``active`` join it once a solution misses them."""
    spare = problem.spare
    while True:
        rows, weights, facilities = reduced(problem, balls[active], problem.weights[active], spare)
        program = CoverProgram(problem.constraint, facilities)
        if (centers := program.serve(rows, weights, spare)) is None:
            return None
        missed = np.flatnonzero(~balls[:, list(centers)].any(axis=1) & (problem.weights > 0))
        if not (new := missed[~active[missed]]).size or problem.weights[missed].sum() <= spare:
            return centers
        active[new[np.argsort(balls[new].sum(axis=1), kind="stable")[:NEW_CLIENTS]]] = True


def reduced(
    problem: Problem, balls: Mask, weights: Floats, spare: float
) -> tuple[Mask, Floats, Indices]:
    """Drop each facility that a stand-in outdoes, and each client served whenever another is."""
    facilities, size = np.arange(balls.shape[1]), -1
    while size != balls.size and min(balls.shape) > 0 and max(balls.shape) <= MOST_TO_COMPARE:
        size = balls.size
        keep = _unbeaten(_within(balls.T) & stand_ins(problem.constraint, facilities))
        balls, facilities = balls[:, keep], facilities[keep]
        # A client who must be served, and has the smaller ball, takes the other one along.
        keep = _unbeaten(_within(balls).T & (weights > spare))
        balls, weights = balls[keep], weights[keep]
    return balls, weights, facilities


def _within(sets: Mask) -> Mask:
    """Entry ``[i, j]``: is row ``i`` a subset of row ``j``?"""
    members = sets.astype(np.float32)
    return np.asarray(members @ members.T == members.sum(axis=1)[:, None])


def _unbeaten(gives_way: Mask) -> Mask:
    """Who gives way to nobody? Of two that give way to each other, the first stays."""
    earlier = np.tri(len(gives_way), k=-1, dtype=bool)
    return np.asarray(~(gives_way & (~gives_way.T | earlier)).any(axis=1))
