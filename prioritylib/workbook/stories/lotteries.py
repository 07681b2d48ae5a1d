"""Stories of chapter 10: tickets and weights, draws, and the ellipsoid."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ... import algorithms as alg
from ..._arguments import Floats
from ..._text import number
from ...algorithms.column_generation import reach_of
from ...demands import Demands, Tickets
from ...methods import outlier_method
from ...plots import charts, diagrams
from ...plots.canvas import Map
from ...plots.style import ORANGE, share
from ...problem import Problem
from ...results import Answer
from ..panels import panel
from ..reels import Frame, Story
from .words import Names

TICKETS = (
    "mix the tickets so the worst shortfall s is least",
    "if s = 0, that is the lottery",
    "μ ← the dual weights; ask the outlier algorithm",
    "  for a set that serves μ·prob − s/2",
    "if it refutes that, no lottery exists; else repeat",
)
DRAWS = ("draw a ticket, by its chance", "open its centers", "count who is served")
ELLIPSOID = (
    "start with a ball around all the candidates",
    "if its center is no candidate, cut that off",
    "otherwise ask the oracle about the center",
    "keep the half that the reply leaves possible",
    "stop at a verdict, or when no candidate is left",
)


def ticketing(demands: Demands, *, alpha: float = 1.0, method: str = "paper") -> Story:
    """Column generation: shortfalls, weights, and the ticket that the black box sells."""
    box = outlier_method(demands.weighted(1.0, 0), method, None)
    names, reach = Names(demands.instance), reach_of(alpha, box.factor)
    bars = partial(panel, charts.draw_bars, demands.instance.client_labels)
    frames = []
    for each in alg.lottery_rounds(demands, alpha, box.step, box.factor):
        mix = each.mix
        achieved = mix.chances @ np.array([demands.ratios(ticket) <= reach for ticket in mix.sets])
        held = [
            f"{share(p)} on {names.sites(s)}"
            for s, p in zip(mix.sets, mix.chances, strict=True)
            if p and s
        ]
        charted = [
            bars(achieved, y="chance of service", marks=demands.probabilities),
            bars(mix.weights * (each.reply is not None), y="weight μ", colour=ORANGE),
        ]
        nothing = _ticket_map(demands, (), reach)
        told = f"The best mix is {'; '.join(held)}." if held else "There is no ticket yet."
        if each.reply is None:
            frames.append(Frame(f"{told} Nobody falls short.", [nothing, *charted], line=1))
            break
        short = (
            f"The worst shortfall is {share(mix.shortfall)},"
            f" and μ weighs {names.clients(np.flatnonzero(mix.weights))}."
        )
        frames.append(Frame(f"{told} {short}", [nothing, *charted], line=0))
        owed, target = demands.owed(mix.weights), each.reply.problem.cover
        asked = (
            f"Any lottery serves μ·prob = {number(owed)} on average,"
            f" so we ask for {number(target)}."
        )
        if isinstance(each.reply, Answer):
            won = each.reply.problem.served(each.reply.centers, reach)
            text = (
                f"{asked} The new ticket, {names.sites(each.reply.centers)}, serves {number(won)}."
            )
            frames.append(
                Frame(text, [_ticket_map(demands, each.reply.centers, reach), *charted], line=2)
            )
        else:
            frames.append(
                Frame(
                    f"{asked} {each.reply!r} So there is no lottery.", [nothing, *charted], line=4
                )
            )
    return Story("tickets and weights", frames, TICKETS, widths=(1.35, 1, 1))


def drawing(tickets: Tickets, *, seed: int = 0) -> Story:
    """Draws from a lottery, and how often each client has been served so far."""
    demands, names = tickets.demands, Names(tickets.demands.instance)
    counts, draws = (1, 2, 3, 5, 10, 30, 100, 300, 1000, 10_000), tickets.samples(10_000, seed)
    serves = {ticket: demands.ratios(ticket) <= tickets.dilation for ticket in tickets.sets}
    totals = np.cumsum([serves[ticket] for ticket in draws], axis=0)
    frames = []
    for count in counts:
        rates, ticket = totals[count - 1] / count, draws[count - 1]
        v = int((demands.probabilities - rates).argmax())
        text = (
            f"Draw {count:,} opens {names.sites(ticket)}."
            f" Furthest behind is {names.client(v)}: served"
            f" in {rates[v]:.1%} of the draws, and promised {demands.probabilities[v]:.1%}."
        )
        labels, promised = demands.instance.client_labels, demands.probabilities
        bars = panel(charts.draw_bars, labels, rates, y="share of draws served", marks=promised)
        frames.append(Frame(text, [_ticket_map(demands, ticket, tickets.dilation), bars], line=2))
    return Story("drawing tickets", frames, DRAWS, widths=(1.3, 1))


def shrinking(demands: Demands, *, alpha: float = 1.0, method: str = "paper") -> Story:
    """The ellipsoid in the triangle of weights of three clients."""
    if demands.instance.n_clients != 3:
        raise ValueError("demands must have three clients, for their weights to fit in a triangle")
    box, names = outlier_method(demands.weighted(1.0, 0), method, None), Names(demands.instance)
    draw = partial(panel, diagrams.draw_weight_space, demands.instance.client_labels)
    reach, queries = (
        reach_of(alpha, box.factor),
        list(alg.ellipsoid_lottery(demands, alpha, box.step, box.factor)),
    )
    cuts: list[diagrams.HalfSpace] = []
    start = "We look for weights μ that no ticket can satisfy. So far, any point might do."
    frames = [
        Frame(start, [_ticket_map(demands, (), reach), draw((), queries[0].ellipsoid)], line=0)
    ]
    for query in queries:
        text, line = f"At μ = ({_listed(query.ellipsoid.center)}) ", 3
        ticket = query.found if isinstance(query.found, tuple) else ()
        if query.found is not None:
            cuts.append(((demands.ratios(ticket) <= reach) - demands.probabilities, 0.0))
            text += (
                f"the ticket {names.sites(ticket)} serves enough,"
                " as it does on all of one side of the cut."
            )
        elif query.result is None:
            text, line = text + "a weight is negative, so that side goes.", 1
        else:
            text += "no ticket serves enough."
        if query.result is not None:
            text, line = f"{text} {query.result!r}", 4
        frames.append(
            Frame(
                text,
                [_ticket_map(demands, ticket, reach), draw((*cuts,), query.ellipsoid)],
                line=line,
            )
        )
    return Story("the ellipsoid on weights", frames, ELLIPSOID)


def separating(problem: Problem, *, alpha: float = 1.0) -> Story:
    """The ellipsoid in the square of coverages of two clients, under a knapsack."""
    if problem.instance.n_clients != 2:
        raise ValueError("problem must have two clients, for their coverages to fit in a square")
    draw = partial(panel, diagrams.draw_coverage_space, problem.instance.client_labels)
    cuts: list[diagrams.HalfSpace] = [(-problem.weights, -problem.cover)]
    frames = []
    for query in alg.ellipsoid_round_or_cut(problem, alpha, alg.forest_scheme(problem)):
        text, line = f"At cov = ({_listed(query.ellipsoid.center)}) ", 3
        if isinstance(query.found, alg.Cut):
            cuts.append((query.found.values, query.found.limit))
            text += f"rounding fails, which gives the cut {query.found!r}."
        elif query.result is None:
            text, line = text + "too little is covered, or the point is outside the square.", 1
        else:
            text += "rounding succeeds."
        if query.result is not None:
            text, line = f"{text} {query.result!r}", 4
        frames.append(Frame(text, [problem, draw((*cuts,), query.ellipsoid)], line=line))
    return Story("the ellipsoid on coverages", frames, ELLIPSOID)


def _ticket_map(demands: Demands, ticket: Sequence[int], reach: float) -> object:
    def draw(ax: Axes) -> None:
        canvas, served = Map(demands.instance, ax), demands.ratios(ticket) <= reach
        canvas.balls([] if canvas.layout.is_crowded else range(len(served)), 1.0)
        canvas.clients(np.flatnonzero(served | (not ticket)), "client")
        canvas.clients(np.flatnonzero(~served & bool(ticket)), "outlier")
        canvas.sites()
        canvas.facilities(ticket, "center")
        canvas.labels()

    return draw


def _listed(point: Floats) -> str:
    return ", ".join(f"{x:.2f}" for x in point)
