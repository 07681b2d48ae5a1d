"""The story of chapter 09: neighborhood radii, and why Filter cannot run out of centers."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ... import algorithms as alg
from ..._text import counted, number
from ...instance import Instance
from ...plots import maps
from ...plots.canvas import Map
from ..questions import Question, pick_one, type_number
from ..reels import Frame, Story
from .filters import next_representative
from .words import Marks, Names

SHARING = (
    "for each client v:",
    "  NR(v) ← the least radius that holds n/k clients",
    "run Filter at α = 1, smallest radius first",
    "  each representative's ball uses up n/k clients",
    "open the representatives",
)


def sharing(places: Instance, *, k: int) -> Story:
    """Find two clients' neighborhood radii, and then count the people in Filter's balls."""
    answer, names, n = alg.neighborhood_centers(places, k), Names(places), places.n_clients
    county, crowd = answer.problem.instance, math.ceil(n / k)
    can_ask, frames = Marks(places).can_be_picked and crowd > 1, []

    def frame(text: str, line: int, asked: Question | None, **shown: Any) -> Frame:
        return Frame(text, [partial(_draw, county, **shown)], (), line, asked if can_ask else None)

    known: list[int] = []
    for v in dict.fromkeys([int(county.radii.argmin()), int(county.radii.argmax())]):
        text = f"With {n} clients and {counted(k, 'center')}, a neighborhood holds {crowd},"
        text += f" counting its owner. Grow a ball around {names.client(v)} until it does."
        frames.append(frame(text, 0, _on_the_rim(county, v, crowd), known=(*known,), focus=[v]))
        known.append(v)
        text = f"The ball holds {names.clients(county.ball(1.0, v))}, so NR({names.client(v)})"
        frames.append(
            frame(f"{text} = {number(county.radii[v])}.", 1, None, known=(*known,), balls=[v])
        )
    text = "All the radii are now in brackets. Filter takes over."
    for i, cluster in enumerate(answer.clusters):
        chosen = [each.representative for each in answer.clusters[: i + 1]]
        asked = next_representative(county, answer.clusters[:i], cluster, is_by_radius=True)
        frames.append(frame(text, 2, asked, known=range(n), clusters=answer.clusters[:i]))
        used = int(county.balls(1.0, chosen).sum())
        text = f"{names.client(chosen[-1])} claims {names.clients(cluster.members[1:])}."
        text += f" Its ball holds {names.clients(county.ball(1.0, chosen[-1]))}. The shaded"
        text += f" balls never overlap, and so far hold {used} of the {n} clients."
    asked = type_number(
        "How many such balls could there be at most, wherever the clients lived?",
        n // crowd,
        nudge=f"Each ball holds at least {crowd} of the {n} clients, and no client is in two.",
        praise=f"Each takes {crowd} of the {n} clients for itself.",
    )
    frames.append(frame(text, 3, asked, known=range(n), clusters=answer.clusters))
    end = (
        f"No more than {n // crowd} disjoint balls can hold {crowd} of {n} clients each, so Filter"
    )
    end += f" never needs more than k = {k}. Here the dilation is {number(answer.dilation)}."
    frames.append(frame(end, 4, None, known=range(n), clusters=answer.clusters, centers=chosen))
    return Story("a center in your neighborhood", frames, SHARING)


def _on_the_rim(county: Instance, v: int, crowd: int) -> Question | None:
    names, marks, far = Names(county), Marks(county), county.client_distances(v)
    others = [u for u in range(county.n_clients) if u != v]
    reasons = {
        marks.client(u): f"{names.client(u)} is {number(far[u])} away, and that ball holds"
        f" {np.sum(far <= far[u])}. We want the smallest that holds {crowd}."
        for u in others
    }
    right = [marks.client(u) for u in others if far[u] == county.radii[v]]
    prompt = f"Who is on the rim of {names.client(v)}'s neighborhood?"
    return pick_one(prompt, reasons, right) if right else None


def _draw(
    county: Instance,
    ax: Axes,
    known: Sequence[int],
    focus: Sequence[int] = (),
    balls: Sequence[int] = (),
    clusters: Sequence[alg.Cluster] = (),
    centers: Sequence[int] = (),
) -> None:
    canvas, claimed = Map(county, ax), {v for cluster in clusters for v in cluster.members}
    canvas.clients((v for v in range(county.n_clients) if v not in claimed), "unclaimed")
    canvas.clients(claimed, "client")
    canvas.balls([*balls, *(c.representative for c in clusters)], 1.0, "ball in focus")
    maps.add_clusters(canvas, clusters)
    canvas.clients(focus, "in focus")
    canvas.facilities(centers, "center")
    for u in focus:
        for v, far in enumerate(county.client_distances(u)):
            canvas.describe(v, f"distance {number(far)} from {county.client_labels[u]}")
    notes = {v: note for v, note in maps.radius_notes(county).items() if v in known}
    canvas.labels(notes, room=7, with_balls=len(known) == county.n_clients)
