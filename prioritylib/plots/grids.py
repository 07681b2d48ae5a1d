"""Which site serves which client, as a table. The LP adds down its columns, and prices along
its rows.
"""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from matplotlib.text import Text

from .._text import listed
from ..algorithms import Relaxation
from ..certificates import Prices
from ..instance import Instance
from .marks import belongs, client_mark, describe, facility_mark, target
from .style import INK, ORANGE, PALE, SKY, SMALL_TYPE, TYPE, blank, share, size_in_points, write

MOST_COLUMNS, MOST_ROWS = 14, 8
LEFT, RIGHT = 44, 38  # points, for the names of the rows and for a number beside each

Margin = Mapping[str, Sequence[str]]


def fits_a_grid(instance: Instance) -> bool:
    labels = (*instance.client_labels, *instance.facility_labels)
    is_small = instance.n_clients <= MOST_COLUMNS and instance.n_facilities <= MOST_ROWS
    return is_small and all(len(str(label)) <= 2 for label in labels)


def draw_grid(
    state: Instance | Relaxation | Prices,
    ax: Axes,
    *,
    known: Collection[int] | None = None,
    focus: Collection[int] = (),
) -> None:
    """A shaded cell wherever a site serves a client. An instance is taken at α = 1.

    Of an LP solution, only the coverages of the clients ``known`` are shown; default: all.
    """
    instance = state if isinstance(state, Instance) else state.problem.instance
    if not fits_a_grid(instance):
        raise ValueError(
            f"a grid holds {MOST_COLUMNS} clients and {MOST_ROWS} facilities, with labels of one"
            " or two characters; draw a map instead"
        )
    if isinstance(state, Instance):
        counts = [*map(str, instance.balls(1.0).sum(axis=0))]
        _table(instance, 1.0, ax, [["✓"]], {}, {"serves": counts}, focus)
    elif isinstance(state, Relaxation):
        x, sums = [*map(share, state.opened)], instance.balls(state.alpha) @ state.opened
        below = {
            name: [share(y) if known is None or v in known else "?" for v, y in enumerate(row)]
            for name, row in (("in ball", sums), ("cov", state.coverage))
        }
        _table(instance, state.alpha, ax, [x], below, {"x": x}, focus)
    else:
        weights, prices = state.problem.weights, [*map(share, state.prices)]
        below = {"price": prices, "given": [*map(share, np.maximum(weights - state.prices, 0))]}
        loads = {"load": [*map(share, state.loads)]}
        _table(instance, state.alpha, ax, [[price] for price in prices], below, loads, focus)


def _table(
    instance: Instance,
    alpha: float,
    ax: Axes,
    entries: Sequence[Sequence[str]],
    below: Margin,
    beside: Margin,
    focus: Collection[int],
) -> None:
    """``entries`` broadcasts to clients × facilities. ``below`` and ``beside`` are the margins."""
    balls, (width, height) = instance.balls(alpha), size_in_points(ax)
    ax.set(xlim=(0, width), ylim=(0, height))
    blank(ax)
    lines = 1 + instance.n_facilities + len(below)
    wide, tall = min((width - LEFT - RIGHT - 4) / len(balls), 36), min(height / (lines + 0.4), 30)
    left = (width + LEFT - RIGHT - wide * len(balls)) / 2
    xs = left + wide * (np.arange(len(balls)) + 0.5)
    top, *ys = (height + tall * lines) / 2 - tall * (np.arange(lines) + 0.5)
    right, size = left + wide * len(balls) + RIGHT / 2, TYPE if wide > 24 else SMALL_TYPE
    clients = [client_mark(instance, v) for v in range(instance.n_clients)]
    sites = [facility_mark(instance, f) for f in range(instance.n_facilities)]

    def say(text: object, x: float, y: float, weight: str = "normal") -> Text:
        narrow = min(size, 1.7 * (wide if left < x < xs[-1] + 1 else RIGHT) / len(str(text)))
        return write(ax, str(text), (x, y), size=narrow, weight=weight, bbox=None, color=INK)

    for v, (x, mark) in enumerate(zip(xs, clients, strict=True)):
        target(say(instance.client_labels[v], x, top, "bold"), mark)
        describe(ax, mark, lights=(sites[f] for f in np.flatnonzero(balls[v])))
        for y, (name, row) in zip(ys[len(sites) :], below.items(), strict=True):
            belongs(say(row[v], x, y), mark)
            describe(ax, mark, f"{name} {row[v]}")
        if v in focus:
            box = (x - wide / 2, ys[-1] - tall / 2), wide, lines * tall
            ax.add_artist(belongs(Rectangle(*box, fc="none", ec=ORANGE, lw=2.5, zorder=4), mark))
    for y, name in zip(ys[len(sites) :], below, strict=True):
        write(ax, name, (left - 4, y), ha="right", size=SMALL_TYPE, bbox=None)
    for name in beside:
        write(ax, name, (right, top), size=SMALL_TYPE, bbox=None)
    cells = np.broadcast_to(entries, balls.shape)
    for f, (y, mark) in enumerate(zip(ys, sites, strict=False)):
        target(say(instance.facility_labels[f], left - 12, y, "bold"), mark)
        served = np.flatnonzero(balls[:, f]).tolist()
        guess = "" if alpha == 1 else f" at α = {alpha:.3g}"
        serves = f"serves{guess}: {listed(instance.client_labels[v] for v in served)}"
        describe(ax, mark, serves, lights=(clients[v] for v in served))
        ax.add_artist(Rectangle((left, y - tall / 2), wide * len(xs), tall, fc="none", ec=PALE))
        for v in served:
            box = (xs[v] - wide / 2 + 1, y - tall / 2 + 1), wide - 2, tall - 2
            ax.add_artist(belongs(Rectangle(*box, fc=to_rgba(SKY, 0.35), lw=0), clients[v], mark))
            belongs(say(cells[v, f], xs[v], y), clients[v], mark)
        for name, column in beside.items():
            belongs(say(column[f], right, y), mark)
            describe(ax, mark, *[f"{name} {column[f]}"] * (name != "serves"))
