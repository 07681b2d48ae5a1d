"""The exercises of chapters 01, 02 and 09."""

import math
from collections.abc import Iterable
from itertools import combinations, product
from typing import Any

import numpy as np

from ... import algorithms as alg
from ... import data
from ..._text import number
from ...constraints import Cardinality, Knapsack
from ...instance import Instance
from ...problem import Problem
from ...results import Answer
from ...solve import solve
from .proofs import blanks, false_step, steps_in_order
from .verdicts import (
    Case,
    Judge,
    built,
    coordinates,
    equals,
    need,
    numbers_in,
    on_cases,
    positions,
    small_instance,
)


def predict_representatives(answer: Any) -> str:
    line = Instance.from_points([0, 2, 5, 9, 10, 16], [3, 1, 1, 4, 2, 1], labels="ABCDEF")
    need(isinstance(answer, Iterable), 'Give letters, such as "AB".')
    given = {letter.upper() for item in answer for letter in str(item) if letter.isalpha()}
    clusters = alg.filter_clusters(line, 1.0, alg.by_radius(line))
    expected = {str(line.client_labels[cluster.representative]) for cluster in clusters}
    for extra in sorted(given - expected):
        need(False, f"{extra} never gets a turn. Who comes earlier and reaches it?", line)
    need(given == expected, "Somebody is still unclaimed after those.", line)
    return "Four disjoint balls: at α = 1 this line needs four centers."


def filter_case(rng: np.random.Generator, size: int) -> Case:
    instance, alpha = small_instance(rng, size), float(rng.choice([1, 1, 0.5]))
    d, r = instance.distances(), instance.radii
    touch = d <= alpha * (r + r[:, None])

    def verify(result: Any) -> None:
        chosen = positions(result, size)
        for u, v in combinations(chosen, 2):
            sums = f"{number(d[u, v])} ≤ {number(alpha * (r[u] + r[v]))}"
            need(
                not touch[u, v],
                f"Separation fails: representatives {u} and {v} are within reach, {sums}.",
            )
        for v in range(size):
            near = [u for u in chosen if touch[u, v]]
            need(near, f"Closeness fails: no representative in {chosen} reaches client {v}.")
            need(
                r[near].min() <= r[v],
                f"Order fails: only representatives of larger radius reach client {v}.",
            )

    scene = instance.with_radii(alpha * r)
    return Case(
        (instance, alpha),
        verify,
        scene,
        f"{coordinates(instance)} α = {alpha:g}; brackets show α·r.",
    )


def break_largest_first(answer: Any) -> str:
    instance = built(answer, Instance)
    need(not instance.is_supplier, "Leave out facilities: this chapter is about center form.")
    problem, first = Problem(instance, Cardinality(1)), alg.highest_first(instance.radii)[0]
    optimum = min(problem.dilation([f]) for f in range(instance.n_clients))
    wrong = Answer(problem, optimum, (first,), 2.0)
    told = (
        f"Largest-first has dilation {number(wrong.dilation)},"
        f" and the optimum is {number(optimum)}."
    )
    need(wrong.dilation > 10 * optimum, f"{told} That is not yet over ten times as much.", wrong)
    return told


def least_budget() -> float:
    costs = np.array([4, 6, 3, 5, 4, 3, 1])
    return float(sum(costs[data.clinics().instance.ball(1.0, u)].min() for u in range(3)))


def budget_case(rng: np.random.Generator, size: int) -> Case:
    counts = rng.integers(1, 3, size // 2)
    sites = [(6 * i, y) for i, count in enumerate(counts) for y in (1, -1.5)[:count]]
    balls = [part.tolist() for part in np.split(np.arange(len(sites)), counts.cumsum()[:-1])]
    costs = rng.integers(1, 6, len(sites)).tolist()
    least = min(sum(costs[f] for f in choice) for choice in product(*balls))
    budget = least + int(rng.integers(-1, 2))

    def verify(result: Any) -> None:
        chosen = positions(result, len(sites))
        need(chosen or least > budget, f"You gave up, but a total of {least} is possible.")
        for ball in balls if chosen else []:
            need(set(ball) & set(chosen), f"The ball {ball} has no center among {chosen}.")
        spent = sum(costs[f] for f in set(chosen))
        need(spent <= budget, f"The budget is broken: {chosen} cost {spent}.")

    names = "ABCD"[: len(balls)]
    instance = Instance.from_points(
        [(6 * i, 0) for i in range(len(balls))], 2, facilities=sites, labels=names
    )
    told = f"Here the balls are {balls}, the costs {costs}, and the budget {budget}."
    return Case(
        ([*map(list, balls)], [*costs], budget),
        verify,
        Problem(instance, Knapsack(costs, budget)),
        told,
    )


def reach_three(answer: Any) -> str:
    instance = built(answer, Instance)
    need(instance.is_supplier, "Give the instance facilities of its own.")
    return beats_ratio(Problem(instance, Cardinality(1)), 2.9)


def beats_ratio(problem: Problem, ratio: float) -> str:
    options: dict[str, Any] = {"cover": problem.cover, "weights": problem.weights}
    ours, best = (
        solve(problem.instance, problem.constraint, method=m, **options) for m in ("paper", "exact")
    )
    told = (
        f"The method has dilation {number(ours.dilation)},"
        f" and the optimum is {number(best.dilation)}."
    )
    need(
        ours.dilation > ratio * best.dilation,
        f"{told} That is not over {ratio:g} times as much.",
        ours,
    )
    return told


def neighborhood_case(rng: np.random.Generator, size: int) -> Case:
    instance, k = small_instance(rng, size + 1, radii=[1]), int(rng.integers(1, 4))
    d, crowd = instance.distances(), math.ceil((size + 1) / k)

    def verify(result: Any) -> None:
        for v, radius in enumerate(numbers_in(result, size + 1)):
            said = f"The ball of radius {number(radius)} around {v}"
            within = np.count_nonzero(d[v] <= radius + 1e-9)
            need(
                within >= crowd, f"{said} is too small: it holds {within}, and n / k needs {crowd}."
            )
            need(
                np.sum(d[v] < radius - 1e-9) < crowd,
                f"{said} is too large: a smaller one holds {crowd}.",
            )

    scene = instance.with_radii(alg.neighborhood_radii(instance, k))
    return Case((instance, k), verify, scene, f"Here k = {k}, and brackets show the right radii.")


def predict_seats(answer: Any) -> str:
    owners = dict(zip("PQRSTU", ["red", "blue", "blue", "green", "red", "blue"], strict=True))
    need(isinstance(answer, Iterable), 'Give letters, such as "PRT".')
    given = [letter.upper() for item in answer for letter in str(item) if letter.isalpha()]
    for ball in ("PQ", "RS", "TU"):
        need(len(set(ball) & set(given)) == 1, f"Open exactly one of {' and '.join(ball)}.")
    need(len(given) == 3, "Give three sites, one for each ball.")
    for f, g in combinations(given, 2):
        need(owners[f] != owners[g], f"{f} and {g} are both {owners[f]}. Which ball can move?")
    return "Green has only S, so B has to move there whichever chain you follow."


def no_fair_centers(answer: Any) -> str:
    need(isinstance(answer, tuple) and len(answer) == 2, "Give a pair: (instance, k).")
    instance, k = built(answer[0], Instance), answer[1]
    need(not instance.is_supplier, "Leave out facilities: centers open at clients here.")
    need(isinstance(k, int) and k >= 1, "k must be a whole number, at least 1.")
    best = solve(
        instance.with_radii(alg.neighborhood_radii(instance, k)), Cardinality(k), method="exact"
    )
    told = f"The best {k} centers serve everyone within {number(best.dilation)} neighborhood radii."
    need(best.dilation > 1 + 1e-9, f"{told} It should be more than 1.", best)
    return told


JUDGES: dict[str, Judge] = {
    "1.1": predict_representatives,
    "1.2": on_cases(filter_case),
    "1.3": break_largest_first,
    "1.5": false_step(
        "C",
        {
            "A": "Filter's clusters partition the clients, in any order.",
            "B": "That is the test by which v was claimed, in any order.",
            "C": "Coming first says nothing about radii in this order: B, of radius 1.5, would"
            " come before I, of radius 1. Only the order by radius gives r(u) ≤ r(v).",
            "D": "It follows from B and C, if those hold.",
            "E": "Separation, and so disjointness, holds in any order.",
        },
    ),
    "2.1": equals(
        least_budget, "Each ball pays for its own cheapest site. Which is that now?", "P, R and U."
    ),
    "2.2": on_cases(budget_case),
    "2.3": reach_three,
    "2.4": blanks(
        (1, "The first leg is Filter's test, which counts each of the two radii once."),
        (2, "r(u) is counted on the way to u, and again on the way from u to its center."),
        (3, "Put r(v) in place of r(u), and add up."),
        (2, "With r(u) ≤ r(v) / 2, the two r(u) together are at most one r(v)."),
        praise="The 3 is reached only where a client and its representative have equal radii.",
    ),
    "2.5": predict_seats,
    "9.1": equals(
        lambda: alg.neighborhood_radii(Instance.from_points([0, 1, 2, 10, 14, 30, 31]), 3)[4],
        "Round n / k up, and remember that the ball counts the point itself.",
        "The ball must hold three points: 14, 10 and 2.",
    ),
    "9.2": on_cases(neighborhood_case),
    "9.3": no_fair_centers,
    "9.4": steps_in_order(
        "ABCEF",
        {
            "EC": "It speaks of representatives, which Filter has yet to choose.",
            "AE": "The count needs the balls to be disjoint.",
            "AF": "The count needs to know how many clients a ball holds.",
            "BA": "We may open them all only once we know that there are at most k.",
        },
        "And no step needed the optimum, which is why the promise is absolute.",
        spare={"D": "Step D is false: a cluster can be a single client. Count the balls."},
    ),
}
