"""A map of one instance, on which clients, facilities, balls and lines take on roles."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon
from matplotlib.text import Text

from .._arguments import Floats
from .._text import listed, number
from ..instance import Instance
from .layout import MOST_LABELS, Layout, Spot, label_offsets
from .marks import belongs, client_mark, describe, facility_mark, layer, target
from .style import (
    BLUE,
    GREY,
    INK,
    LINES,
    MARKERS,
    SKY,
    SMALL_TYPE,
    TYPE,
    blank,
    plot,
    size_in_points,
    write,
)

Notes = Mapping[int, str]


class Map:
    """Its limits depend on the places and radii alone, so frames of a stepper never jump."""

    def __init__(self, instance: Instance, ax: Axes) -> None:
        self.instance, self.ax, self.layout = instance, ax, Layout(instance)
        self.alpha = 1.0  # of the last balls drawn, and so of the ball that pointing shows
        low, high = self.layout.box
        self.page = size_in_points(ax)
        self.scale = float((self.page / (high - low)).min())  # points per unit of distance
        self.corner = (low + high - self.page / self.scale) / 2
        (left, bottom), (right, top) = self.corner, self.corner + self.page / self.scale
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        blank(ax)
        if self.layout.on_streets:
            streets = LineCollection(list(self.layout.streets), colors=GREY, alpha=0.4, lw=0.6)
            ax.add_collection(streets, autolim=False)
        if self.layout.on_globe:
            self._scale_bar()

    def places(self) -> None:
        """Every client and facility, in its plain role."""
        self.clients(range(self.instance.n_clients), "client")
        self.sites()

    def sites(self) -> None:
        if self.instance.is_supplier:
            self.facilities(range(self.instance.n_facilities), "facility")

    def clients(self, which: Iterable[int], role: str, **style: Any) -> None:
        self._points(list(which), self.layout.clients, client_mark, role, style)

    def facilities(self, which: Iterable[int], role: str, **style: Any) -> None:
        self._points(list(which), self.layout.facilities, facility_mark, role, style)

    def balls(self, clients: Iterable[int], alpha: float, role: str = "ball") -> None:
        self.alpha = alpha
        owners = list(clients)
        rims = [self.layout.outline(v, alpha) for v in owners]
        marks = [[client_mark(self.instance, v)] for v in owners]
        if role == "ball in focus":
            for rim, mark in zip(rims, marks, strict=True):
                self._shade(rim, mark[0])
        self.lines(rims, role, marks)

    def links(self, pairs: Iterable[Sequence[int]], role: str) -> None:
        """Lines from client to client, each through two clients or more."""
        ways = [list(way) for way in pairs]
        marks = ([client_mark(self.instance, v) for v in way] for way in ways)
        self.lines([self.layout.clients[way] for way in ways], role, marks)

    def trips(self, pairs: Iterable[tuple[int, int]], role: str) -> None:
        """Lines from client to facility."""
        ways, instance = list(pairs), self.instance
        ends = self.layout.routes(ways)
        self.lines(
            ends, role, ([client_mark(instance, v), facility_mark(instance, f)] for v, f in ways)
        )

    def lines(self, parts: list[Floats], role: str, marks: Iterable[Sequence[str]] = ()) -> None:
        """Each part lights with its ``marks``. A crowd's parts are one faint line, without any."""
        style = LINES[role] | {"label": role}
        if not self.layout.is_crowded:
            for part, own in zip_longest(parts, marks, fillvalue=()):
                belongs(plot(self.ax, part, **style), *own)
        elif parts:
            gap = np.full((1, 2), np.nan)
            if role in ("served by", "cluster", "ball"):
                style |= {"lw": 0.35, "alpha": 0.6, "ls": "-"}
            if role == "served by" and self.layout.on_streets:
                width = 1.6 if self.instance.n_clients < 600 else 0.4
                style |= {"lw": width, "alpha": 1, "color": BLUE}
            plot(self.ax, np.concatenate([x for part in parts for x in (part, gap)]), **style)

    def describe(self, v: int, *facts: str, lights: Iterable[int] = ()) -> None:
        """Add to the tip of client ``v``, and light other clients with it."""
        if not self.layout.is_crowded:
            others = (client_mark(self.instance, u) for u in lights)
            describe(self.ax, client_mark(self.instance, v), *facts, lights=others)

    def describe_site(self, f: int, *facts: str, lights: Iterable[int] = ()) -> None:
        """Add to the tip of facility ``f``, and light clients with it."""
        if not self.layout.is_crowded:
            others = (client_mark(self.instance, u) for u in lights)
            describe(self.ax, facility_mark(self.instance, f), *facts, lights=others)

    def labels(
        self,
        notes: Notes | None = None,
        site_notes: Notes | None = None,
        room: int = 0,
        meaning: tuple[str, str] = ("", ""),
        with_balls: bool = True,
    ) -> None:
        """Name every place, and give it its tip. Call this last.

        Each name gets ``room`` characters for a note, so that names stay put. ``meaning`` says
        in the tips what the clients' notes and the sites' notes are. Without
        ``with_balls``, pointing keeps radii and balls a secret.
        """
        if self.layout.is_crowded:
            return
        spots, notes, site_notes = self.layout.spots, notes or {}, site_notes or {}
        texts = [self._text(spot, notes, site_notes) for spot in spots]
        plain = [self._text(spot, {}, {}) for spot in spots]
        sizes = [max(len(a), len(b) + room) for a, b in zip(texts, plain, strict=True)]
        written = self._place(np.array([spot.at for spot in spots]), texts, sizes)
        for spot, text in zip(spots, written, strict=True):
            own = [client_mark(self.instance, v) for v in spot.clients]
            belongs(text, *own, *(facility_mark(self.instance, f) for f in spot.facilities))
        if with_balls:
            self._describe_balls()
        for v, note in notes.items() if meaning[0] else ():
            self.describe(v, f"{meaning[0]} {note}")
        for f, note in site_notes.items() if meaning[1] else ():
            self.describe_site(f, f"{meaning[1]} {note}")

    def _describe_balls(self) -> None:
        instance, guess = self.instance, "" if self.alpha == 1 else f" at α = {number(self.alpha)}"
        balls = instance.balls(self.alpha)
        for v, ball in enumerate(np.flatnonzero(row).tolist() for row in balls):
            mark, inside = (
                client_mark(instance, v),
                listed(instance.facility_labels[f] for f in ball),
            )
            facts = f"radius {number(instance.radii[v])}", f"in its ball{guess}: {inside}"
            describe(self.ax, mark, *facts, lights=(facility_mark(instance, f) for f in ball))
            with layer(self.ax, mark):
                self._shade(self.layout.outline(v, self.alpha), mark, ec=BLUE, lw=1.6)
        for f, served in enumerate(map(np.flatnonzero, balls.T) if instance.is_supplier else ()):
            names = listed(instance.client_labels[v] for v in served)
            self.describe_site(f, f"serves{guess}: {names}", lights=served)

    def _shade(self, rim: Floats, mark: str, **edge: Any) -> None:
        patch = Polygon(rim, fc=to_rgba(SKY, 0.18), **(edge or {"lw": 0}))
        self.ax.add_artist(belongs(patch, mark))

    def name_centers(self, centers: Iterable[int]) -> None:
        """On a crowded map, only these get their names."""
        opened = list(centers)
        if self.layout.is_crowded and 0 < len(opened) <= (
            12 if self.instance.n_clients < 600 else 0
        ):
            texts = [_short(self.instance.facility_labels[f]) for f in opened]
            self._place(self.layout.facilities[opened], texts, [len(text) for text in texts])

    def _place(self, marks: Floats, texts: list[str], sizes: list[int]) -> list[Text]:
        size = TYPE if self.page[0] > 400 and not self.layout.is_crowded else SMALL_TYPE
        widths = [size * (0.25 + 0.6 * characters) for characters in sizes]
        on_page = tuple(map(tuple, (marks - self.corner) * self.scale))
        offsets, written = _offsets(on_page, tuple(widths), tuple(self.page)), []
        for text, at, offset, width in zip(texts, marks, offsets, widths, strict=True):
            side = int(np.sign(offset[0]))
            near = (offset[0] - side * width / 2, offset[1])
            align = ("center", "left", "right")[side]
            written.append(write(self.ax, text, at, near, size=size, ha=align))
        return written

    def _text(self, spot: Spot, notes: Notes, site_notes: Notes) -> str:
        names = [self.instance.client_labels[v] for v in spot.clients]
        names += [self.instance.facility_labels[f] for f in spot.facilities]
        sites = spot.facilities if self.instance.is_supplier else spot.clients
        said = [notes.get(v) for v in spot.clients] + [site_notes.get(f) for f in sites]
        shown = [_short(name) for name in names[:4]] + ["…"] * (len(names) > 4)
        return " ".join([",".join(shown), *dict.fromkeys(filter(None, said))])

    def _points(
        self,
        which: list[int],
        places: Floats,
        mark: Callable[[Instance, int], str],
        role: str,
        changes: dict[str, Any],
    ) -> None:
        style = MARKERS[role] | {"label": role}
        if self.layout.is_crowded and role not in ("in focus", "worst served"):
            shrink = {"center": 0.7, "outlier": 0.75, "representative": 0.6}.get(role, 0.35)
            shrink = max(shrink, 0.6) if self.instance.n_clients < 300 else shrink
            style |= {"ms": style["ms"] * shrink, "mew": 0 if role == "client" else 0.5}
            style |= {"mfc": GREY} if role == "client" else {}
        if len(which) <= MOST_LABELS and not (self.layout.is_crowded and role != "center"):
            for i in which:
                target(plot(self.ax, places[i], **(style | changes)), mark(self.instance, i))
        elif which:
            plot(self.ax, places[which], **(style | changes))

    def _scale_bar(self) -> None:
        length = 10 ** np.floor(np.log10(self.page[0] / self.scale / 3))
        x, y = self.corner + 8 / self.scale
        self.ax.plot([x, x + length], [y, y], color=INK, lw=2, solid_capstyle="butt")
        write(self.ax, f"{number(length)} km", (x + length, y), (4, 1), ha="left", size=SMALL_TYPE)


@lru_cache(32)
def _offsets(marks: tuple[Any, ...], widths: tuple[float, ...], page: tuple[float, ...]) -> Floats:
    """The frames of a story ask for the same layout again and again."""
    return label_offsets(np.array(marks), list(widths), np.array(page))


def _short(label: object) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= 12 else text[:11] + "…"
