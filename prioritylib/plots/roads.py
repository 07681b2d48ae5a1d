"""An instance on a line, with a lane for each client, so that balls never hide one another."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from .._arguments import Floats
from .._text import listed, number
from ..instance import Instance
from .marks import belongs, client_mark, describe, facility_mark, target
from .style import (
    GREY,
    LINES,
    MARKERS,
    ORANGE,
    PALE,
    SKY,
    SMALL_TYPE,
    blank,
    plot,
    size_in_points,
    write,
)

Columns = Mapping[str, Sequence[str]]
Hop = tuple[int, float, float]  # a client's lane, and from where to where on the road

MOST_LANES, MOST_SITES = 12, 8
LINE, SITE_GAP, LIFT = 13, 23, 3.5  # points; a client stands above its ball
BALL: dict[str, Any] = {"color": SKY, "lw": 7, "alpha": 0.55, "solid_capstyle": "butt", "zorder": 2}


def require_road(instance: Instance) -> None:
    on_a_line = instance.points is not None and instance.points.shape[1] == 1
    if not on_a_line or instance.n_clients > MOST_LANES or instance.n_facilities > MOST_SITES:
        raise ValueError(
            f"this picture takes points on a line: at most {MOST_LANES} clients and"
            f" {MOST_SITES} facilities"
        )


def places(instance: Instance) -> tuple[Floats, Floats]:
    """Where on the road the clients are, and where the sites."""
    assert instance.points is not None
    assert instance.facility_points is not None
    return instance.points[:, 0], instance.facility_points[:, 0]


class Road:
    """A table of the clients at the left, and one of the sites on top. Positions are in points.

    ``columns`` and ``site_rows`` map a heading to a word for each client, or for each site.
    """

    def __init__(
        self,
        instance: Instance,
        ax: Axes,
        columns: Columns,
        site_rows: Columns,
        *,
        alpha: float = 1.0,
        shown: Iterable[int] | None = None,
    ) -> None:
        require_road(instance)
        self.instance, self.ax, self.alpha = instance, ax, alpha
        self.homes, self.plots = places(instance)
        self.width, self.height = size_in_points(ax)
        ax.set(xlim=(0, self.width), ylim=(0, self.height))
        blank(ax)
        self.top = self.height - LINE * (len(site_rows) + 2) - 27
        lanes = list(range(instance.n_clients) if shown is None else shown)
        self.pitch = self.top / len(lanes)
        self.y = {v: self.top - (i + 0.5) * self.pitch for i, v in enumerate(lanes)}
        self.left = self._client_table(columns)
        everywhere = np.r_[self.homes, self.plots]
        margin = 0.09 * (np.ptp(everywhere) or 1)
        self.low, self.high = everywhere.min() - margin, everywhere.max() + margin
        self.heads = _spread(self.x(self.plots), self.left + 14, self.width - 14)
        self._site_table(site_rows)

    def x(self, place: Any) -> Any:
        part = np.clip((place - self.low) / (self.high - self.low), 0, 1)
        return self.left + part * (self.width - self.left)

    def ball(self, v: int, **style: Any) -> None:
        """A bar, with a small square wherever it holds a site."""
        reach = self.alpha * self.instance.radii[v]
        self.band(v, self.homes[v] - reach, self.homes[v] + reach, **({"label": "ball"} | style))
        self.dots(v, self.instance.ball(self.alpha, v).tolist())

    def band(self, v: int, start: float, end: float, **style: Any) -> None:
        ends = [(self.x(place), self.y[v] - LIFT) for place in (start, end)]
        belongs(plot(self.ax, ends, **(BALL | style)), client_mark(self.instance, v))

    def dots(self, v: int, sites: Iterable[int]) -> None:
        for f in sites:
            at, style = (self.x(self.plots[f]), self.y[v] - LIFT), MARKERS["facility"] | {"ms": 4.5}
            marks = client_mark(self.instance, v), facility_mark(self.instance, f)
            belongs(plot(self.ax, at, **(style | {"mew": 0.8, "zorder": 8})), *marks)

    def client(self, v: int, role: str, **style: Any) -> None:
        at, look = (
            (self.x(self.homes[v]), self.y[v] + LIFT),
            MARKERS[role] | {"label": role} | style,
        )
        target(plot(self.ax, at, **look), client_mark(self.instance, v))

    def sites(self, centers: Collection[int] = (), amounts: Floats | None = None) -> None:
        for f, x in enumerate(self.heads):
            amount = 0 if amounts is None else amounts[f]
            role = "center" if f in centers else "partly open" if amount else "facility"
            style = MARKERS[role] | {"label": role} | ({"ms": 18} if f in centers else {})
            if amount == 1 and f not in centers:
                style |= {"fillstyle": "full", "label": "fully open"}
            target(plot(self.ax, (x, self.top + 17), **style), facility_mark(self.instance, f))

    def link(self, u: int, v: int, role: str, **style: Any) -> None:
        ends = [(self.x(self.homes[w]), self.y[w] + LIFT) for w in (u, v)]
        line = plot(self.ax, ends, **(LINES[role] | {"label": role} | style))
        belongs(line, client_mark(self.instance, u), client_mark(self.instance, v))

    def walk(self, hops: Iterable[Hop]) -> None:
        """Each hop is an arrow just above a lane, with its length."""
        for v, start, end in hops:
            ends = [(self.x(place), self.y[v] + 12) for place in (start, end)]
            look: dict[str, Any] = {"color": ORANGE, "lw": 2.2, "shrinkA": 0, "shrinkB": 0}
            arrow = FancyArrowPatch(*ends, arrowstyle="-|>", mutation_scale=11, zorder=6, **look)
            self.ax.add_artist(arrow)
            write(self.ax, number(abs(end - start)), np.mean(ends, axis=0), (0, 10))
        plot(self.ax, [], color=ORANGE, lw=2.2, label="a leg of the walk, with its length")

    def describe(self, v: int, *facts: str) -> None:
        describe(self.ax, client_mark(self.instance, v), *facts)

    def _client_table(self, columns: Columns) -> float:
        instance, left = self.instance, 3.0
        names = [str(label)[:3] for label in instance.client_labels]
        own = {"at": [*map(number, self.homes)], "r": [*map(number, instance.radii)]}
        for heading, words in {"": names, **own, **columns}.items():
            width = 7 + 5.8 * max(3 * bool(heading), len(heading), *map(len, words))
            self._word(heading, left + width / 2, self.top + 8, color=GREY)
            for v, y in self.y.items():
                text = self._word(words[v], left + width / 2, y, weight=400 if heading else 700)
                belongs(text, client_mark(instance, v))
            left += width
        for i, (v, y) in enumerate(self.y.items()):
            if i % 2 == 0:
                self.ax.axhspan(y - self.pitch / 2, y + self.pitch / 2, color=PALE, alpha=0.4, lw=0)
            ball = instance.ball(self.alpha, v).tolist()
            inside = f"in its ball: {listed(instance.facility_labels[f] for f in ball)}"
            lights = [facility_mark(instance, f) for f in ball]
            radius = f"radius {number(instance.radii[v])}"
            describe(self.ax, client_mark(instance, v), radius, inside, lights=lights)
        return left + 3

    def _site_table(self, rows: Columns) -> None:
        instance = self.instance
        names = [str(label)[:3] for label in instance.facility_labels]
        table = {"site": names, "at": [*map(number, self.plots)], **rows}
        for i, (heading, words) in enumerate(table.items()):
            y = self.height - 9 - LINE * i
            self._word(heading, self.left - 2, y, ha="right", color=GREY)
            for f, x in enumerate(self.heads):
                text = self._word(words[f], x, y, weight=400 if i else 700)
                belongs(text, facility_mark(instance, f))
        for f, (head, x) in enumerate(zip(self.heads, self.x(self.plots), strict=True)):
            guide = [(head, self.top + 14), (x, self.top + 2), (x, 0)]
            mark, served = (
                facility_mark(instance, f),
                np.flatnonzero(instance.balls(self.alpha)[:, f]).tolist(),
            )
            belongs(plot(self.ax, guide, color=GREY, lw=0.6, zorder=1), mark)
            serves = f"serves: {listed(instance.client_labels[v] for v in served)}"
            facts = (f"{heading} {words[f]}" for heading, words in rows.items())
            describe(
                self.ax, mark, *facts, serves, lights=(client_mark(instance, v) for v in served)
            )

    def _word(self, text: str, x: float, y: float, **style: Any) -> Any:
        return write(self.ax, text, (x, y), size=SMALL_TYPE, bbox=None, **style)


def _spread(xs: Floats, low: float, high: float) -> Floats:
    """The same order, with room for a label at each: halfway between pushing right and left."""
    order = np.argsort(xs, kind="stable")
    gaps = min(SITE_GAP, (high - low) / max(len(xs) - 1, 1)) * np.arange(len(xs))
    slack = xs[order] - gaps
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.asarray((middle.clip(low, high - gaps[-1]) + gaps)[np.argsort(order)])
