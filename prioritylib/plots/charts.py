"""Bounds, searches, sums along a route, and other numbers as charts."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import CARETLEFT, CARETRIGHT
from numpy.typing import ArrayLike

from .._text import number
from ..algorithms import Leg, Menu
from ..certificates import Certificate
from ..demands import Lottery
from ..results import Outcome, Solution
from .marks import describe, target
from .style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MARKERS,
    ORANGE,
    PALE,
    PURPLE,
    SKY,
    SMALL_TYPE,
    VERMILION,
    chart,
    name_ticks,
    share,
    write,
)

SERIES = [
    (INK, "o", "-"),
    (BLUE, "s", "--"),
    (VERMILION, "^", "-."),
    (GREEN, "D", ":"),
    (PURPLE, "v", "-"),
]


def draw_bounds(solutions: Mapping[str, Solution | Lottery], ax: Axes) -> None:
    """For each solution, the interval in which the optimum is proved to lie."""
    top = max(solution.dilation for solution in solutions.values()) or 1
    for y, solution in enumerate(solutions.values()):
        low, high = solution.lower_bound, solution.dilation
        band: dict[str, Any] = {"lw": 11, "solid_capstyle": "butt"}
        ax.plot([0, low], [y, y], color=PALE, label="ruled out", **band)
        ax.plot([low, high], [y, y], color=SKY, **band)
        ax.plot(low, y, marker=CARETRIGHT, ls="", color=BLUE, ms=9, label="lower bound")
        ax.plot(high, y, marker=CARETLEFT, ls="", color=VERMILION, ms=9, label="dilation")
        write(ax, number(low), (low, y), (-2, 13), ha="right", size=SMALL_TYPE, color=BLUE)
        write(ax, number(high), (high, y), (2, 13), ha="left", size=SMALL_TYPE, color=VERMILION)
    name_ticks(ax.yaxis, list(solutions))
    ax.set(xlim=(0, 1.4 * top), ylim=(len(solutions) - 0.6, -0.7))
    chart(ax, x="dilation")


def draw_guesses(trace: Sequence[Outcome], ax: Axes, *, shown: int | None = None) -> None:
    """The first ``shown`` guesses of a search, from the top down."""
    for i, outcome in enumerate(trace[:shown], start=1):
        if isinstance(outcome, Certificate):
            ax.plot(
                [0, outcome.alpha],
                [i, i],
                color=PALE,
                lw=9,
                solid_capstyle="butt",
                label="ruled out",
            )
            ax.plot(outcome.alpha, i, ">", color=BLUE, ms=9, label="refuted")
        else:
            ax.plot(outcome.alpha, i, "<", color=VERMILION, ms=9, label="answered")
        write(ax, number(outcome.alpha), (outcome.alpha, i), (8, 0), ha="left", size=SMALL_TYPE)
    ax.set(xlim=(0, 1.3 * max(each.alpha for each in trace) or 1), ylim=(len(trace) + 0.6, 0.4))
    ax.set_yticks(range(1, len(trace) + 1))
    chart(ax, "guess α", "round")


def draw_legs(legs: Sequence[Leg], unit: float, factor: float, ax: Axes) -> None:
    """The legs' lengths and their limits, stacked, in multiples of the client's own ``unit``."""
    for x, sizes in enumerate([[leg.length for leg in legs], [leg.limit for leg in legs]]):
        bottom = 0.0
        for i, size in enumerate(np.array(sizes) / (unit or 1), start=1):
            ax.bar(
                x, size, 0.7, bottom, color=ORANGE if i == len(legs) else PURPLE, ec="white", lw=2
            )
            bottom += size
        write(
            ax,
            number(bottom),
            (x, bottom),
            (0, -9 if bottom > 0.6 * factor else 9),
            size=SMALL_TYPE,
        )
    ax.axhline(factor, color=INK, ls="--", lw=1.2, label=f"factor {number(factor)}")
    name_ticks(ax.xaxis, ["walked", "allowed"])
    ax.set(xlim=(-0.6, 1.6), ylim=(0, 1.1 * factor))
    chart(ax, y="in units of α × own radius")


def draw_curves(
    xs: ArrayLike, curves: Mapping[str, ArrayLike], ax: Axes, *, x: str = "", y: str = ""
) -> None:
    """Up to five named curves over ``xs``."""
    few = len(np.asarray(xs)) <= 25
    for (name, ys), (colour, marker, dashes) in zip(curves.items(), SERIES, strict=False):
        ax.plot(xs, ys, color=colour, marker=marker if few else "", ls=dashes, lw=2, label=name)
    if np.asarray(xs).dtype.kind == "i":
        ax.locator_params(axis="x", integer=True)
    ax.set_ylim(bottom=0)
    ax.grid(color=PALE)
    chart(ax, x, y)


def draw_samples(
    samples: Mapping[str, ArrayLike], ax: Axes, *, x: str = "", mark: float | None = None
) -> None:
    """Every value of each named sample as a dot, with the largest written out."""
    for y, sample in enumerate(samples.values()):
        values = np.asarray(sample, float)
        jitter = (np.arange(len(values)) * 0.618 % 1 - 0.5) * 0.6
        size = 5 if len(values) < 200 else 2
        ax.plot(values, y + jitter, "o", ms=size, mew=0, color=BLUE, alpha=0.5)
        write(ax, number(values.max()), (values.max(), y), (7, 0), ha="left", size=SMALL_TYPE)
    if mark is not None:
        ax.axvline(mark, color=INK, ls="--", lw=1.2)
    name_ticks(ax.yaxis, list(samples))
    ax.set(xlim=(0, ax.get_xlim()[1] * 1.12), ylim=(len(samples) - 0.5, -0.5))
    chart(ax, x=x)


def draw_scatter(
    xs: ArrayLike, ys: ArrayLike, ax: Axes, *, x: str, y: str, slope: float, top: float
) -> None:
    """Dots against the line ``y = slope * x``."""
    ends = np.array([np.min(xs), np.max(xs)])
    ax.plot(xs, ys, "o", ms=2.5, mew=0, color=BLUE, alpha=0.6)
    ax.plot(ends, slope * ends, color=INK, ls="--", lw=1.2, label=f"{number(slope)} × radius")
    ax.set_ylim(0, top)
    chart(ax, x, y)


def draw_bars(
    names: Sequence[object],
    values: ArrayLike,
    ax: Axes,
    *,
    y: str,
    marks: ArrayLike | None = None,
    colour: str = SKY,
) -> None:
    """A share between 0 and 1 for each name, and a mark where each is promised to be."""
    xs = np.arange(len(names))
    for name, bar in zip(names, ax.bar(xs, values, 0.7, color=colour), strict=True):
        describe(ax, mark := f"client:{name}", f"{y} {share(bar.get_height())}")
        target(bar, mark)
    if marks is not None:
        ax.plot(xs, marks, "_", ms=min(22, 160 / len(xs)), mew=2.5, color=INK, label="promised")
    name_ticks(ax.xaxis, names if len(names) <= 20 else [])
    ax.set(xlim=(-0.6, len(xs) - 0.4), ylim=(0, 1.05))
    chart(ax, y=y)


def draw_menu(menu: Menu, labels: Sequence[object], budget: float, most: float, ax: Axes) -> None:
    """A Pareto list as a staircase, with the sinks of each option."""
    weights, values = [o.weight for o in menu.options], [o.value for o in menu.options]
    ax.step([*weights, budget], [*values, values[-1]], where="post", color=GREY)
    ax.plot(weights, values, **(MARKERS["client"] | {"label": "option"}))
    for option in menu.options[1:]:
        names = ",".join(str(labels[v]) for v in option.sinks)
        write(ax, names, (option.weight, option.value), (-4, 9), ha="right", size=SMALL_TYPE)
    ax.axvline(budget, color=INK, ls="--", lw=1.2, label="budget")
    ax.set(xlim=(-0.04 * budget, 1.06 * budget), ylim=(-0.04 * most, 1.12 * most))
    ax.locator_params(integer=True)
    chart(ax, "cost", "value")
