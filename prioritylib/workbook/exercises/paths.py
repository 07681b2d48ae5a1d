"""The exercises of chapters 05 and 06."""

import numbers
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

import networkx as nx
import numpy as np

from ... import algorithms as alg
from ..._text import number
from ...constraints import Cardinality
from ...instance import Instance
from ...problem import Problem
from .outliers import a_count_problem, dag_of, valley_dag
from .proofs import blanks, false_step, steps_in_order
from .serving_all import beats_ratio
from .verdicts import (
    Case,
    Judge,
    coordinates,
    equals,
    need,
    on_cases,
    positions,
    small_instance,
)
from .whole_run import whole_run


def all_paths(graph: nx.DiGraph) -> Iterator[tuple[Any, ...]]:
    found: list[tuple[Any, ...]] = [(v,) for v in graph]
    for path in found:
        yield path
        found += [(*path, v) for v in graph[path[-1]]]


def worth(graph: nx.DiGraph, *paths: Any) -> float:
    return float(sum(graph.nodes[v]["value"] for path in paths for v in path))


def path_case(rng: np.random.Generator, size: int) -> Case:
    instance = small_instance(rng, size, radii=(1, 2, 4))
    dag = dag_of(Problem(instance, Cardinality(size), weights=rng.integers(1, 6, size)))
    graph = dag.graph()
    best = max(all_paths(graph), key=lambda path: worth(graph, path))

    def verify(result: Any) -> None:
        path = positions(result, size)
        need(all(v in graph for v in path), f"{path} holds something that is no vertex.")
        for u, v in pairwise(path):
            need(graph.has_edge(u, v), f"{path} is not a path: there is no arc {u}→{v}.")
        ours, most = worth(graph, path), worth(graph, best)
        need(
            ours >= most,
            f"{path} is not the best: it is worth {ours:g}, and {list(best)} is worth {most:g}.",
        )

    return Case((dag.graph(),), verify, dag, "Values are beside the vertices.")


def beat_greedy_packing(graph: Any) -> str:
    need(
        isinstance(graph, nx.DiGraph) and nx.is_directed_acyclic_graph(graph),
        "Give a DiGraph without cycles.",
    )
    need(2 <= len(graph) <= 8, "Use between 2 and 8 vertices.")
    values = [value for _, value in graph.nodes("value")]
    need(
        all(isinstance(x, numbers.Real) and 0 <= float(x) < np.inf for x in values),
        "Each node needs a value ≥ 0.",
    )
    paths = [(), *all_paths(graph)]
    top = max(worth(graph, path) for path in paths)
    pairs = [(p, q) for p, q in combinations(paths, 2) if not set(p) & set(q)]
    greedy = max(worth(graph, p, q) for p, q in pairs if top in (worth(graph, p), worth(graph, q)))
    best = worth(graph, *alg.pack_paths(graph, 2))
    told = f"The greedy can reach {greedy:g}, and the best two paths {best:g}."
    need(greedy < best - 1e-9, f"{told} Make the best path spoil two good ones.")
    return told


def witness_case(rng: np.random.Generator, size: int) -> Case | None:
    instance = small_instance(rng, 2, sites=size + 2).with_radii([4, 2])
    path = [0, 1] if instance.balls(1.0).all(axis=0).any() else [int(rng.integers(2))]
    if not instance.ball(1.0, path[0]).size:
        return None

    def verify(result: Any) -> None:
        (f,) = positions([result], instance.n_facilities)
        for u in path:
            ratio = instance.ratios([u], [f]).item()
            need(
                ratio <= 1,
                f"f{f} is outside the ball of {u}, at ratio {number(ratio)}, so 3 is not assured.",
            )

    return Case(
        (instance, 1.0, [*path]), verify, instance, f"{coordinates(instance)} The path is {path}."
    )


def need_the_witness(answer: Any) -> str:
    problem = a_count_problem(answer)
    need(len(set(problem.instance.radii)) == 2, "Use exactly two distinct radii.")
    return beats_ratio(problem, 3)


JUDGES: dict[str, Judge] = {
    "5.1": equals(
        lambda: worth(graph := valley_dag().graph(), *alg.pack_paths(graph, 3)),
        "Paths may not share a vertex, and a single vertex is a path.",
        "Three paths collect every vertex.",
    ),
    "5.2": on_cases(path_case),
    "5.3": beat_greedy_packing,
    "5.4": whole_run,
    "5.5": steps_in_order(
        "ABDEFG",
        {
            "GD": "The pushing starts from the flow that was poured.",
            "BG": "The best paths reach m because some paths do.",
            "AF": "The series is summed to bound the radii in the length of the walk.",
            "EA": "The 9 comes from the sum of the radii.",
            "EB": "The conclusion needs to know that the paths hold m clients.",
        },
        "One half of the proof counts clients, the other measures their walks, and E joins them.",
        spare={"C": "C is false: paths relax centers. No site serves both H and B of H→E→B."},
    ),
    "5.6": blanks(
        (3, "A walk may touch D twice: first its entrance, and later its exit."),
        (1 / 2, "D is full after ¼. The rest skips it, until F is full too."),
        praise="The walk swaps the middles of two paths, and the site pours in three parts.",
    ),
    "6.1": equals(
        lambda: alg.radius_rows(Instance.from_points(range(3), [1, 3, 9])).factor,
        "The bottom row is on the other arm, so it is left out of the sum.",
        "That is 1 + 2 (9 + 3) / 9, well below the worst case of 5.",
    ),
    "6.2": on_cases(witness_case),
    "6.3": need_the_witness,
    "6.4": blanks(
        (2, "The client may be at the bottom of its row, and the vertex at the top."),
        (1 / 4, "The next row on the same arm is two rows down."),
        (8 / 3, "Sum the series: its first term, divided by 1 minus its ratio."),
        (19 / 3, "The walk pays r(w) once, and each vertex's radius twice."),
        praise="So two arms give 6.33 with the paper's rows, and √3 is only a little better.",
    ),
    "6.5": false_step(
        "C",
        {
            "A": "A facility serves at most one vertex in a row, whatever the order of the rows.",
            "B": "The flow lemmas use only the three properties.",
            "C": "A witness is in two balls. Nothing says that any site is in all three.",
            "D": "Given such a center, each walk would meet every third row.",
        },
    ),
    "6.6": blanks(
        (3, "Skip the empty row when you deal. Open the witness of the arc that changes arms."),
        (68, "F goes to E, down its own arm, and then to the center."),
        (4.375, "A row's sum takes every row below it on its arm, on the path or not."),
        praise="The crossing points uphill, and F walks against the arrows.",
    ),
}
