"""Run a textbook step over guesses, with or without a list of all the candidate ratios."""

import math
from functools import partial

import numpy as np

from ..algorithms import bisect_guesses, candidate_ratios
from ..certificates import DisjointBalls
from ..results import Answer, Step
from .ledger import Ledger, next_ratio

CLOSE_ENOUGH = 1.001


def bisect_candidates(
    ledger: Ledger, step: Step, *, most: float, enough: float = 0.0
) -> Answer | None:
    """The textbook search, from the bound up to ``most``. It ends early once within ``enough``."""
    candidates = candidate_ratios(ledger.problem.instance)
    candidates = candidates[(candidates >= ledger.lower_bound) & (candidates <= most)]
    bounds, last = np.r_[candidates, np.inf], None
    for probe in bisect_guesses(candidates, partial(step, ledger.problem)):
        if isinstance(probe.outcome, Answer):
            ledger.answered(last := probe.outcome)
        else:
            ledger.refuted(probe.outcome, float(bounds[probe.low + 1]))
        if enough and ledger.is_within(enough):
            break
    return last


def bisect_reals(ledger: Ledger, step: Step, high: float) -> Answer | None:
    """The same for a Filter step on a large input. Some solution has dilation ``high``.

    A refutation names only a few clients, and holds until one of their balls grows.
    """
    problem, last, guess = ledger.problem, None, 0.0
    while True:
        outcome = step(problem, guess)
        if isinstance(outcome, Answer):
            ledger.answered(last := outcome)
            high = guess
        else:
            assert isinstance(outcome, DisjointBalls)
            ledger.refuted(outcome, next_ratio(problem.instance, guess, np.array(outcome.clients)))
        low = ledger.lower_bound
        if high > low * CLOSE_ENOUGH:
            guess = max(math.sqrt(low) * math.sqrt(high), high / 4)
        elif last and (low >= high or last.dilation <= last.factor * low):
            return last
        else:
            guess = high if not last else (low + high) / 2 if high > low * (1 + 1e-9) else low
