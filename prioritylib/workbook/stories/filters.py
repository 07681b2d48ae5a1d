"""Stories of chapter 01: Filter, and the search over α."""

from collections.abc import Sequence
from functools import partial

from ... import algorithms as alg
from ..._text import apart, counted, number
from ...certificates import Certificate
from ...instance import Instance
from ...methods import decide
from ...plots import charts, maps
from ...problem import Problem
from ...results import Answer, Outcome
from .. import practice
from ..panels import panel
from ..questions import Question, pick_all, pick_one
from ..reels import Frame, Story
from .words import Marks, Names

FILTER = (
    "every client is unclaimed",
    "while some client is unclaimed:",
    "  u ← the first of them in the order",
    "  D(u) ← unclaimed v with d(u,v) ≤ α(r(u)+r(v))",
    "return the representatives and their clusters",
)
SEARCH = (
    "list every ratio d(v,f)/r(v), in order",
    "try the middle one that is still possible:",
    "  if refuted, drop it and all below",
    "  if answered, drop all above",
    "return the last answer; its guess is the bound",
)


def filtering(
    instance: Instance, order: Sequence[int] | None = None, *, alpha: float = 1.0
) -> Story:
    """Filter, line by line, with the reader choosing. The default order is by radius."""
    turns = alg.by_radius(instance) if order is None else order
    names, r = Names(instance), instance.radii
    clusters = list(alg.filter_clusters(instance, alpha, turns))
    draw = partial(panel, maps.draw_clusters, instance, alpha=alpha)

    def who_is_next(done: int) -> Question | None:
        if done == len(clusters) or not Marks(instance).can_be_picked:
            return None
        return next_representative(instance, clusters[:done], clusters[done], order is None)

    rule = "The smallest radius goes first."
    if order is not None:
        rule = f"The order is {', '.join(map(names.client, order[:26]))}."
    start = f"{rule} Radii are in brackets, and each ball is α = {number(alpha)} times that."
    frames = [Frame(start, [draw([])], line=0, question=who_is_next(0))]
    for i, cluster in enumerate(clusters):
        u, *others = cluster.members
        name, asked = names.client(u), None
        if Marks(instance).can_be_picked:
            asked = whom_it_claims(instance, alpha, clusters[:i], cluster, turns)
        first = f"{name}, of radius {number(r[u])}, is the first client who is still unclaimed."
        frames.append(Frame(first, [draw(clusters[:i], focus=[u])], line=2, question=asked))
        why = f"No unclaimed client's circle touches {name}'s, so its cluster is itself alone."
        if others:
            v = max(others, key=(instance.client_distances(u) - alpha * r).__getitem__)
            why = f"{name} claims {names.clients(others)}. The closest call is {names.client(v)}:"
            why += f" {reach_test(instance, alpha, u, v)}."
        frames.append(Frame(why, [draw(clusters[: i + 1])], line=3, question=who_is_next(i + 1)))
    chosen = [cluster.representative for cluster in clusters]
    end = f"Nobody is left: {counted(len(chosen), 'representative')}, {names.clients(chosen)}."
    frames.append(Frame(f"{end} No two of their circles touch.", [draw(clusters)], line=4))
    return Story("Filter", frames, FILTER, practice=lambda n: filtering(practice.for_filter(n)))


def reach_test(instance: Instance, alpha: float, u: int, v: int) -> str:
    """Filter's inequality for this pair, with its numbers."""
    names, r = Names(instance), instance.radii
    far, limit = float(instance.client_distances(u, [v])[0]), alpha * (r[u] + r[v])
    touches = len(next(alg.filter_clusters(instance, alpha, [u, v])).members) > 1
    here, there = number(far), number(limit)
    if here == there and not touches:
        here, there = apart(far, limit)
    radii = f"{number(r[u])} + {number(r[v])}"
    reach = radii if alpha == 1 else f"{number(alpha)} × ({radii})"
    pair = f"{names.client(u)},{names.client(v)}"
    return f"d({pair}) = {here} {'≤' if touches else '>'} {reach} = {there}"


def whom_it_claims(
    instance: Instance,
    alpha: float,
    done: Sequence[alg.Cluster],
    cluster: alg.Cluster,
    among: Sequence[int],
) -> Question:
    names, marks, (u, *others) = Names(instance), Marks(instance), cluster.members
    reasons = _already_claimed(instance, done)
    for v in set(among) - {u, *reasons}:
        verdict = "Their circles touch" if v in others else "Their circles are apart"
        reasons[v] = f"{verdict}: {reach_test(instance, alpha, u, v)}."
    return pick_all(
        f"Whom else does {names.client(u)} claim? Pick them all, or nobody.",
        {marks.client(v): reasons[v] for v in sorted(reasons)},
        [marks.client(v) for v in others],
        praise=f"Its cluster is {names.clients(cluster.members)}.",
    )


def next_representative(
    instance: Instance, done: Sequence[alg.Cluster], cluster: alg.Cluster, is_by_radius: bool
) -> Question:
    names, marks, r = Names(instance), Marks(instance), instance.radii
    reasons, u = _already_claimed(instance, done), cluster.representative
    right = [u]
    for v in sorted(set(range(instance.n_clients)) - set(reasons)):
        name, own = names.client(v), f"{names.client(v)} has radius {number(r[v])}"
        if not is_by_radius:
            reasons[v] = f"{name} is {'' if v == u else 'not '}the first unclaimed in the order."
        elif r[v] > r[u]:
            reasons[v] = f"{own}, but someone still unclaimed has only {number(r[u])}."
        else:
            tie = f" So has {names.client(u)}. Either will do, and we go on with the first by name."
            reasons[v] = f"{own}, the smallest that is left.{tie * (v != u)}"
            right.append(v)
    choices = {marks.client(v): reasons[v] for v in sorted(reasons)}
    prompt = f"Who is the {'next' if done else 'first'} representative?"
    return pick_one(prompt, choices, map(marks.client, set(right)))


def _already_claimed(instance: Instance, done: Sequence[alg.Cluster]) -> dict[int, str]:
    names = Names(instance)
    return {
        v: f"{names.client(v)} is already in the cluster of {names.client(c.representative)}."
        for c in done
        for v in c.members
    }


def searching(problem: Problem, *, method: str = "paper") -> Story:
    """The bisection over candidate ratios, guess by guess."""
    candidates = alg.candidate_ratios(problem.instance)
    probes = list(alg.bisect_guesses(candidates, partial(decide, problem, method=method)))
    trace = [probe.outcome for probe in probes]
    guesses = partial(panel, charts.draw_guesses, trace)
    start = f"There are {len(candidates)} candidate ratios, and the optimum is one of them."
    frames = [Frame(start, [problem, guesses(shown=0)], line=0)]
    for i, probe in enumerate(probes, start=1):
        left = f"Still possible: {counted(probe.high - probe.low - 1, 'candidate')}."
        line = 2 if isinstance(probe.outcome, Certificate) else 3
        asked = _which_way(probe.outcome, trace[i]) if i < min(len(trace), 4) else None
        panels = [probe.outcome, guesses(shown=i)]
        frames.append(Frame(f"{probe.outcome!r} {left}", panels, line=line, question=asked))
    for answer in [outcome for outcome in trace if isinstance(outcome, Answer)][-1:]:
        end = (
            f"No candidate below {number(answer.alpha)} is possible, and the answer there has"
            f" dilation {number(answer.dilation)}. The optimum lies between the two."
        )
        frames.append(Frame(end, [answer, guesses()], line=4))
    return Story("the search over α", frames, SEARCH, widths=(1.7, 1))


def _which_way(outcome: Outcome, after: Outcome) -> Question:
    guess = number(outcome.alpha)
    why = f"{guess} was answered, so only a smaller guess can promise more."
    if goes_up := after.alpha > outcome.alpha:
        why = f"{guess} was refuted, so the optimum is larger than that."
    reasons = dict.fromkeys(["smaller", "larger"], why)
    return pick_one("Is the next guess smaller or larger?", reasons, [list(reasons)[goes_up]])
