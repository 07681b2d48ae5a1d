"""Chapter 08's pictures: the guarded Filter on a road, forests, their regions and their menus."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyArrowPatch, Rectangle

from .._arguments import Floats
from .._text import listed, number
from ..algorithms import Cluster, ContactDAG, Menu, Relaxation
from ..algorithms.keyed_knapsack import regions, wins
from ..algorithms.tree_knapsack import cheapest, children_first
from ..constraints import Knapsack
from ..problem import Problem
from .marks import arc_mark, belongs, client_mark, describe, facility_mark, target
from .roads import Hop, Road, places
from .style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    LINES,
    MARKERS,
    ORANGE,
    PALE,
    SMALL_TYPE,
    blank,
    plot,
    share,
    size_in_points,
    write,
)

MOST_NAMED, MOST_MENUS = 12, 9
REGION: dict[str, Any] = {"color": GREEN, "lw": 13, "alpha": 0.35, "zorder": 1.5, "label": "region"}


def knapsack_of(problem: Problem) -> Knapsack:
    if not isinstance(problem.constraint, Knapsack):
        raise ValueError(f"the problem must have a knapsack, not {problem.constraint}")
    return problem.constraint


def draw_guarding(
    lp: Relaxation,
    clusters: Sequence[Cluster],
    ax: Axes,
    *,
    focus: int | None = None,
    grown: Mapping[int, Collection[int]] | None = None,
    shown: Sequence[int] | None = None,
    centers: Collection[int] = (),
    walk: Sequence[Hop] = (),
) -> None:
    """The clusters so far. Once regions are ``grown``, only the representatives' balls are left."""
    instance, costs = lp.problem.instance, knapsack_of(lp.problem).weights
    columns, rows = {"cov": [*map(share, lp.coverage)]}, {"cost": [*map(number, costs)]}
    road = Road(instance, ax, columns, rows, alpha=lp.alpha, shown=shown)
    speaker = {v: c.representative for c in clusters for v in c.members}
    for v in road.y:
        if v not in speaker:
            road.ball(v)
            road.client(v, "unclaimed")
        elif (u := speaker[v]) == v:
            road.ball(v, color=BLUE, alpha=0.9, label="its ball")
            road.client(v, "representative")
        else:
            road.client(v, "client", label="claimed")
            road.link(u, v, "cluster")
        road.describe(v, f"coverage {share(lp.coverage[v])}")
        if focus not in (None, v):
            far = instance.client_distances(focus or 0)[v]
            road.describe(v, f"distance {number(far)} from {instance.client_labels[focus or 0]}")
    for u, region in (grown or {}).items():
        sites, pad = road.plots[list(region)], 0.014 * (road.high - road.low)
        road.band(u, sites.min() - pad, sites.max() + pad, **REGION)
        road.dots(u, set(region).difference(instance.ball(lp.alpha, u).tolist()))
        road.describe(u, f"region: {listed(instance.facility_labels[f] for f in sorted(region))}")
    if focus is not None:
        road.client(focus, "in focus")
    if walk:
        road.walk(walk)
    road.sites(centers)


def draw_forest(
    dag: ContactDAG,
    ax: Axes,
    *,
    focus: Collection[int] = (),
    won: Collection[int] = (),
    costs: bool = True,
) -> None:
    """Each vertex with its value, and with the cheapest site in its ball."""
    forest, knapsack = dag.graph(), knapsack_of(dag.relaxation.problem)
    sites, notes = dag.relaxation.problem.instance.facility_labels, {}
    for u in forest if costs else ():
        f = cheapest(forest, u, knapsack)
        notes[u] = f"\ncost {number(knapsack.weights[f])}"
        describe(ax, _mark(dag, u), f"cheapest site: {sites[f]}, at {number(knapsack.weights[f])}")
    _draw_graph(dag, _tidy(forest), list(forest.edges), ax, notes, focus, won)


def draw_growing(
    dag: ContactDAG, count: int, arcs: Sequence[tuple[int, int]], ax: Axes, *, focus: int | None
) -> None:
    """The first ``count`` vertices, from the top down in Filter's order, which betrays no arc."""
    turns = [vertex.client for vertex in dag.vertices]
    across = sorted(turns, key=places(dag.relaxation.problem.instance)[0].__getitem__)
    spots = {u: np.array([across.index(u), i]) for i, u in enumerate(turns)}
    _draw_graph(dag, spots, arcs, ax, None, [focus], (), shown=turns[:count])


def _tidy(forest: nx.DiGraph) -> dict[int, Floats]:
    """Leaves side by side, and each parent above the middle of its children."""
    lineage = {u: sorted(nx.ancestors(forest, u) | {u}, key=list(forest).index) for u in forest}
    leaves = sorted((u for u in forest if not forest.out_degree(u)), key=lineage.__getitem__)
    across: dict[int, float] = {u: i for i, u in enumerate(leaves)}
    for u in (u for u in children_first(forest) if u not in across):
        across[u] = float(np.mean([across[v] for v in forest[u]]))
    return {u: np.array([across[u], len(lineage[u]) - 1]) for u in forest}


def _draw_graph(
    dag: ContactDAG,
    spots: Mapping[int, Floats],
    arcs: Sequence[tuple[int, int]],
    ax: Axes,
    notes: Mapping[int, str] | None,
    focus: Collection[int | None],
    won: Collection[int],
    shown: Collection[int] | None = None,
) -> None:
    """Without ``notes``, each vertex has a line to itself, and its value stands in the margin."""
    instance, named = dag.relaxation.problem.instance, len(spots) <= MOST_NAMED
    width, height = _page(ax)
    cells = np.max([*spots.values(), np.zeros(2)], axis=0) + 1
    room = (width - 30, height - 14 * bool(notes))
    at = {u: (0, height) + (spot + 0.5) / cells * room * (1, -1) for u, spot in spots.items()}
    for u, v in arcs:
        gap = 12 if named else 2
        look: dict[str, Any] = {"shrinkA": gap, "shrinkB": gap, "mutation_scale": 13}
        arrow = FancyArrowPatch((*at[u],), (*at[v],), arrowstyle="-|>", color=INK, lw=1.2, **look)
        ax.add_artist(target(arrow, arc_mark(instance, u, v)))
        ends = _mark(dag, u), _mark(dag, v)
        describe(ax, arc_mark(instance, u, v), "from parent to child", lights=ends)
    for vertex in (v for v in dag.vertices if shown is None or v.client in shown):
        u, mark = vertex.client, _mark(dag, vertex.client)
        if u in won:
            colour = LINES["path"]["color"]
            plot(ax, at[u], marker="D", ms=22 if named else 8, color=colour, ls="", label="won")
        style = MARKERS["representative"] | {"ms": 17 if named else 6, "label": "representative"}
        target(plot(ax, at[u], **style), mark)
        if u in focus:
            plot(ax, at[u], **(MARKERS["in focus"] | {"ms": 28, "label": "in focus"}))
        members = vertex.cluster.members
        cluster = f"cluster: {listed(instance.client_labels[v] for v in members)}"
        value = number(vertex.value)
        describe(ax, mark, cluster, f"value λ {value}", lights=(_mark(dag, v) for v in members))
        if named:
            name = str(instance.client_labels[u])[:3]
            belongs(
                write(ax, name, at[u], (0, -0.5), color="white", size=SMALL_TYPE, bbox=None), mark
            )
            note, side = f"λ {value}{(notes or {}).get(u, '')}", {"ha": "left"}
            spot = (width - 30, at[u][1]) if notes is None else at[u] + (16, 0)
            if notes is not None and room[0] / cells[0] < (62 if notes else 50):
                spot, side = at[u] - (0, 15), {"va": "top"}
                if any(u == tail for tail, _ in arcs):
                    spot, side = at[u] + (9, 9), {"ha": "left", "va": "bottom"}
            belongs(write(ax, note, spot, size=SMALL_TYPE, **side), mark)


def draw_regions(
    dag: ContactDAG, ax: Axes, *, marked: Mapping[str, Collection[int]] | None = None
) -> None:
    """The sites in a row, in a box for each region. Under them, a row for each ``marked`` set."""
    instance, forest = dag.relaxation.problem.instance, dag.graph()
    region, (width, height), sets = regions(forest), _page(ax), marked or {}
    order = np.argsort(places(instance)[1], kind="stable").tolist()
    left, floor = 42 * bool(sets), 20 * len(sets)
    step = (width - left - 12) / len(order)
    x, y = (
        {f: left + 6 + (i + 0.5) * step for i, f in enumerate(order)},
        floor + (height - floor) / 3,
    )
    layers: dict[int, int] = {}
    for u in children_first(forest):
        layers[u] = n = 1 + max((layers[v] for v in forest[u]), default=0)
        xs, side, mark = [x[f] for f in region[u]], step * 0.5 * (1 - 0.6**n), _mark(dag, u)
        corner, size = (min(xs) - side, y - 24 - 6 * n), (np.ptp(xs) + 2 * side, 34 + 25 * n)
        box = Rectangle(corner, *size, fc=to_rgba(GREEN, 0.12), ec=GREEN, lw=1.4, label="region")
        ax.add_artist(belongs(box, mark))
        name = f"Z({instance.client_labels[u]})"
        target(
            write(ax, name, (np.mean([min(xs), max(xs)]), y + 19 * n), bbox=None, size=SMALL_TYPE),
            mark,
        )
        inside = [facility_mark(instance, f) for f in region[u]]
        sites = listed(instance.facility_labels[f] for f in sorted(region[u]))
        describe(ax, mark, f"region: {sites}", lights=inside)
    for f in order:
        mark = facility_mark(instance, f)
        target(plot(ax, (x[f], y), **MARKERS["facility"], label="facility"), mark)
        belongs(write(ax, str(instance.facility_labels[f]), (x[f], y - 16), bbox=None), mark)
        describe(ax, mark, f"cost {number(knapsack_of(dag.relaxation.problem).weights[f])}")
    for i, (name, members) in enumerate(sets.items()):
        row = floor - 20 * i - 8
        write(ax, name, (6, row), ha="left", size=SMALL_TYPE, bbox=None)
        plot(ax, [(left, row), (width - 6, row)], color=PALE, lw=1)
        for f in members:
            dot = plot(ax, (x[f], row), **(MARKERS["facility"] | {"mfc": BLUE, "mec": BLUE}))
            belongs(dot, facility_mark(instance, f))


def draw_menus(
    dag: ContactDAG, menus: Sequence[Menu], ax: Axes, *, keyed: bool, asked: bool = False
) -> None:
    """A row for each of the latest menus. If ``asked``, the last one ends in a blank."""
    instance, (width, height) = dag.relaxation.problem.instance, _page(ax)
    names = instance.client_labels
    ends, left = (instance.facility_labels, 80) if keyed else (names, 52)
    pitch, columns = (height - 20) / MOST_MENUS, 4 - keyed
    heading = f"{'sites' if keyed else 'ends of the paths'}: cost → value"
    write(ax, heading, (left, height - 11), ha="left", size=SMALL_TYPE, color=GREY, bbox=None)
    write(
        ax,
        "menu, key" if keyed else "menu",
        (5, height - 11),
        ha="left",
        size=SMALL_TYPE,
        color=GREY,
    )
    for i, menu in enumerate(latest := menus[-MOST_MENUS:]):
        y, u = height - 20 - (i + 0.5) * pitch, menu.vertex
        is_current = u == latest[-1].vertex
        colour, alpha = (ORANGE, 0.2) if is_current else (PALE, 0.4 * (1 - i % 2))
        ax.axhspan(y - pitch / 2, y + pitch / 2, color=colour, alpha=alpha, lw=0)
        key = "{" + ",".join(sorted(str(names[a]) for a in menu.key)) + "}"
        name = "forest" if u is None else f"{names[u]}  {key}" if keyed else str(names[u])
        marks = [] if u is None else [_mark(dag, u)]
        belongs(
            write(ax, name[:12], (5, y), ha="left", size=SMALL_TYPE, weight=700, bbox=None), *marks
        )
        entries = [
            f"{_few(sorted(str(ends[s]) for s in o.sinks))}{number(o.weight)}→{number(o.value)}"
            for o in menu.options
            if o.sinks
        ] + ["?"] * (asked and menu is latest[-1])
        size, slots = SMALL_TYPE, max(columns, min(len(entries), columns + 1))
        for j, entry in enumerate(
            entries if len(entries) <= slots else ["…", *entries[1 - slots :]]
        ):
            spot = (left + j * (width - left) / slots, y)
            belongs(
                write(ax, entry, spot, ha="left", size=size - (slots > columns), bbox=None), *marks
            )


def draw_wins(dag: ContactDAG, levels: int, ax: Axes) -> None:
    """A table of the first few sites: what each costs, its home, and the vertices that it wins."""
    problem, (width, height) = dag.relaxation.problem, _page(ax)
    instance, costs = problem.instance, knapsack_of(problem).weights
    pitch, xs = (height - 20) / MOST_MENUS, width * np.array([0.11, 0.32, 0.56, 0.84])
    for x, heading in zip(xs, ("site", "cost", "home", "wins"), strict=True):
        write(ax, heading, (x, height - 11), size=SMALL_TYPE, color=GREY, bbox=None)
    for i, (f, won) in enumerate(sorted(wins(dag.graph(), levels).items())[:MOST_MENUS]):
        names, mark = [str(instance.client_labels[u]) for u in won], facility_mark(instance, f)
        words = str(instance.facility_labels[f]), number(costs[f]), names[0], ",".join(names)
        for x, word in zip(xs, words, strict=True):
            at = (x, height - 20 - (i + 0.5) * pitch)
            target(write(ax, word, at, size=SMALL_TYPE, bbox=None), mark)
        describe(ax, mark, f"wins {listed(names)}", lights=(_mark(dag, u) for u in won))


def _few(names: list[str]) -> str:
    text = ",".join(names)
    return f"{text}: " if len(text) <= 5 else ""


def _page(ax: Axes) -> Floats:
    size = size_in_points(ax)
    ax.set(xlim=(0, size[0]), ylim=(0, size[1]))
    blank(ax)
    return size


def _mark(dag: ContactDAG, v: int) -> str:
    return client_mark(dag.relaxation.problem.instance, v)
