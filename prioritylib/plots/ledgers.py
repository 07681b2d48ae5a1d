"""A lottery's tickets on the map, and its small LP as a grid."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from .._arguments import Floats
from .._text import listed, number
from ..algorithms import Mix
from ..demands import TOLERANCE, Demands, Ticket
from ..instance import Instance
from .canvas import Map
from .marks import belongs, client_mark, describe, facility_mark, layer, target
from .style import (
    INK,
    MARKERS,
    ORANGE,
    PALE,
    SKY,
    SMALL_TYPE,
    VERMILION,
    blank,
    plot,
    size_in_points,
    write,
)


def ticket_name(instance: Instance, ticket: Ticket) -> str:
    names = [str(instance.facility_labels[f]) for f in ticket]
    return ("" if all(len(name) == 1 for name in names) else "+").join(names) or "nothing"


def ticket_mark(instance: Instance, ticket: Ticket) -> str:
    return f"ticket:{ticket_name(instance, ticket)}"


def decimal(value: float) -> str:
    return number(round(float(value), 3))


def draw_ticket(
    demands: Demands,
    ticket: Ticket,
    reach: float,
    ax: Axes,
    *,
    others: Sequence[Ticket] = (),
    bare: bool = False,
) -> None:
    """Whom ``ticket`` serves within ``reach``. Each of ``others`` shows when it is pointed at.

    A ``bare`` map leaves the demands to another panel, so that each name fits beside its dot.
    """
    instance = demands.instance
    canvas, served = Map(instance, ax), demands.ratios(ticket) <= reach
    canvas.balls([] if canvas.layout.is_crowded else range(len(served)), 1.0)
    canvas.clients(np.flatnonzero(served | (not ticket)), "client")
    canvas.clients(np.flatnonzero(~served & bool(ticket)), "outlier")
    canvas.sites()
    canvas.facilities(ticket, "center")
    for other in others:
        own = np.flatnonzero(demands.ratios(other) <= reach).tolist()
        mark = ticket_mark(instance, other)
        lights = [
            *(client_mark(instance, v) for v in own),
            *(facility_mark(instance, f) for f in other),
        ]
        describe(
            ax, mark, f"serves {listed(instance.client_labels[v] for v in own)}", lights=lights
        )
        with layer(ax, mark):
            canvas.facilities(other, "center")
    notes = dict(enumerate(map(decimal, demands.probabilities)))
    canvas.labels({} if bare else notes)
    for v, note in notes.items():
        canvas.describe(v, f"demand {note}")


def draw_ledger(
    demands: Demands, mix: Mix, reach: float, ax: Axes, *, columns: int, weights: Floats | None
) -> None:
    """A row for each client's inequality, and room for ``columns`` tickets."""
    instance, (width, height) = demands.instance, size_in_points(ax)
    ax.set(xlim=(0, width), ylim=(0, height))
    blank(ax)
    bar_width = 55 if width > 350 else 25
    bar, short_at, weight_at = width - 122 - bar_width, width - 62, width - 22
    pitch = min(40, (bar - 34) / max(columns, 1))
    top, bottom = height - 26, 32
    tall = (top - bottom) / instance.n_clients
    ys = top - tall * (np.arange(instance.n_clients) + 0.5)
    served = np.array([demands.ratios(ticket) <= reach for ticket in mix.sets])
    small: dict[str, Any] = {"size": SMALL_TYPE, "bbox": None}

    for text, x in [("demand", bar + bar_width), ("short", short_at), ("μ", weight_at)]:
        write(ax, text, (x, top + 12), weight="bold", **small)
    write(ax, "p", (12, bottom - 16), weight="bold", **small)
    held = [i for i, ticket in enumerate(mix.sets) if ticket] or [0]
    for column, i in enumerate(held):
        x, mark = 26 + pitch * (column + 0.5), ticket_mark(instance, mix.sets[i])
        turned = small | {"rotation": 90}
        name = ticket_name(instance, mix.sets[i])[:4] if mix.sets[i] else "∅"
        chance = mix.chances[i]
        heading = small if 10.5 * len(name) < pitch else turned
        target(write(ax, name, (x, top + 12), weight="bold", **heading), mark)
        stagger = 0 if pitch > 36 else 7 - 14 * (column % 2)
        at, look = ((x, bottom - 16 + stagger), small) if pitch > 17 else ((x, bottom - 16), turned)
        target(write(ax, decimal(chance), at, **look), mark)
        describe(ax, mark, f"chance p = {decimal(chance)}")
        if weights is not None:
            describe(ax, mark, f"weight served {decimal(weights @ served[i])}")
        for v in np.flatnonzero(served[i]).tolist():
            dot = plot(
                ax,
                (x, ys[v]),
                label="ticket serves client",
                **(MARKERS["client"] | {"marker": "P", "ms": 7}),
            )
            belongs(dot, mark, client_mark(instance, v))

    rows = zip(ys, mix.chances @ served, demands.probabilities, strict=True)
    for v, (y, chance, demand) in enumerate(rows):
        mark, short = client_mark(instance, v), demand - chance
        band = Rectangle((0, y - tall / 2), width, tall, fc=PALE, alpha=0.5 - 0.4 * (v % 2), lw=0)
        ax.add_artist(target(band, mark))
        belongs(write(ax, str(instance.client_labels[v])[:2], (12, y), **small), mark)
        half = min(0.33 * tall, 7)
        ax.add_artist(
            belongs(
                Rectangle(
                    (bar, y - half), bar_width * chance, 2 * half, fc=SKY, label="chance of service"
                ),
                mark,
            )
        )
        belongs(write(ax, decimal(demand), (bar + bar_width + 17, y), **small), mark)
        tick = [(bar + bar_width * demand, y + side * 1.2 * half) for side in (-1, 1)]
        belongs(plot(ax, tick, color=INK, lw=2.2, label="demand"), mark)
        describe(ax, mark, f"chance of service {decimal(chance)}", f"shortfall {decimal(short)}")
        if short > TOLERANCE:
            belongs(write(ax, decimal(short), (short_at, y), color=VERMILION, **small), mark)
        if weights is not None and weights[v]:
            plate = small | {"bbox": {"fc": ORANGE, "ec": "none", "pad": 1.5, "alpha": 0.5}}
            belongs(write(ax, decimal(weights[v]), (weight_at, y), **plate), mark)
            describe(ax, mark, f"weight μ = {decimal(weights[v])}")
