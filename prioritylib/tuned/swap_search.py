"""Swap search just below the best dilation. Clients who stay unserved grow heavier."""

from collections.abc import Iterator, Sequence

import numpy as np

from .._arguments import Floats, Indices
from .._clock import tick
from ..constraints import Constraint, Knapsack
from ..problem import dilation_sparing
from .moves import allowed_moves, most_candidates

MEMORY_WITH_OUTLIERS = 0.98  # some must stay unserved, so their extra weight has to fade
PRESSURE_WITH_OUTLIERS = 0.05


class SwapSearch:
    """``table[i, v]`` is the ratio of client ``v`` to facility ``facilities[i]``.

    Inside, a center is known by its row ``i``. All weights are positive.
    """

    def __init__(
        self,
        table: Floats,
        facilities: Indices,
        weights: Floats,
        spare: float,
        constraint: Constraint,
        rng: np.random.Generator,
    ) -> None:
        self.table, self.facilities, self.constraint, self.rng = table, facilities, constraint, rng
        self.weights, self.spare = weights, spare
        self.extra = np.zeros(len(weights))  # each client counts 1 + extra times its weight
        self.free_at = np.zeros(len(table), int)  # a row that just moved is left alone until then
        self.steps = 0

    def descend(self, start: Sequence[int], patience: int, floor: float) -> Iterator[list[int]]:
        """Yield ever better centers, until ``patience`` steps bring none or ``floor`` is met."""
        self.centers = np.flatnonzero(np.isin(self.facilities, start)).tolist()
        while self._aim_below_current() > floor and self._serve_enough(patience):
            yield self.facilities[self.centers].tolist()

    def _aim_below_current(self) -> float:
        ratios = self.table[self.centers].min(axis=0, initial=np.inf)
        dilation = dilation_sparing(ratios, self.weights, self.spare)
        self.serves = self.table < dilation
        self.servable = self.serves.any(axis=0)
        self.count = self.serves[self.centers].sum(axis=0)
        # Where count is 1, this sum of rows is the one row that serves the client.
        self.owner = np.array(self.centers, int) @ self.serves[self.centers]
        return dilation

    def _serve_enough(self, patience: int) -> bool:
        if self.weights[~self.servable].sum() > self.spare:
            return False
        for _ in range(patience):
            tick()
            self._step()
            unserved = self.count == 0
            if self.weights @ unserved <= self.spare:
                return True
            if self.spare < self.weights.min():
                self.extra += unserved
            else:
                self.extra = MEMORY_WITH_OUTLIERS * self.extra + PRESSURE_WITH_OUTLIERS * unserved
        return False

    def _step(self) -> None:
        """Serve one unserved client, by the allowed move that does the most good."""
        self.steps += 1
        (unserved,) = ((self.count == 0) & self.servable).nonzero()
        (rows,) = self.serves[:, unserved[self.rng.integers(len(unserved))]].nonzero()
        rows = self.rng.permutation(rows)[: most_candidates(self.constraint)]
        gains = self._gains(rows)
        allowed = allowed_moves(
            self.constraint, self.facilities[self.centers], self.facilities[rows]
        )
        if isinstance(self.constraint, Knapsack) and self.rng.random() < 0.1:
            return self._force(int(rows[0]), self.constraint)
        fresh = np.append(self.free_at[self.centers], 0) <= self.steps
        preferred = allowed & fresh & (self.free_at[rows, None] <= self.steps)
        if (choices := preferred if preferred.any() else allowed).any():
            row, slot = divmod(int(np.where(choices, gains, -np.inf).argmax()), gains.shape[1])
            if slot < len(self.centers):
                self._move(self.centers[slot], -1)
            self._move(int(rows[row]), +1)
        return None

    def _gains(self, rows: Indices) -> Floats:
        """The weight won by opening each of ``rows`` in place of each center, or, last, of none."""
        slots, weights = self._slots(), self.weights * (1 + self.extra)
        width, fragile = len(self.centers) + 1, self.count <= 1
        row, client = np.divmod(np.flatnonzero(self.serves[rows] & fragile), len(slots))
        kept = np.bincount(row * width + slots[client], weights[client], len(rows) * width)
        kept = kept.reshape(len(rows), width)
        kept[:, :-1] += kept[:, -1:] - np.bincount(slots, weights, width)[:-1]
        return np.asarray(kept)

    def _slots(self) -> Indices:
        """For each client, the place in ``centers`` of its only center, or one past the end."""
        slot_of = np.zeros(len(self.table), np.intp)
        slot_of[self.centers] = np.arange(len(self.centers))
        return np.where(self.count == 1, slot_of.take(self.owner, mode="clip"), len(self.centers))

    def _force(self, row: int, knapsack: Knapsack) -> None:
        """Open ``row``, and close as many as that takes. One swap may not make room."""
        if not knapsack.allows([self.facilities[row]]):
            return
        self._move(row, +1)
        while not knapsack.allows(self.facilities[self.centers].tolist()):
            freed = knapsack.weights[self.facilities[self.centers[:-1]]]
            weights = self.weights * (1 + self.extra)
            losses = np.bincount(self._slots(), weights, len(self.centers) + 1)[:-2]
            harm = np.divide(losses, freed, out=np.full(len(freed), np.inf), where=freed > 0)
            self._move(self.centers[int(harm.argmin())], -1)

    def _move(self, row: int, sign: int) -> None:
        (self.centers.append if sign > 0 else self.centers.remove)(row)
        served = self.serves[row]
        self.count += sign * served
        self.owner += (sign * row) * served
        self.free_at[row] = self.steps + 2 + int(self.rng.integers(2))
