"""The contact DAG between a source and a sink, and the list of sites that goes beside it."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._arguments import Floats
from .._text import listed, number
from ..algorithms import ContactDAG, Flow
from ..algorithms.fractional_flow import Edge, is_vertex
from ..algorithms.path_packing import SINK, SOURCE
from ..instance import Instance
from .dags import MARGIN, Diagram
from .marks import arc_mark, belongs, client_mark, describe, facility_mark, target
from .style import (
    GREY,
    INK,
    LINES,
    MARKERS,
    ORANGE,
    SMALL_TYPE,
    VERMILION,
    blank,
    plot,
    share,
    size_in_points,
    write,
)

TIP = 12  # points, from the middle of a vertex to its entrance and to its exit
MOST_SITES = 9
BACKING = {"color": "white", "lw": 4.5, "ls": "-"}
ROLES: dict[str, Any] = {
    "arc": LINES["arc"] | {"color": GREY, "lw": 0.9},
    "path": LINES["path"],
    "whole": LINES["arc"] | {"lw": 2.2},
    "fractional": LINES["flow"] | {"lw": 2.2},
    "forwards": LINES["this step"] | {"lw": 3},
    "backwards": LINES["backwards"] | {"color": VERMILION, "ls": (0, (2, 1.2))},
}


def node_name(instance: Instance, node: Any) -> str:
    if node not in (SOURCE, SINK):
        return str(instance.client_labels[node[0]])
    return node if {"s", "t"} & set(instance.client_labels) else "s" if node == SOURCE else "t"


def edge_mark(instance: Instance, edge: Edge) -> str:
    """The arc from a vertex's entrance to its exit is that vertex."""
    tail, head = edge
    if is_vertex(edge):
        return client_mark(instance, tail[0])
    if SOURCE in edge or SINK in edge:
        return f"arc:{node_name(instance, tail)}→{node_name(instance, head)}"
    return arc_mark(instance, tail[0], head[0])


def node_mark(instance: Instance, node: Any) -> str:
    if node in (SOURCE, SINK):
        return f"node:{node_name(instance, node)}"
    return client_mark(instance, node[0])


class Network(Diagram):
    """s is on top and t below. Arcs enter a vertex at its top corner, and leave at its bottom."""

    def __init__(self, dag: ContactDAG, ax: Axes) -> None:
        super().__init__(dag, ax, floor=24, ceiling=24)
        middle = (MARGIN + self.width - 10) / 2
        self.ends = {SOURCE: np.array([middle, self.height - 13]), SINK: np.array([middle, 13])}
        if self.named:
            self._stagger(middle)
        facts = {SOURCE: "the source, with an arc to", SINK: "the sink, with an arc from"}
        for node, at in self.ends.items():
            mark = node_mark(self.instance, node)
            target(plot(ax, at, marker="o", ms=19, mfc="white", mec=INK, mew=1.5, zorder=7), mark)
            belongs(write(ax, node_name(self.instance, node), at, bbox=None), mark)
            describe(ax, mark, f"{facts[node]} every vertex")
        self.edges((((a.tail, "out"), (a.head, "in")) for a in dag.arcs), "arc")

    def edges(self, edges: Iterable[Edge], role: str) -> None:
        style = ROLES[role]
        plot(self.ax, [], label=role, **style)
        for edge in edges:
            mark = edge_mark(self.instance, edge)
            if is_vertex(edge):
                rim = {"marker": "D", "ms": 22 if self.named else 8, "color": style["color"]}
                belongs(plot(self.ax, self.at[edge[0][0]], **rim), mark)
                continue
            if edge == (SINK, SOURCE):
                self._way_back(style, mark)
            else:
                start, end = map(self.place, edge)
                if role == "backwards":  # or the arc beneath would fill the gaps between dashes
                    self.curve(start, end, style | BACKING, self._gaps(edge))
                target(self.curve(start, end, style, self._gaps(edge)), mark)
            describe(self.ax, mark, lights=(node_mark(self.instance, node) for node in edge))

    def amounts(self, amounts: Mapping[Edge, float]) -> None:
        arrows = {
            edge: (self.place(edge[0]), self.place(edge[1]))
            for edge in amounts
            if self.named and not is_vertex(edge) and edge != (SINK, SOURCE)
        }
        for edge, amount in amounts.items():
            mark, text = edge_mark(self.instance, edge), share(amount)
            describe(self.ax, mark, f"flow {text}")
            if edge == (SINK, SOURCE):
                at = (self.width - 8, self.ends[SINK][1] + 3)
                belongs(write(self.ax, f"total {text}", at, size=SMALL_TYPE, ha="right"), mark)
            elif edge in arrows:
                others = (ends for other, ends in arrows.items() if other != edge)
                belongs(self.tag(*arrows[edge], text, others), mark)

    def place(self, node: Any) -> Floats:
        if node in self.ends:
            return self.ends[node]
        return self.at[node[0]] + (0, TIP * self.named * (1 if node[1] == "in" else -1))

    def _stagger(self, middle: float) -> None:
        """Every second row is narrower, so that the arcs which skip it stay straight."""
        reach = min(150, middle - MARGIN - 48)
        for i, row in enumerate(self.dag.layering.rows):
            own = [v.client for v in self.dag.vertices if v.row is row]
            width = min(30 * len(own), 0.4 * reach * (len(own) - 1)) if i % 2 else reach
            width *= len(own) > 1
            xs = np.linspace(middle - width, middle + width, len(own))
            for u, x in zip(sorted(own, key=lambda u: self.at[u][0]), xs, strict=True):
                self.at[u][0], self.sides[u] = x, -1 if x < middle - 1 else 1
        notes = (at + (self.sides[u] * dx, 0) for u, at in self.at.items() for dx in (0, 22, 40))
        self.taken = [*self.ends.values(), *notes]

    def _gaps(self, edge: Edge) -> tuple[float, float]:
        return (10 if edge[0] == SOURCE else 0), (10 if edge[1] == SINK else 1)

    def _way_back(self, style: dict[str, Any], mark: str) -> None:
        (x, top), (_, bottom), edge = self.ends[SOURCE], self.ends[SINK], self.width - 4
        bottom, top = bottom - 6, top + 6
        corners = [(x + 8, bottom), (edge, bottom), (edge, top), (x + 14, top)]
        target(plot(self.ax, corners, **style), mark)
        belongs(plot(self.ax, corners[-1], marker="<", ms=8, color=style["color"]), mark)


def draw_flow(
    dag: ContactDAG,
    flow: Flow,
    ax: Axes,
    *,
    cycle: Mapping[Edge, int] | None = None,
    filling: bool = False,
) -> None:
    """Every arc that carries flow. Those of ``cycle`` run forwards (+1) or backwards (-1).

    While ``filling``, each vertex shows its coverage.
    """
    network, signs = Network(dag, ax), cycle or {}
    for edge, amount in flow.amounts:
        if edge in signs:
            network.edges([edge], "forwards" if signs[edge] > 0 else "backwards")
        elif amount != round(amount) or (amount and not is_vertex(edge)):
            network.edges([edge], "whole" if amount == round(amount) else "fractional")
    network.amounts({edge: amount for edge, amount in flow.amounts if amount})
    notes = {}
    for vertex in dag.vertices:
        u, through = vertex.client, share(flow.through(vertex.client))
        coverage = share(dag.relaxation.coverage[u])
        describe(ax, client_mark(network.instance, u), f"coverage {coverage}")
        notes[u] = f"λ {number(vertex.value)}\n"
        notes[u] += f"{through} of {coverage}" if filling else f"flow {through}"
    network.vertices(notes)
    write(ax, f"worth {share(flow.value)}", (4, 11), ha="left", weight="bold")


def draw_sites(
    dag: ContactDAG,
    notes: Mapping[int, str],
    ax: Axes,
    *,
    focus: int | None = None,
    centers: Collection[int] = (),
) -> None:
    """The sites that have ``notes``, one to a line, each with the vertices that it serves."""
    instance, (width, height) = dag.relaxation.problem.instance, size_in_points(ax)
    ax.set(xlim=(0, width), ylim=(0, height))
    blank(ax)
    sites = list(notes)
    first = max(0, sites.index(focus) + 1 - MOST_SITES) if focus in sites else 0
    shown = sites[first : first + MOST_SITES]
    for i, f in enumerate(shown):
        at = (18, height - (i + 0.6) * min(38, height / (len(shown) + 0.2)))
        mark, served = facility_mark(instance, f), sorted(dag.served_by(f))
        role = "center" if f in centers else "facility"
        target(plot(ax, at, label=role, **MARKERS[role]), mark)
        if f == focus:
            belongs(plot(ax, at, marker="o", ms=22, mfc="none", mec=ORANGE, mew=2.5), mark)
        names = listed((str(instance.client_labels[u])[:3] for u in served), 4)
        text = f"{str(instance.facility_labels[f])[:8]}{notes[f]} serves {names}"
        belongs(write(ax, text, at, (15, 0), ha="left", size=SMALL_TYPE), mark)
        describe(ax, mark, lights=(client_mark(instance, u) for u in served))
