"""The hardness gadget of chapter 06."""

import numpy as np
from matplotlib.axes import Axes

from .._text import listed, number
from ..results import Answer, Solution
from .marks import belongs, client_mark, describe, target
from .style import INK, LINES, MARKERS, blank, plot, write


def draw_gadget(answer: Answer | Solution, ax: Axes) -> None:
    """An answer to ``set_cover_as_outliers``: sets above, elements below, a line for distance 1."""
    instance, ratios = answer.problem.instance, answer.problem.ratios(answer.centers)
    names, distances = instance.client_labels, instance.distances()
    marks = [client_mark(instance, v) for v in range(instance.n_clients)]
    ax.set(xlim=(0, 1), ylim=(-0.25, 1.25))
    blank(ax)
    at = np.zeros((instance.n_clients, 2))
    for y, members in enumerate([instance.radii > 0, instance.radii == 0]):
        at[members] = [((i + 0.5) / members.sum(), y) for i in range(members.sum())]
    for u, v in np.argwhere(np.triu(distances == 1)):
        style = LINES["served by"] | {"label": "distance 1"}
        if u in answer.centers or v in answer.centers:
            style |= {"lw": 2.5, "color": INK, "label": "distance 1, to a center"}
        belongs(plot(ax, at[[u, v]], **style), marks[u], marks[v])
    for v, mark in enumerate(marks):
        roles = ["outlier" if ratios[v] > answer.dilation else "client"]
        roles += ["center"] * (v in answer.centers)
        roles += ["worst served"] * bool(ratios[v] == answer.dilation > 1)
        for role in roles:
            target(plot(ax, at[v], label=role, **MARKERS[role]), mark)
        radius = number(instance.radii[v])
        belongs(write(ax, f"{names[v]} ({radius})", at[v], (0, 18 if at[v, 1] else -18)), mark)
        near, far = (np.flatnonzero(distances[v] == d) for d in (1, 3))
        describe(
            ax,
            mark,
            f"{'a set' if at[v, 1] else 'an element'}, of radius {radius}",
            f"distance 1 from {listed(names[u] for u in near)}",
            f"distance 3 from {listed(names[u] for u in far)}",
            f"ratio {number(ratios[v])}",
            lights=(marks[u] for u in near),
        )
