"""Stories of chapter 04: building the contact DAG, and the path of one facility."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ... import algorithms as alg
from ..._text import counted, number
from ...constraints import Cardinality
from ...plots import dags, maps
from ...plots.canvas import Map
from ...plots.style import share
from ...problem import Problem
from .. import practice
from ..panels import panel
from ..questions import Question, pick_all, pick_one
from ..reels import Frame, Story
from .filters import reach_test, whom_it_claims
from .words import Marks, Names

CONTACTS = (
    "split the clients into rows by radius",
    "in each row: u ← the unclaimed of highest cov",
    "  D(u) ← the unclaimed of the row that u reaches",
    "  λ(u) ← the size of D(u); drop u if Y(u) is empty",
    "for u above v: an arc if a site is in both balls",
    "return the vertices, values and arcs",
)


def connecting(problem: Problem, *, alpha: float = 1.0, base: float = 2.0) -> Story:
    """The contact DAG, vertex by vertex and then arc by arc, with the reader choosing."""
    instance, names = problem.instance, Names(problem.instance)
    dag = alg.contact_dag(alg.coverage_lp(problem, alpha), alg.geometric_rows(instance, base))
    rows = dag.layering.path_order
    start = f"The radii, in brackets, fall into {counted(len(rows), 'row')}. From the top: "
    start += "; ".join(names.clients(row.clients) for row in rows[:6]) + "."
    empty = panel(dags.draw_dag, dag, arcs=(), shown=())
    frames = [
        Frame(start, [panel(maps.draw_reach, instance, alpha=alpha), empty], line=0),
        *_vertex_frames(dag),
        *_arc_frames(dag),
        Frame(f"{dag!r}.", [panel(maps.draw_contacts, dag), dag], line=5),
    ]
    if not Marks(instance).can_be_picked:
        frames = [replace(frame, question=None) for frame in frames]
    return Story("the contact DAG", frames, CONTACTS, practice=lambda n: connecting(dealt(n)))


def dealt(seed: int) -> Problem:
    """Three rows with a vertex each, a few arcs, and a row in which coverage sets the order."""
    for instance in practice.dealt(seed, 8, (1.5, 2.5, 2.5, 2.5, 3.5, 4, 5, 6), 4, (15, 11)):
        rows, balls = alg.geometric_rows(instance), instance.balls(1.0)
        if len(rows.rows) < 3 or balls.any(axis=1).sum() < 7 or not balls.any(axis=0).all():
            continue
        problem = Problem(instance, Cardinality(2), cover=5)
        dag = alg.contact_dag(lp := alg.coverage_lp(problem, 1.0), rows)
        is_mixed = any(np.ptp(lp.coverage[list(v.cluster.members)]) for v in dag.vertices)
        if is_mixed and len({v.row for v in dag.vertices}) == 3 and 3 <= len(dag.arcs) <= 7:
            return problem
    raise AssertionError("the deals never end")


def _vertex_frames(dag: alg.ContactDAG) -> Iterator[Frame]:
    lp, instance = dag.relaxation, dag.relaxation.problem.instance
    names, seen = Names(instance), list[int]()

    def frame(
        text: str, line: int, row: alg.Row, done: Sequence[alg.Vertex], turn: int | None = None
    ) -> Frame:
        graph = panel(dags.draw_dag, dag, arcs=(), shown=(*seen,))
        return Frame(text, [partial(_draw_row, dag, row, done, turn), graph], line=line)

    for row in dag.layering.path_order:
        found = {v.client: v for v in (*dag.vertices, *dag.stranded) if v.row is row}
        turns = [found[u] for u in alg.highest_first(lp.coverage, among=found)]
        text = f"This row is {names.clients(row.clients)}. Beside each is its coverage in the LP."
        last, left = frame(text, 1, row, ()), list(row.clients)
        for i, vertex in enumerate(turns):
            u, *others = vertex.cluster.members
            name, done = names.client(u), [each.cluster for each in turns[:i]]
            if len(left) == 1:
                yield last
                text = f"Only {name} is left in this row."
            else:
                yield replace(last, question=_next_in_row(lp, row, left, u))
                text = f"{name} has the highest coverage left in its row, {share(lp.coverage[u])}."
                asked = whom_it_claims(instance, lp.alpha, done, vertex.cluster, row.clients)
                yield replace(frame(text, 2, row, turns[:i], u), question=asked)
                text = f"{name} claims {names.clients(others) if others else 'nobody else'}."
                text += _closest_call(lp, u, left)
            if vertex in dag.stranded:
                text += " Its ball holds no facility, so its cluster is dropped."
            else:
                text += f" It becomes a vertex, of value λ = {number(vertex.value)}."
            seen.append(u)
            last = frame(text, 3, row, turns[: i + 1])
            left = [v for v in left if v not in vertex.cluster.members]
        yield last


def _closest_call(lp: alg.Relaxation, u: int, left: Sequence[int]) -> str:
    instance = lp.problem.instance
    margins = instance.client_distances(u) - lp.alpha * (instance.radii[u] + instance.radii)
    v = min((v for v in left if v != u), key=lambda v: abs(margins[v]))
    return f" The closest call is {reach_test(instance, lp.alpha, u, v)}."


def _draw_row(
    dag: alg.ContactDAG, row: alg.Row, done: Sequence[alg.Vertex], turn: int | None, ax: Axes
) -> None:
    instance, alpha = dag.relaxation.problem.instance, dag.relaxation.alpha
    canvas, claimed = Map(instance, ax), {v for each in done for v in each.cluster.members}
    waiting = [v for v in row.clients if v not in claimed]
    canvas.clients(sorted(set(range(instance.n_clients)) - set(row.clients)), "other row")
    canvas.clients(waiting, "unclaimed")
    canvas.clients(claimed, "client")
    canvas.sites()
    canvas.balls([] if canvas.layout.is_crowded else waiting, alpha)
    just_claimed = [v for each in done[-1:] for v in each.cluster.members]
    canvas.balls([] if canvas.layout.is_crowded or turn is not None else just_claimed, alpha)
    maps.add_clusters(canvas, [each.cluster for each in done if each not in dag.stranded])
    maps.add_dropped(canvas, [each.cluster for each in done if each in dag.stranded])
    if turn is None:
        canvas.balls((each.client for each in done[-1:]), alpha, "ball in focus")
    else:
        canvas.balls([turn], alpha, "ball in focus")
        canvas.clients([turn], "in focus")
        far, name = instance.client_distances(turn), instance.client_labels[turn]
        for v in set(waiting) - {turn}:
            canvas.describe(v, f"distance {number(far[v])} from {name}")
    canvas.labels(maps.coverage_notes(dag.relaxation, row.clients), room=6)


def _next_in_row(lp: alg.Relaxation, row: alg.Row, left: Sequence[int], u: int) -> Question:
    names, marks, cov = Names(lp.problem.instance), Marks(lp.problem.instance), lp.coverage
    reasons = {}
    for v in row.clients:
        why = f"has coverage {share(cov[v])}, the highest left."
        if v not in left:
            why = "is already in a cluster."
        elif cov[v] < cov[u]:
            why = f"has coverage {share(cov[v])}, but someone unclaimed has {share(cov[u])}."
        elif v != u:
            why += f" So has {names.client(u)}, and we go on with the first by name."
        reasons[marks.client(v)] = f"{names.client(v)} {why}"
    right = (marks.client(v) for v in left if cov[v] == cov[u])
    return pick_one("Who is this row's next representative?", reasons, right)


def _arc_frames(dag: alg.ContactDAG) -> Iterator[Frame]:
    names, arcs = Names(dag.relaxation.problem.instance), list[alg.Arc]()

    def frame(text: str, *focus: int, witness: int | None = None) -> Frame:
        there = panel(maps.draw_contacts, dag, focus=focus, witness=witness)
        return Frame(text, [there, panel(dags.draw_dag, dag, arcs=(*arcs,), focus=focus)], line=4)

    for i, vertex in enumerate(dag.vertices):
        u, name = vertex.client, names.client(vertex.client)
        if not (below := [v.client for v in dag.vertices[i:] if v.row is not vertex.row]):
            return
        own = [arc for arc in dag.arcs if arc.tail == u]
        heads = [arc.head for arc in own]
        text = f"Now the arcs from {name}. Look for the sites in its shaded ball."
        yield replace(frame(text, u), question=_which_heads(dag, u, below, heads))
        if not own:
            yield frame(f"No vertex below {name} has one of its sites: no arc leaves {name}.", u)
            continue
        *rest, arc = own
        text = f"{name} shares a site with {names.clients(heads)}. Each arc needs a witness."
        yield replace(frame(text, u, arc.head), question=_which_witness(dag, arc))
        arcs += own
        text = f"{names.site(arc.witness)} witnesses {names.paths([(u, arc.head)])}:"
        text += f" {_tests(dag, arc, arc.witness)}."
        for other in rest[:6]:
            text += f" {names.site(other.witness)} witnesses {names.paths([(u, other.head)])}."
        yield frame(text, u, arc.head, witness=arc.witness)


def _which_heads(
    dag: alg.ContactDAG, u: int, below: Sequence[int], heads: Sequence[int]
) -> Question:
    instance, alpha = dag.relaxation.problem.instance, dag.relaxation.alpha
    names, marks = Names(instance), Marks(instance)
    reasons = {
        marks.client(v): f"{names.client(u)}'s ball holds {names.sites(instance.ball(alpha, u))},"
        f" and {names.client(v)}'s holds {names.sites(instance.ball(alpha, v))}:"
        f" {'they share a site' if v in heads else 'no site is in both'}."
        for v in sorted(below)
    }
    prompt = f"Which vertices get an arc from {names.client(u)}? Pick them all, or none."
    return pick_all(prompt, reasons, [*map(marks.client, heads)])


def _which_witness(dag: alg.ContactDAG, arc: alg.Arc) -> Question:
    instance, ends = dag.relaxation.problem.instance, (arc.tail, arc.head)
    alpha = dag.relaxation.alpha
    marks, shared = Marks(instance), np.flatnonzero(instance.balls(alpha, ends).all(axis=0))
    reasons = {
        marks.site(f): f"It is {'' if f in shared else 'not '}in both balls: {_tests(dag, arc, f)}."
        for f in range(instance.n_facilities)
    }
    prompt = f"Which site is a witness for {Names(instance).paths([ends])}?"
    return pick_one(prompt, reasons, map(marks.site, shared.tolist()))


def _tests(dag: alg.ContactDAG, arc: alg.Arc, f: int) -> str:
    """Whether ``f`` is in the ball at each end of the arc, with the numbers."""
    instance, alpha = dag.relaxation.problem.instance, dag.relaxation.alpha
    names = Names(instance)
    return " and ".join(
        f"d({names.client(u)},{names.site(f)}) = {number(instance.distances([u], [f]).item())}"
        f" {'≤' if f in instance.ball(alpha, u) else '>'} {number(alpha * instance.radii[u])}"
        for u in (arc.tail, arc.head)
    )


def serving(dag: alg.ContactDAG, *, facility: object) -> Story:
    """The path that the ``facility`` of that label serves."""
    instance = dag.relaxation.problem.instance
    f = instance.facility_labels.index(facility)
    path, names = dag.served_by(f), Names(instance)
    value = sum(vertex.value for vertex in dag.vertices if vertex.client in path)
    text = f"Of the vertices, {facility} serves {names.clients(path)}. In the DAG that is"
    text += f" {names.paths([path] if path else [])}, of value {number(value)}."
    there = panel(maps.draw_contacts, dag, focus=path, witness=f)
    return Story(
        "one facility, one path", [Frame(text, [there, panel(dags.draw_dag, dag, focus=path)])]
    )
