"""Small random problems, with their truth worked out by brute force and none of the library."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

import prioritylib as pl

MATROIDS = ("partition", "graphic", "linear", "oracle")
KINDS = ("count", *MATROIDS, "knapsack")
RADII = (0, 1, 1.5, 2, 3, 4, 7, 8, 16)
LOOSE = 1 + 1e-8


@dataclass(frozen=True)
class Rule:
    """A constraint, and every set that it allows according to a test written here."""

    constraint: object
    sets: tuple

    def allows(self, centers):
        return len(set(centers)) == len(centers) and tuple(sorted(centers)) in self.sets

    def __repr__(self):
        return f"Rule({self.constraint!r}, {self.sets})"


def subsets(items):
    return [s for size in range(len(items) + 1) for s in combinations(items, size)]


def rule(kind, rng, n):
    if kind == "count":
        k = int(rng.integers(1, 4))
        constraint, fits = pl.Cardinality(k), lambda s: len(s) <= k
    elif kind == "partition":
        groups, caps = rng.integers(3, size=n).tolist(), rng.choice([0, 1, 1, 1, 2], 3).tolist()
        constraint = pl.PartitionMatroid(groups, dict(enumerate(caps)))
        fits = lambda s: all(sum(groups[f] == g for f in s) <= caps[g] for g in range(3))  # noqa: E731
    elif kind == "graphic":
        edges = rng.integers(4, size=(n, 2)).tolist()
        constraint = pl.GraphicMatroid(edges)
        fits = lambda s: not s or nx.is_forest(nx.MultiGraph([tuple(edges[f]) for f in s]))  # noqa: E731
    elif kind == "linear":
        rows = rng.integers(-1, 2, (n, 3))
        constraint = pl.LinearMatroid(rows)
        fits = lambda s: np.linalg.det(rows[list(s)] @ rows[list(s)].T) > 0.5  # noqa: E731
    elif kind == "oracle":  # nested quotas: one of the even facilities, and two in all
        fits = lambda s: len(s) <= 2 and sum(f % 2 == 0 for f in s) <= 1  # noqa: E731
        constraint = pl.OracleMatroid(n, fits)
    else:
        costs, budget = (rng.integers(0, 12, n) / 4).tolist(), rng.integers(4, 16) / 4
        constraint, fits = pl.Knapsack(costs, budget), lambda s: sum(costs[f] for f in s) <= budget
    return Rule(constraint, tuple(filter(fits, subsets(range(n)))))


@dataclass(frozen=True)
class Case:
    points: list
    sites: list | None
    radii: list
    rule: Rule
    weights: list
    cover: float
    alpha: float = 1.0

    @cached_property
    def instance(self):
        return pl.Instance.from_points(self.points, self.radii, facilities=self.sites)

    @cached_property
    def problem(self):
        return pl.Problem(self.instance, self.rule.constraint, **self.goal)

    @property
    def goal(self):
        return {"cover": self.cover, "weights": self.weights}

    def solve(self, **options):
        return pl.solve(self.instance, self.rule.constraint, **self.goal, **options)

    def d(self, u, v):
        return math.dist(self.points[u], self.points[v])

    @cached_property
    def ratios(self):
        costs = [[math.dist(p, f) for f in self.sites or self.points] for p in self.points]
        return ratio_table(costs, self.radii)

    def ball(self, v, stretch=1):
        return set(np.flatnonzero(self.ratios[v] <= stretch * self.alpha).tolist())

    def served(self, centers, alpha):
        return sum(np.compress(nearest(self.ratios, centers) <= alpha, self.weights))

    def dilation(self, centers):
        return dilation(self.ratios, centers, self.weights, self.cover)

    @cached_property
    def optimum(self):
        return min(map(self.dilation, self.rule.sets))

    @cached_property
    def most_served(self):
        return max(self.served(s, self.alpha) for s in self.rule.sets)


def ratio_table(costs, radii):
    def ratio(d, r):
        return 0.0 if d == 0 else d / r if r else math.inf

    return np.array([[ratio(d, r) for d in row] for row, r in zip(costs, radii, strict=True)])


def nearest(ratios, centers):
    return ratios[:, list(centers)].min(axis=1, initial=math.inf)


def dilation(ratios, centers, weights, cover):
    each = nearest(ratios, centers)
    return min(a for a in [0.0, *each] if sum(np.compress(each <= a, weights)) >= cover)


def lottery_exists(ratios, sets, probabilities, alpha):
    """One LP with a variable for every allowed set."""
    serves = np.array([nearest(ratios, s) <= alpha for s in sets], float).T
    everything = np.ones((1, len(sets)))
    return linprog(0 * everything[0], -serves, -np.array(probabilities), everything, [1]).success


def lottery_optimum(ratios, sets, probabilities):
    candidates = sorted({0.0, *ratios[np.isfinite(ratios)].tolist()})
    return next((a for a in candidates if lottery_exists(ratios, sets, probabilities, a)), math.inf)


def random_case(seed, kinds=KINDS, radii=RADII, *, outliers=True, supplier=None, most=8):
    """Whole coordinates on a line or a narrow strip, so that ties and coincidences are common."""
    rng = np.random.default_rng(seed)
    n, height = int(rng.integers(1, most + 1)), rng.choice([1, 5])
    n = max(n, int(rng.integers(1, most + 1)))
    points, sites = (rng.integers((22, height), size=(size, 2)).tolist() for size in (n, 6))
    sites = sites if (rng.random() < 0.5 if supplier is None else supplier) else None
    some = rng.choice(radii, rng.integers(1, 6))
    weights = (rng.integers(0, 9, n) / 2).tolist() if rng.random() < 0.4 else [1] * n
    cover = math.floor(sum(weights) * rng.uniform(0.5, 1)) if outliers else sum(weights)
    chosen = rule(str(rng.choice(kinds)), rng, len(sites or points))
    alpha = float(rng.choice([0.5, 1, 1, 2, 4]))
    return Case(points, sites, rng.choice(some, n).tolist(), chosen, weights, cover, alpha)


def near_tie_case(seed):
    """Costs within a hair of the budget, and weights of many magnitudes, all adding up exactly.

    Some allowed set serves ``cover`` at α = 1, or misses it by a weight of 1.
    """
    rng = np.random.default_rng(seed)
    width, n = int(rng.integers(3, 8)), int(rng.integers(4, 12))
    sites = [[100 * f] for f in range(width)]
    points = [[50 * int(spot) + 1] for spot in rng.integers(2 * width, size=n)]
    radii = rng.choice([1, 2, 60, 110] if seed % 2 else [1, 60], n).tolist()
    chosen = rule(str(rng.choice(KINDS)), rng, width)
    if rng.random() < 0.7:
        large, cents = 10 ** int(rng.integers(4, 11)), int(rng.choice([1, 100]))
        costs = (large * rng.integers(1, 4, width) + rng.integers(-1, 2, width)).tolist()
        budget = large * int(rng.integers(2, 7))
        sets = (s for s in subsets(range(width)) if sum(costs[f] for f in s) <= budget)
        chosen = Rule(pl.Knapsack(np.divide(costs, cents), budget / cents), tuple(sets))
    weights = (10 ** rng.integers(0, rng.choice([1, 10, 15]), n) + rng.integers(2, size=n)).tolist()
    case = Case(points, sites, radii, chosen, weights, 0)
    return replace(case, cover=min(int(case.most_served + rng.integers(2)), sum(weights)))


seeds = st.integers(0, 2**32)


def cases(*arguments, **options):
    return seeds.map(lambda seed: random_case(seed, *arguments, **options))
