"""What a search has established so far, kept where a time limit or an interrupt can find it."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .._arguments import Indices, blocks
from .._clock import report
from ..certificates import Certificate
from ..instance import Instance
from ..problem import Problem
from ..results import Answer, Outcome


class Ledger:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.trace: list[Outcome] = []
        self.best: Answer | None = None
        self.lower_bound = 0.0

    @property
    def dilation(self) -> float:
        return self.best.dilation if self.best else math.inf

    @property
    def centers(self) -> tuple[int, ...]:
        """The best so far, without the existing ones."""
        return self.best.new_centers if self.best else ()

    def is_within(self, factor: float) -> bool:
        return self.dilation <= factor * self.lower_bound

    def answered(self, answer: Answer) -> None:
        if answer.dilation < self.dilation or self.best is None:
            self.best = answer
        self.trace.append(answer)
        report(self.lower_bound, self.dilation)

    def refuted(self, certificate: Certificate, bound: float) -> None:
        """``certificate`` holds at every guess below ``bound``."""
        self.trace.append(certificate)
        self.lower_bound = max(self.lower_bound, bound)
        report(self.lower_bound, self.dilation)

    def offer(self, centers: Iterable[int]) -> None:
        """Keep these allowed centers, if they beat the best so far."""
        answer = Answer(self.problem, math.inf, tuple(sorted({int(f) for f in centers})), 1.0)
        if answer.dilation < self.dilation or self.best is None:
            self.answered(replace(answer, alpha=answer.dilation))


def next_ratio(instance: Instance, alpha: float, clients: Indices | None = None) -> float:
    """The least ratio above ``alpha`` among ``clients``: where one of their balls next grows."""
    rows = np.arange(instance.n_clients) if clients is None else clients
    tables = (instance.ratios(part) for part in blocks(rows, instance.n_facilities))
    return min(float(np.where(table > alpha, table, np.inf).min()) for table in tables)
