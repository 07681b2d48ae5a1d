"""Chapter 07's network, from s through the vertices and the sites to t, and its tight sets."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from .._arguments import Floats
from .._text import listed, number
from ..algorithms import ContactDAG, Packing
from ..algorithms.matroid_flow import Amounts, exact, outflows, room_in_sets, twins
from ..algorithms.matroid_path_packing import Edge, arc_costs, arcs_along
from ..algorithms.path_packing import SINK, SOURCE
from ..constraints import Matroid
from ..matroids import PartitionMatroid
from .marks import belongs, client_mark, describe, facility_mark, target
from .style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    LINES,
    MARKERS,
    ORANGE,
    SMALL_TYPE,
    blank,
    plot,
    share,
    size_in_points,
    write,
)

MOST_NAMED = 8  # vertices, or sites
HALF = 20  # points, from a vertex's middle to its entrance and its exit
PLATE = {"fc": "white", "ec": "none", "pad": 1.0}
ARCS: dict[str, dict[str, Any]] = {
    "free arc": LINES["arc"] | {"color": GREY, "lw": 1.0, "zorder": 2},
    "empty": LINES["arc"] | {"color": GREY, "lw": 1.0, "zorder": 2},
    "path": LINES["path"] | {"lw": 3.5},
    "fractional": LINES["flow"] | {"lw": 1.8},
    "whole": LINES["path"] | {"lw": 3.5},
    "forwards": LINES["this step"] | {"lw": 2.8},
    "backwards": LINES["backwards"] | {"lw": 2.8},
    "exchange": LINES["this step"] | {"color": GREEN, "lw": 2.8},
}


def node_mark(dag: ContactDAG, node: Any) -> str:
    """A vertex's entrance and exit share its mark. ``(group, "sink")`` is a full group's sink."""
    instance = dag.relaxation.problem.instance
    if node in (SOURCE, SINK):
        return "node:s" if node == SOURCE else "node:t"
    which, kind = node
    if kind == "facility":
        own = facility_mark(instance, which)
        return own if instance.is_supplier else own.replace("client:", "facility:site ", 1)
    return f"sink:{which}" if kind == "sink" else client_mark(instance, which)


def node_name(dag: ContactDAG, node: Any) -> str:
    return node_mark(dag, node).partition(":")[2]


class Network:
    """Left to right, in points. Each vertex has a lane of its own, so arcs can pass the others."""

    def __init__(self, dag: ContactDAG, ax: Axes, sinks: Sequence[Any] = ()) -> None:
        self.dag, self.ax, self.graph = dag, ax, dag.graph()
        width, height = size_in_points(ax)
        ax.set(xlim=(0, width), ylim=(0, height))
        blank(ax)
        self.sites = sorted({f for _, ball in self.graph.nodes("ball") for f in ball})
        self.named = max(len(self.graph), len(self.sites)) <= MOST_NAMED
        self.fan_out, self.fan_in = 0.11 * width, (0.54 if sinks else 0.62) * width
        floor = 16 if sinks else 0

        def spread(count: int) -> Floats:
            return np.asarray(height - 4 - (height - 4 - floor) * (np.arange(count) + 0.5) / count)

        self.at: dict[Any, Floats] = {SOURCE: np.array([14, height / 2])}
        rows = list(dict.fromkeys(id(v.row) for v in dag.vertices))
        lanes = sorted(dag.vertices, key=lambda v: np.mean(self.graph.nodes[v.client]["ball"]))
        for v, y in zip(lanes, spread(len(lanes)), strict=True):
            along = (rows.index(id(v.row)) + 0.55) / len(rows)
            x = self.fan_out + (self.fan_in - self.fan_out) * along
            self.at[v.client, "in"] = np.array([x - HALF, y])
            self.at[v.client, "out"] = np.array([x + HALF, y])
        for f, y in zip(self.sites, spread(len(self.sites)), strict=True):
            self.at[f, "facility"] = np.array([self.fan_in + 0.16 * width, y])
        for sink, y in zip([*sinks, SINK], spread(len(sinks) + 1), strict=True):
            self.at[sink] = np.array([width - (30 if sinks else 14), y])

    def arc(self, arc: Edge, role: str, *facts: str, text: str = "") -> None:
        """In the role "backwards", the arrow points against ``arc``."""
        style, way = ARCS[role], self._way(*arc)
        ends = [node_mark(self.dag, node) for node in arc]
        if ends[0] == ends[1]:
            belongs(plot(self.ax, way, label=role, **style), ends[0])
            return
        mark = "arc:" + "→".join(node_name(self.dag, node) for node in arc)
        look = {key: style[key] for key in ("color", "lw", "ls", "zorder")}
        path = Path(way[::-1] if role == "backwards" else way)
        arrow = FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=11, **look)
        self.ax.add_artist(target(arrow, mark))
        plot(self.ax, [], label=role, **style)
        describe(self.ax, mark, *facts, lights=ends)
        if text and self.named:
            start, end = way[:2] if arc[0] == SOURCE else way[-2:]
            along = 0.65 if arc[0] == SOURCE or arc[0][1] == "facility" else 0.45
            at = start + along * (end - start)
            belongs(write(self.ax, text, at, weight="bold", bbox=PLATE), mark)

    def vertices(self, through: dict[int, str] | None = None) -> None:
        labels = self.dag.relaxation.problem.instance.client_labels
        for vertex in self.dag.vertices:
            u, value = vertex.client, number(vertex.value)
            mark, ends = node_mark(self.dag, (u, "in")), [self.at[u, "in"], self.at[u, "out"]]
            middle, size = np.mean(ends, axis=0), 17 if self.named else 6
            belongs(plot(self.ax, ends, **(MARKERS["client"] | {"ms": 3.5})), mark)
            target(plot(self.ax, middle, **(MARKERS["representative"] | {"ms": size})), mark)
            members = listed(labels[v] for v in vertex.cluster.members)
            flow = [f"flow {through[u]}"] if through else []
            describe(self.ax, mark, f"value λ = {value}, for {members}", *flow)
            if self.named:
                inside: dict[str, Any] = {"color": "white", "size": SMALL_TYPE, "bbox": None}
                belongs(write(self.ax, str(labels[u])[:3], middle, (0, -0.5), **inside), mark)
                note = ", ".join([f"λ {value}", *flow])
                belongs(write(self.ax, note, middle, (0, 18), size=SMALL_TYPE), mark)

    def facilities(self, centers: Collection[int]) -> None:
        problem = self.dag.relaxation.problem
        groups = getattr(problem.constraint, "groups", None)
        for f in self.sites:
            at, mark = self.at[f, "facility"], node_mark(self.dag, (f, "facility"))
            role = "center" if f in centers else "facility"
            target(plot(self.ax, at, label=role, **MARKERS[role]), mark)
            describe(self.ax, mark, *([f"group [{groups[f]}]"] if groups else []))
            if self.named:
                name = str(problem.instance.facility_labels[f])[:8]
                name += f" [{groups[f]}]" if groups else ""
                belongs(write(self.ax, name, at, (0, 18), size=SMALL_TYPE), mark)

    def terminal(self, node: Any, fact: str, note: str = "") -> None:
        mark, at = node_mark(self.dag, node), self.at[node]
        look = MARKERS["unclaimed"] | {"ms": 19} | ({"mec": GREEN, "mew": 2.5} if note else {})
        target(plot(self.ax, at, **look), mark)
        describe(self.ax, mark, fact)
        belongs(write(self.ax, note or node_name(self.dag, node), at, bbox=None), mark)

    def add_group_nodes(self) -> dict[Any, Any]:
        """Draw a node for each group between its sites and t, and return each site's node."""
        quotas = self.dag.relaxation.problem.constraint
        if not isinstance(quotas, PartitionMatroid):
            raise ValueError(f"group_nodes needs a PartitionMatroid, not {quotas}")
        gates = {(f, "facility"): (quotas.groups[f], "sink") for f in self.sites}
        for gate in dict.fromkeys(gates.values()):
            x, y = np.mean([self.at[site] for site in gates if gates[site] == gate], axis=0)
            self.at[gate] = at = np.array([0.4 * x + 0.6 * self.at[SINK][0], y])
            quota = str(quotas.capacities[gate[0]])
            self.terminal(gate, f"sends t at most its quota, {quota}", quota)
            name = write(self.ax, str(gate[0]), at, (6, 19), size=SMALL_TYPE, color=GREEN)
            belongs(name, node_mark(self.dag, gate))
        return gates

    def _way(self, tail: Any, head: Any) -> Floats:
        start, end = self.at[tail], self.at[head]
        corners: Any = []
        if tail == SOURCE:
            corners = [(self.fan_out, end[1])]
        elif tail[1] == "out" and head[1] == "facility":
            # An arc keeps to its lane while vertices are in the way, a little to its site's side.
            if any(node[1] == "out" and at[0] > start[0] for node, at in self.at.items()):
                corners = [(self.fan_in, start[1] + np.clip((end[1] - start[1]) / 5, -8, 8))]
        elif tail[1] == head[1] == "facility":
            t = np.linspace(0, 1, 9)[1:-1, None]
            corners = start + t * (end - start) + 170 * t * (1 - t) * (1, 0)
        way = np.array([start, *corners, end])
        for tip, inner, node in [(0, 1, tail), (-1, -2, head)]:
            gap, along = 2 if node[1] in ("in", "out") else 11, way[inner] - way[tip]
            way[tip] += gap * along / max(np.linalg.norm(along), gap + 1)
        return way


def draw_network(
    dag: ContactDAG,
    ax: Axes,
    *,
    packing: Packing | None = None,
    walk: Sequence[Any] = (),
    group_nodes: bool = False,
) -> None:
    """s, the vertices, the sites in their balls, and t; with a packing, and a walk from s.

    With ``group_nodes``, whatever leaves a site passes through a node for its group.
    """
    network = Network(dag, ax)
    gates = network.add_group_nodes() if group_nodes else {}

    def routed(arcs: Iterable[Edge]) -> list[Edge]:
        ways = ((a, gates[a], b) if a in gates and b[1] != "out" else (a, b) for a, b in arcs)
        return list(dict.fromkeys(arc for way in ways for arc in pairwise(way)))

    steps = routed(pairwise(walk))
    ends = list(zip(packing.paths, packing.centers, strict=True)) if packing else []
    used = routed(arc for path, f in ends for arc in arcs_along(path, f))
    arcs = routed([*arc_costs(network.graph), *(((f, "facility"), SINK) for f in network.sites)])
    for arc in arcs:
        role, fact = ("path", "used by a path") if arc in used else ("free arc", "free")
        if arc in steps or arc[::-1] in steps:
            role = "forwards" if arc in steps else "backwards"
            fact += f", and the walk takes it {role}"
        network.arc(arc, role, fact)
    for tail, head in (step for step in steps if step[0][1] == step[1][1] == "facility"):
        swap = f"{node_name(dag, tail)} opens, and {node_name(dag, head)} closes"
        network.arc((tail, head), "exchange", swap)
    network.vertices()
    network.facilities([f for _, f in ends])
    network.terminal(SOURCE, "the source, where every walk starts")
    network.terminal(SINK, "the sink, where every walk ends")
    for node in walk[-1:]:
        ring = MARKERS["in focus"] | {"ms": 14 if node[1] == "out" else 25}
        plot(ax, network.at[node], label="the walk is here", **ring)


def sinks_of(amounts: Amounts, quotas: PartitionMatroid) -> dict[int, Any]:
    """Where each facility leads: to ``(group, "sink")`` if its group is full, or else to t."""
    z, room = outflows(amounts), {group: Fraction(q) for group, q in quotas.capacities.items()}
    for f in z:
        room[quotas.groups[f]] -= z[f]
    return {f: SINK if room[group] else (group, "sink") for f, group in enumerate(quotas.groups)}


def draw_pushing(
    dag: ContactDAG, quotas: PartitionMatroid, amounts: Amounts, cycle: Sequence[Any], ax: Axes
) -> None:
    """A fractional flow with a sink for each full group, and a ``cycle`` of the drawn nodes."""
    network = Network(dag, ax, [(group, "sink") for group in quotas.capacities])
    sinks, steps = sinks_of(amounts, quotas), set(pairwise(cycle))
    for tail, head in [
        *arc_costs(network.graph),
        *(((f, "facility"), SINK) for f in network.sites),
    ]:
        amount = amounts.get((tail, head), Fraction())
        arc = (tail, sinks[tail[0]] if head == SINK else head)
        role = "fractional" if amount % 1 else "whole" if amount else "empty"
        role = "forwards" if arc in steps else "backwards" if arc[::-1] in steps else role
        text = share(float(amount))
        network.arc(arc, role, f"flow {text}", text=text if amount else "")
    (left, top), (right, bottom) = network.at[SOURCE], network.at[SINK]
    glue = [(right, bottom), (right, 9), (left, 9), (left, top)]
    plot(ax, glue, color=ORANGE if SINK in cycle else GREY, ls=":", lw=2, label="t and s are one")
    inner = {u: amounts.get(((u, "in"), (u, "out")), 0) for u in network.graph}
    network.vertices({u: share(float(amount)) for u, amount in inner.items()})
    network.facilities([f for f, z in outflows(amounts).items() if z == 1])
    network.terminal(SOURCE, "the source")
    network.terminal(SINK, "takes the flow of the groups that are not full")
    for sink in dict.fromkeys(sink for sink in sinks.values() if sink != SINK):
        quota = str(quotas.capacities[sink[0]])
        network.terminal(sink, f"a full group: its total stays {quota}", quota)
        name = write(
            ax, f"{sink[0]}: full", network.at[sink], (-2, 20), size=SMALL_TYPE, color=GREEN
        )
        belongs(name, node_mark(dag, sink))


def draw_tight_sets(matroid: Matroid, z: Sequence[float], names: Sequence[str], ax: Axes) -> None:
    """Sites in a row with their amounts ``z``, a box for each tight set, and the classes of twins.

    List the sites so that each tight set, and each class, is a run of neighbors.
    """
    room = room_in_sets({f: exact(x) for f, x in enumerate(z)}, matroid)
    tight = [each for each in room if each and not room[each]]
    classes = sorted(set(twins(room).values()), key=min)
    if any(max(each) - min(each) >= len(each) for each in (*tight, *classes)):
        raise ValueError("list the sites so that each tight set and class is a run of neighbors")
    for f, name in enumerate(names):
        target(plot(ax, (f, 0), **MARKERS["facility"]), mark := f"facility:{name}")
        belongs(write(ax, f"{name}\nz = {share(z[f])}", (f, 0), (0, 22)), mark)
        describe(ax, mark, f"amount z = {share(z[f])}")
    for each in (*tight, *classes):
        members, total = [names[f] for f in sorted(each)], share(sum(z[f] for f in each))
        describe(
            ax,
            f"set:{listed(members)}",
            f"total z = {total}",
            f"rank {matroid.rank(each)}",
            lights=(f"facility:{name}" for name in members),
        )
    for depth, each in enumerate(tight):
        mark, pad = (
            f"set:{listed(names[f] for f in sorted(each))}",
            0.38 + 0.08 * depth / len(tight),
        )
        corner, top = (min(each) - pad, -0.4 - 0.1 * depth), 1.3 + 0.75 * depth
        size = len(each) - 1 + 2 * pad, top - corner[1]
        ax.add_artist(
            belongs(
                FancyBboxPatch(corner, *size, "round,pad=0.02", fc="none", ec=BLUE, lw=1.8), mark
            )
        )
        text = f"tight: z = rank = {matroid.rank(each)}"
        target(write(ax, text, (corner[0], top), (4, 9), ha="left", color=BLUE), mark)
    for each in classes:
        mark, y = f"set:{listed(names[f] for f in sorted(each))}", -0.7 - 0.1 * len(tight)
        target(plot(ax, [(min(each) - 0.3, y), (max(each) + 0.3, y)], color=GREEN, lw=3), mark)
        text, middle = f"twins, total {share(sum(z[f] for f in each))}", (min(each) + max(each)) / 2
        belongs(write(ax, text, (middle, y), (0, -12), color=INK), mark)
    ax.set(
        xlim=(-0.7, len(z) - 0.3), ylim=(-1.5 - 0.1 * len(tight), 1.3 + 0.75 * max(len(tight), 2))
    )
    blank(ax)
