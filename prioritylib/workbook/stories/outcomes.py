"""Stories that show how a run ends, and why its answer is as good as promised."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ... import algorithms as alg
from ..._text import number
from ...constraints import Cardinality
from ...instance import Instance
from ...methods import decide
from ...plots import charts, maps
from ...problem import Problem
from ...solve import solve
from ..panels import panel
from ..reels import Frame, Story
from .words import Names

CLAIM, ARC, CENTER, TOTAL = WALK = (
    "step from the client to its representative",
    "follow the path towards smaller radii",
    "step from the last ball to the center",
    "add up the limits",
)


def varied(problem: Problem, k: int | None, cover: float | None) -> Problem:
    """The problem as the dials have it."""
    constraint = problem.constraint if k is None else Cardinality(k)
    target = problem.cover if cover is None else cover
    weights, existing = problem.weights, problem.existing
    return Problem(problem.instance, constraint, cover=target, weights=weights, existing=existing)


def solving(
    instance: Instance,
    *,
    k: int,
    outliers: int = 0,
    method: str = "auto",
    base: float | None = None,
) -> Story:
    """A whole run of ``solve``: the map, and the interval that holds the optimum."""
    cover = instance.n_clients - outliers
    solution = solve(
        instance, Cardinality(k), cover=cover, method=method, base=base, progress=False
    )
    caption = (
        f"These centers serve {cover:,} clients at dilation {number(solution.dilation)}. No choice"
        f" of {k} does better than {number(solution.lower_bound)}."
    )
    bounds = panel(charts.draw_bounds, {"": solution})
    return Story("solve", [Frame(caption, [solution, bounds])], widths=(2.6, 1))


def walking(answer: alg.Clustering | alg.Rounding, *, client: Any = None) -> Story:
    """The proof, leg by leg, for the ``client`` of that label; default: the worst off."""
    instance, names = answer.problem.instance, Names(answer.problem.instance)
    routes = [alg.route(answer, v) for v in range(instance.n_clients)]
    ratios = answer.problem.ratios(answer.centers)
    v = int(np.where([legs is not None for legs in routes], ratios, -1).argmax())
    v = v if client is None else instance.client_labels.index(client)
    unit, legs, name = answer.alpha * instance.radii[v], routes[v] or (), names.client(v)

    lines = list(WALK)
    if isinstance(answer, alg.Clustering):  # no paths; and for factor 2, representatives open
        lines = [CLAIM, TOTAL] if answer.factor == 2 else [CLAIM, CENTER, TOTAL]

    def frame(caption: str, shown: int, line: str) -> Frame:
        walked = legs[:shown]
        sums = panel(charts.draw_legs, walked, unit, answer.factor)
        return Frame(
            caption, [panel(maps.draw_route, answer, walked, v), sums], line=lines.index(line)
        )

    if routes[v] is None:
        frames = [
            frame(f"{name}'s cluster is on no path, so the proof promises it nothing.", 0, CLAIM)
        ]
        return Story("the proof for one client", frames, lines, widths=(3, 1))
    promise = f"{number(answer.factor)} × {number(unit)} = {number(answer.factor * unit)}"
    frames = [
        frame(
            f"{name} has α·r = {number(unit)}, and is promised a center within {promise}.", 0, CLAIM
        )
    ]
    own = {c.representative for c in _clusters(answer) if v in c.members}
    for i, leg in enumerate(legs, start=1):
        start, end = (
            names.client(leg.start),
            (names.site if leg.to_facility else names.client)(leg.end),
        )
        line, why = ARC, f"{start}→{end} is an arc"
        if leg.to_facility:
            line, why = CENTER, f"The center {end} serves {start}"
        elif leg.end in own:
            line, why = CLAIM, f"{end} claimed {start} in Filter"
        bound = f"d({start},{end}) = {number(leg.length)} ≤ {number(leg.limit)}"
        frames.append(frame(f"{why}, which limits this leg: {bound}.", i, line))
    total, allowed = sum(leg.length for leg in legs), sum(leg.limit for leg in legs)
    end = (
        f"The walk has length {number(total)}, its limits add up to {number(allowed)}, and the"
        f" promise was {promise}. Going straight to its nearest center,"
        f" {name}'s ratio is {number(ratios[v])}."
    )
    return Story("the proof for one client", [*frames, frame(end, len(legs), TOTAL)], lines, (3, 1))


def stretching(family: Callable[[int], Problem], *, length: int) -> Story:
    """The worst client's walk at α = 1, on one member of a family of instances."""
    answer = decide(family(length), 1.0, method="paper")
    if not isinstance(answer, alg.Clustering | alg.Rounding):
        raise ValueError(f"family must be answered by a rounding method at α = 1, but: {answer!r}")
    story = walking(answer)
    return replace(story, frames=[replace(story.frames[-1], line=None)], pseudocode=())


def _clusters(answer: alg.Clustering | alg.Rounding) -> list[alg.Cluster]:
    if isinstance(answer, alg.Clustering):
        return list(answer.clusters)
    return [vertex.cluster for vertex in answer.dag.vertices]
