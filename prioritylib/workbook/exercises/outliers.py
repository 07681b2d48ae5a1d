"""The exercises of chapters 03 and 04."""

import re
from typing import Any

import numpy as np

from ... import algorithms as alg
from ... import data
from ..._text import number
from ...algorithms.exact import CoverProgram
from ...certificates import Prices
from ...constraints import Cardinality
from ...instance import Instance
from ...problem import Problem
from .proofs import false_step, steps_in_order
from .verdicts import (
    Case,
    Judge,
    a_number,
    built,
    coordinates,
    equals,
    need,
    numbers_in,
    on_cases,
    pairs_in,
    small_instance,
)


def valley_dag() -> alg.ContactDAG:
    return dag_of(data.valley())


def dag_of(problem: Problem) -> alg.ContactDAG:
    return alg.contact_dag(alg.coverage_lp(problem, 1.0), alg.geometric_rows(problem.instance))


def prices_case(rng: np.random.Generator, size: int) -> Case:
    instance, k = small_instance(rng, size, sites=3, radii=(3, 4, 5)), int(rng.integers(1, 3))
    proof = Prices(Problem(instance, Cardinality(k)), 1.0, rng.choice([0, 0.5, 1], size))

    def verify(result: Any) -> None:
        unpriced, gap = (1 - proof.prices).sum(), a_number(result) - proof.most_served
        need(
            abs(gap) < 1e-9,
            f"Your bound {number(result)} is too"
            f" {'high' if gap > 0 else 'low'}: the unpriced part is"
            f" {number(unpriced)}, and the {k} largest loads add"
            f" {number(proof.most_served - unpriced)}.",
        )

    told = f"Here k = {k}; prices and loads are beside the names."
    return Case((instance.balls(1.0), proof.prices.copy(), k), verify, proof, told)


def halve_printed_lp(answer: Any) -> str:
    problem = a_count_problem(answer)
    program = CoverProgram(problem.constraint, np.arange(problem.instance.n_facilities))
    served = problem.served(program.best(problem.instance.balls(1.0), problem.weights), 1.0)
    printed = alg.printed_lp(problem, 1.0)
    told = (
        f"Real centers serve {number(served)}, and the printed LP reaches {number(printed.value)}."
    )
    need(served and printed.value <= served / 2 + 1e-6, f"{told} That is more than half.", printed)
    return told


def refute_all_six(answer: Any) -> str:
    serves = [[client in site for site in ("ABD", "BCE", "ACF")] for client in "ABCDEF"]
    costs = np.where(serves, 1, 3)
    instance = Instance.from_cost_matrix(costs, labels="ABCDEF", facility_labels="PQR")
    prices = numbers_in(answer, 6)
    need(((prices >= 0) & (prices <= 1)).all(), "Each price must lie between 0 and 1.")
    proof = Prices(Problem(instance, Cardinality(2)), 1.0, prices)
    told = (
        f"You give away {number(6 - prices.sum())}, and the loads are"
        f" {', '.join(map(number, proof.loads))}. So the bound is {number(proof.most_served)}."
    )
    need(proof.check(), f"{told} That is not below 6.")
    return told


def a_count_problem(answer: Any) -> Problem:
    problem: Problem = built(answer, Problem)
    need(
        isinstance(problem.constraint, Cardinality) and problem.constraint.k,
        "Use Cardinality(k), with k ≥ 1.",
    )
    return problem


def arcs_case(rng: np.random.Generator, size: int) -> Case:
    instance = small_instance(rng, size, sites=4, radii=(1, 2, 4))
    dag = dag_of(Problem(instance, Cardinality(size)))
    order, expected = [v.client for v in dag.vertices], {(a.tail, a.head): a for a in dag.arcs}

    def verify(result: Any) -> None:
        given = set(pairs_in(result))
        for u, v in sorted(given - set(expected)):
            need((v, u) not in expected, f"The arc {u}→{v} points upwards; it should be {v}→{u}.")
            need(False, f"The arc {u}→{v} has no witness: no facility is in two such balls.")
        for u, v in sorted(set(expected) - given):
            need(False, f"The arc {u}→{v} is missing: f{expected[u, v].witness} is in both balls.")

    return Case(
        (instance, 1.0, order),
        verify,
        instance,
        f"{coordinates(instance)} The representatives are {order}.",
    )


def touch_without_arc(answer: Any) -> str:
    instance = built(answer, Instance)
    need(instance.n_clients >= 2, "It takes at least two clients.")
    balls, rows = instance.balls(1.0, [0, 1]), alg.geometric_rows(instance).rows
    need(
        not any({0, 1} <= set(row.clients) for row in rows),
        "The first two clients share a row.",
        instance,
    )
    need(balls.any(axis=1).all(), "Each of the two balls must hold a facility.", instance)
    need(
        instance.client_distances(0, [1])[0] <= instance.radii[:2].sum(),
        "Their circles do not touch.",
        instance,
    )
    need(
        not balls.all(axis=0).any(), "Some facility is in both balls, so there is an arc.", instance
    )
    return "The circles touch, but no center could use that."


def predict_arcs(answer: Any) -> str:
    places, radii, x = [0, 4, 7, 12, 15, 10, 13], [2, 5, 3, 9, 2.5, 3, 4.5], np.array([0.5, 1, 0.5])
    names = "ABCDEFG"
    line = Instance.from_points(
        places, radii, facilities=[1, 8, 16], labels=names, facility_labels="PQR"
    )
    coverage = np.minimum(1, line.balls(1.0) @ x)
    lp = alg.Relaxation(Problem(line, Cardinality(2)), 1.0, x, coverage, 0 * coverage)
    dag = alg.contact_dag(lp, alg.geometric_rows(line))
    arcs = {names[arc.tail] + names[arc.head]: "PQR"[arc.witness] for arc in dag.arcs}
    letters = re.sub("[^A-Z]", "", str(answer).upper())
    need(letters and len(letters) % 2 == 0, 'Give pairs of letters, such as "AB CD".')
    given = set(re.findall("..", letters))
    for name in sorted(set(letters) - {names[vertex.client] for vertex in dag.vertices}):
        need(False, f"{name} is no vertex. Who comes earlier in its row, and reaches it?")
    for u, v in (tuple(pair) for pair in sorted(given - set(arcs))):
        need(v + u not in arcs, f"Arcs point to the smaller radius: {v}→{u}, not {u}→{v}.")
        need(False, f"There is no arc {u}→{v}: no site is in two such balls.")
    for u, v in (tuple(pair) for pair in sorted(set(arcs) - given)):
        need(False, f"An arc is missing. Which vertices does {arcs[u + v]} serve?")
    return "D→C is a shortcut past B, and it stays."


JUDGES: dict[str, Judge] = {
    "3.1": equals(
        lambda: np.minimum(1, data.valley().instance.balls(1.0) @ [0, 0.5, 0, 1, 0.5, 0]).sum(),
        "No client counts for more than 1, however many open sites are in its ball.",
        "Seven whole clients and four halves.",
    ),
    "3.2": on_cases(prices_case),
    "3.3": halve_printed_lp,
    "3.4": refute_all_six,
    "3.5": false_step(
        "E",
        {
            "A": "Separation holds in any order, and each site's x counts for one ball at most.",
            "B": "That is what the order by coverage is for.",
            "C": "The sum is largest when the k biggest clusters get coverage 1.",
            "D": "It is Filter's test, plus the hop from u to f.",
            "E": "It needs r(u) ≤ r(v), and a representative may have a far larger radius.",
        },
    ),
    "4.1": equals(
        lambda: len(alg.geometric_rows(Instance.from_points(range(6), [3, 5, 6, 11, 12, 50])).rows),
        "Divide by the smallest radius first. An exact power of 2 starts a row,"
        " and empty rows do not count.",
        "They are {3, 5}, {6, 11}, {12} and {50}.",
    ),
    "4.2": on_cases(arcs_case),
    "4.3": touch_without_arc,
    "4.4": predict_arcs,
    "4.5": steps_in_order(
        "ACDE",
        {
            "CE": "The balls are disjoint because the representatives are far apart.",
            "AC": "One facility could serve two vertices of a row, if their balls met.",
            "DA": "An arc joins only vertices of different rows.",
        },
        "And since every two of them are joined, any subset is a path too.",
        spare={"B": "Step B is false: I and G touch, but have no witness."},
    ),
}
