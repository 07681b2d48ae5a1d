"""``"auto"``: swap search finds the centers, LPs prove the bound, and a theorem stands behind."""

import math
from typing import NamedTuple

import numpy as np

from .._nearby import sparse_balls
from ..algorithms import candidate_ratios
from ..limits import MOST_PAIRS, pairs
from ..results import Step
from .first_answer import finite_centers, worst_served_first
from .guessing import bisect_candidates, bisect_reals
from .ledger import Ledger, next_ratio
from .lp_bounds import Bounder
from .sketch import Size, Sketch
from .swap_search import SwapSearch


class Search(NamedTuple):
    """Effort is counted in steps, never in seconds, so that a seed always gives the same answer."""

    patience: Size  # steps without progress
    for_each_place: int  # the most of those, since a small input is soon searched
    strides: tuple[float, ...]  # how far below the best it aims, in turn


SHORT = Search((150, 1), 1, (0.1, 0.03, 0.01))
LONG = Search((3_000, 6), 3, (0.01, 0.002))
WITH_OUTLIERS = LONG._replace(patience=(1_000, 6))  # steps cost more, and win less
SPARE_PLACES = 20  # added to the count, so that a tiny input gets some steps too
MOST_ROUNDS, MOST_SETBACKS = 40, 3  # at one stride. In a setback a sample has promised too much
NEARLY, NEWCOMERS = 0.92, (30, 1)  # clients so far out are likely to be missed; so many are drawn
TINY = 10_000  # pairs; up to here the LP's best bound is found, and HiGHS is quicker than swaps
FINE, COARSE = 1.005, 1.02  # the precision of the bound, on a small input and on a large one
HUGE, GOOD_GAP = 200_000_000, 1.1  # past so many pairs, a closer bound is not worth its time
FIRST_DROP, HASTY_DROP = 0.96, 0.6  # the first guess to refute, as a share of the dilation
HASTY_GAP = 1 / HASTY_DROP**2


def near_optimal(ledger: Ledger, step: Step, factor: float, rng: np.random.Generator) -> None:
    solver = Solver(ledger, rng)
    solver.close_in(thorough=True)
    if not ledger.is_within(factor):
        if pairs(solver.instance) <= MOST_PAIRS:
            bisect_candidates(ledger, step, most=ledger.dilation, enough=factor)
        elif not ledger.problem.allows_outliers:
            bisect_reals(ledger, step, ledger.dilation)
        solver.improve(SHORT)
    if not ledger.is_within(1):
        ledger.offer(worst_served_first(ledger.problem, ledger.centers))


def wind_up(ledger: Ledger, rng: np.random.Generator) -> None:
    """After a time limit: open what centers are left, and raise a bound that is far off."""
    ledger.offer(worst_served_first(ledger.problem, ledger.centers))
    if not ledger.is_within(HASTY_GAP):
        solver = Solver(ledger, rng)
        solver.bounder.is_small = False  # with the clock off, nothing could stop HiGHS
        solver.raise_bound(HASTY_GAP, HASTY_DROP)


class Solver:
    """Search and bounds, which share one sketch."""

    def __init__(self, ledger: Ledger, rng: np.random.Generator) -> None:
        self.ledger, self.problem, self.instance = ledger, ledger.problem, ledger.problem.instance
        if math.isinf(ledger.dilation):
            ledger.offer(finite_centers(self.problem))
        self.sketch = Sketch(self.problem, ledger.centers, rng)
        self.bounder = Bounder(self.sketch)
        self.ratios = candidate_ratios(self.instance) if self.bounder.is_small else None
        self.extra = np.zeros(self.instance.n_clients)  # weight, gained by staying unserved
        self.unrefuted = math.inf  # the least guess at which the LP has failed
        self.setbacks = 0

    def close_in(self, thorough: bool) -> None:
        long = WITH_OUTLIERS if self.problem.allows_outliers else LONG
        for search in (SHORT, long) if thorough else (SHORT,):
            self.improve(search)
            if self.bounder.is_small and not self.ledger.is_within(1):
                self._refute(self.just_below(self.ledger.dilation))
        if thorough:
            precision = FINE if self.bounder.is_small else COARSE
            self.raise_bound(1 if pairs(self.instance) <= TINY else precision, FIRST_DROP)

    def improve(self, search: Search) -> None:
        ledger, alpha = self.ledger, -1.0
        places = max(self.instance.n_clients, self.instance.n_facilities) + SPARE_PLACES
        # On a small input the last stride is 0, which aims at the very next ratio.
        for stride in (*search.strides[1:-1], 0) if self.bounder.is_small else search.strides:
            self.sketch.judge(ledger.centers, ledger.dilation)
            failed, self.setbacks = alpha, 0
            for _ in range(MOST_ROUNDS):
                alpha = max(self.just_below(ledger.dilation * (1 - stride)), ledger.lower_bound)
                steps = min(self.sketch.sized(search.patience), search.for_each_place * places)
                if ledger.is_within(1) or alpha == failed or not self._search(alpha, steps):
                    break

    def _search(self, alpha: float, patience: int) -> bool:
        """Serve the sketch at ``alpha``, and judge on everyone. Is there more to gain so?"""
        sketch, ledger, constraint = self.sketch, self.ledger, self.problem.constraint
        shortfall = np.where(sketch.required, sketch.ratios - NEARLY * alpha, 0)
        sketch.admit(sketch.active, shortfall, NEWCOMERS)
        clients, weights = sketch.clients(alpha)
        pool = sketch.pool(alpha, clients)
        balls = sparse_balls(self.instance, alpha, clients, pool)
        swaps = SwapSearch(balls, pool, weights, self.extra[clients], constraint, sketch.rng)
        spare = self.problem.spare if self.problem.allows_outliers else 0
        centers, served = swaps.run(sketch.centers, spare, patience)
        self.extra[clients] = swaps.extra
        sketch.judge(centers, ledger.dilation)
        better = constraint.allows(centers.tolist()) and ledger.offer(centers, sketch.ratios)
        if not better and (sketch.ratios[sketch.required] <= alpha).all():
            self.setbacks += 1
        return served and self.setbacks < MOST_SETBACKS

    def just_below(self, ratio: float) -> float:
        """The next ratio down, or the next number where there are too many ratios to look at."""
        if self.ratios is None:
            return math.nextafter(ratio, 0)
        return float(self.ratios[max(int(self.ratios.searchsorted(ratio)) - 1, 0)])

    def raise_bound(self, ratio: float, drop: float) -> None:
        """Go down in ever longer steps to a refuted guess, then bisect to within ``ratio``."""
        ledger = self.ledger
        while (high := min(self.unrefuted, ledger.dilation)) > ratio * (low := ledger.lower_bound):
            if pairs(self.instance) > HUGE and ledger.is_within(GOOD_GAP):
                return
            guess = max(high * drop, (low + high) / 2 if low else 0) if drop > 1e-3 else low
            guess = max(self.just_below(min(math.nextafter(guess, math.inf), high)), low)
            drop = 0.5 if self._refute(guess) else drop**2

    def _refute(self, alpha: float) -> bool:
        self.sketch.judge(self.ledger.centers, self.ledger.dilation)
        if alpha >= self.unrefuted or not (proof := self.bounder.refute(alpha)):
            self.unrefuted = min(self.unrefuted, alpha)
            return False
        (priced,) = proof.prices.nonzero()
        few = len(priced) * self.instance.n_facilities <= MOST_PAIRS or not alpha
        self.ledger.refuted(proof, next_ratio(self.instance, alpha, priced) if few else alpha)
        return True
