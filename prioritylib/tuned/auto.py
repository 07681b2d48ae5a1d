"""``"auto"``: swap search finds the centers, LPs prove the bound, and a theorem stands behind."""

import math

import numpy as np

from .._arguments import Floats, Indices
from ..algorithms.column_generation import Step
from ..algorithms.priority_center import nearest_facility
from ..limits import MOST_PAIRS, pairs
from ..matroids import OracleMatroid
from . import sketches
from .first_answer import finite_centers
from .guessing import bisect_candidates, bisect_reals
from .ledger import Ledger, next_ratio
from .lp_bounds import Bounder, Sketch
from .swap_search import SwapSearch

# Effort is counted in steps, never in seconds, so that a seed always gives the same answer.
SHORT_PATIENCE, LONG_PATIENCE = 300, 4_000
SAMPLE = 2_000


def near_optimal(ledger: Ledger, step: Step, factor: float, rng: np.random.Generator) -> None:
    problem = ledger.problem
    ledger.offer(finite_centers(problem))
    if ledger.dilation == 0:
        return None
    if pairs(problem.instance) > MOST_PAIRS:
        return _solve_large(ledger, step, rng)
    table = TableSolver(ledger, rng)
    table.improve(SHORT_PATIENCE)
    if not table.refute_just_below():
        table.improve(LONG_PATIENCE)
        table.raise_bound()
    if not ledger.is_within(factor):
        bisect_candidates(ledger, step, most=ledger.dilation, enough=factor)
        table.improve(SHORT_PATIENCE)
    return None


class TableSolver:
    """Search and bounds on the whole table of ratios."""

    def __init__(self, ledger: Ledger, rng: np.random.Generator) -> None:
        problem = ledger.problem
        self.ledger, self.table = ledger, problem.instance.ratios()
        everyone, everywhere = (np.arange(count) for count in self.table.shape)
        self.search = _swap_search(ledger, everyone, everywhere, problem.spare, rng)
        self.bounder = Bounder(problem, Sketch(everyone, lambda alpha: self.table <= alpha))
        self.unrefuted = math.inf  # the least guess at which the LP has failed

    def improve(self, patience: int) -> None:
        problem = self.ledger.problem
        if problem.allows_outliers or isinstance(problem.constraint, OracleMatroid):
            patience = min(patience, 3 * SHORT_PATIENCE)  # steps cost more here, and win less
        size = max(self.table.shape)  # a small table is soon searched, and its LPs are cheap
        patience = min(patience, size + 20 if patience == SHORT_PATIENCE else 3 * size + 50)
        for centers in self.search.descend(self.ledger.centers, patience, self.ledger.lower_bound):
            self.ledger.offer(centers)

    def just_below(self, ratio: float) -> float:
        return float(np.where(self.table < ratio, self.table, 0).max())

    def just_above(self, ratio: float) -> float:
        return float(np.where(self.table > ratio, self.table, np.inf).min())

    def refute_just_below(self) -> bool:
        """Is the best answer proved optimal? On a large table that is too rare to try for."""
        if not self.ledger.is_within(1) and self.table.size <= 1_000_000:
            self._refute(self.just_below(self.ledger.dilation))
        return self.ledger.is_within(1)

    def raise_bound(self) -> None:
        if self.refute_just_below():
            return
        precision = 1.04 if self.table.size > 1_000_000 else 1.005 if self.table.size > 10**4 else 1
        drop = 0.97
        while (high := min(self.unrefuted, self.ledger.dilation)) > precision * self._low:
            guess = max(high * drop, (self._low + high) / 2) if drop > 0.01 else self._low
            guess = max(self.just_below(min(np.nextafter(guess, np.inf), high)), self._low)
            drop = 0.5 if self._refute(guess) else drop**2

    @property
    def _low(self) -> float:
        return self.ledger.lower_bound

    def _refute(self, alpha: float) -> bool:
        if alpha < self.unrefuted and (proof := self.bounder.refute(alpha, self.ledger.centers)):
            self.ledger.refuted(proof, self.just_above(alpha))
            return True
        self.unrefuted = min(self.unrefuted, alpha)
        return False


def _swap_search(
    ledger: Ledger,
    clients: Indices,
    facilities: Indices,
    spare: float,
    rng: np.random.Generator,
) -> SwapSearch:
    problem = ledger.problem
    clients = clients[problem.weights[clients] > 0]
    table: Floats = np.ascontiguousarray(problem.instance.ratios(clients, facilities).T)
    np.minimum(table, problem.ratios(())[clients], out=table)  # no worse than an existing center
    weights = problem.weights[clients]
    return SwapSearch(table, facilities, weights, spare, problem.constraint, rng)


def _solve_large(ledger: Ledger, step: Step, rng: np.random.Generator) -> None:
    problem, instance = ledger.problem, ledger.problem.instance
    if problem.allows_outliers:
        _search_samples(ledger, rng)
        if ledger.dilation > 0:
            _bound_on(ledger, sketches.merged(problem, ledger.dilation, rng))
        return
    bisect_reals(ledger, step, ledger.dilation)
    if not ledger.is_within(1) and 4 * len(ledger.centers) <= SAMPLE:
        core = sketches.spread_out(instance, problem.required, SAMPLE)
        _search_core(ledger, core, rng)
        _bound_on(ledger, sketches.only(instance, core[: sketches.rows_that_fit(instance)]))


def _descend_on(
    ledger: Ledger, clients: Indices, pool: Indices, start: list[int], rng: np.random.Generator
) -> list[int]:
    """Search among ``pool`` for these clients alone, and offer what that finds to everyone."""
    problem = ledger.problem
    share = problem.spare / problem.weights.sum()
    facilities = np.union1d(pool, np.array(start, np.intp))
    search = _swap_search(ledger, clients, facilities, share * problem.weights[clients].sum(), rng)
    *_, centers = start, *search.descend(start, SHORT_PATIENCE, 0.0)
    ledger.offer(centers)
    return centers


def _search_samples(ledger: Ledger, rng: np.random.Generator) -> None:
    """With outliers, a random sample speaks for all. Then all of them judge nearby facilities."""
    instance, weights = ledger.problem.instance, ledger.problem.weights
    heavy = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights > 10 * weights.mean())]
    for _ in range(2):
        sample = rng.permutation(np.flatnonzero(weights))[:SAMPLE]
        pool = rng.permutation(instance.n_facilities)[:SAMPLE]
        _descend_on(ledger, np.union1d(sample, heavy[:SAMPLE]), pool, list(ledger.centers), rng)
    each = MOST_PAIRS // (2 * instance.n_clients * max(len(ledger.centers), 1))
    if each > 1 and ledger.centers:
        residents = [int(instance.distances(facilities=[f]).argmin()) for f in ledger.centers]
        nearby = [np.argsort(instance.distances([v])[0])[: 8 * each] for v in residents]
        pool = np.concatenate([rng.permutation(near)[:each] for near in nearby])
        _descend_on(ledger, np.arange(instance.n_clients), pool, list(ledger.centers), rng)


def _search_core(ledger: Ledger, core: Indices, rng: np.random.Generator) -> None:
    """When all are served, a few hard clients speak for all. Those they fail join them."""
    problem, centers = ledger.problem, list(ledger.centers)
    for _ in range(4):
        nearest = [nearest_facility(problem.instance, v) for v in core]
        pool = np.r_[nearest, rng.permutation(problem.instance.n_facilities)[: SAMPLE // 4]]
        centers = _descend_on(ledger, core, pool, centers, rng)
        ratios = np.where(problem.weights > 0, problem.ratios(centers), 0)
        failed = np.flatnonzero(ratios > ratios[core].max())
        if failed.size:
            core = np.r_[core, sketches.spread_out(problem.instance, failed, SAMPLE // 4)]


def _bound_on(ledger: Ledger, sketch: Sketch) -> None:
    problem = ledger.problem
    bounder, high, drop = Bounder(problem, sketch), ledger.dilation, 0.9
    for _ in range(8):
        if high <= 1.12 * (low := ledger.lower_bound):
            return
        guess = max(high * drop, (low + high) / 2) if low else high * drop
        if proof := bounder.refute(guess, ledger.centers):
            small = pairs(problem.instance) <= 3 * MOST_PAIRS
            ledger.refuted(proof, next_ratio(problem.instance, guess) if small else guess)
            drop = 0.5
        else:
            high, drop = guess, drop**2
