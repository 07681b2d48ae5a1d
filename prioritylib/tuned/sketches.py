"""Small stand-ins for an instance whose table of ratios would not fit in memory."""

from functools import partial

import numpy as np

from .._arguments import Floats, Indices, blocks
from ..algorithms.priority_center import nearest_facility
from ..instance import Instance
from ..problem import Problem
from .lp_bounds import Shares, Sketch

MOST_ROWS = 1_000
MOST_ENTRIES = 60_000_000
LANDMARKS = 200


def spread_out(instance: Instance, among: Indices, count: int) -> Indices:
    """``count`` clients, each the one that the facilities nearest the earlier ones serve worst."""
    ratios, chosen = np.full(len(among), np.inf), []
    i = int(instance.radii[among].argmin())
    for _ in range(min(count, len(among))):
        chosen.append(among[i])
        nearest = nearest_facility(instance, among[i])
        np.minimum(ratios, instance.ratios(among, [nearest])[:, 0], out=ratios)
        ratios[i] = -1
        i = int(ratios.argmax())
    return np.array(chosen)


def rows_that_fit(instance: Instance) -> int:
    return min(MOST_ROWS, MOST_ENTRIES // instance.n_facilities)


def only(instance: Instance, clients: Indices) -> Sketch:
    """These clients, with all the others served for free."""
    row_of = np.full(instance.n_clients, -1)
    row_of[clients] = np.arange(len(clients))
    return Sketch(row_of, partial(instance.balls, clients=clients))


def merged(problem: Problem, alpha: float, rng: np.random.Generator) -> Sketch:
    """Clients whose balls at ``alpha`` are alike share a row."""
    instance = problem.instance
    landmarks = rng.permutation(instance.n_facilities)[:LANDMARKS]

    def profile(clients: Indices) -> Floats:
        # Only the rim of a ball tells clients apart: deep inside or far outside is all the same.
        ratios = instance.ratios(clients, landmarks) / alpha
        return np.asarray(np.log(ratios.clip(0.3, 3)))

    leaders = profile(rng.permutation(instance.n_clients)[: rows_that_fit(instance)])
    offsets = (leaders**2).sum(axis=1) / 2
    parts = blocks(np.arange(instance.n_clients), len(leaders))
    nearest = np.concatenate([(offsets - profile(p) @ leaders.T).argmin(axis=1) for p in parts])
    row_of = np.unique(nearest, return_inverse=True)[1]
    return Sketch(row_of, partial(_shares, problem, row_of))


def _shares(problem: Problem, row_of: Indices, alpha: float) -> Shares:
    instance, weights = problem.instance, problem.left_at(alpha).weights
    table = np.zeros((row_of.max() + 1, instance.n_facilities), np.float32)
    for row in range(len(table)):
        members = np.flatnonzero((row_of == row) & (weights > 0))
        parts = blocks(members, instance.n_facilities)
        served = sum(weights[part] @ instance.balls(alpha, part) for part in parts)
        table[row] = served / (weights[members].sum() or 1)
    return table
