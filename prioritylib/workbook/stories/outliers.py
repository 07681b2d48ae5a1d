"""Stories of chapters 03 and 04: the greedy, the LP, and the contact DAG."""

from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes

from ... import algorithms as alg
from ..._text import counted, number
from ...certificates import Prices
from ...plots import dags, maps
from ...plots.canvas import Map
from ...plots.style import share
from ...problem import Problem
from ..panels import panel
from ..reels import Frame, Story
from .outcomes import varied
from .words import Names

GREEDY = (
    "every client is free",
    "k times:",
    "  open the site that serves the most free clients",
    "  remove every client that it serves at 3α",
    "succeed if at least m were removed",
)
CONTACTS = (
    "split the clients into rows by radius",
    "in each row: Filter, highest cov first",
    "  λ(u) ← the size of D(u); drop empty balls",
    "for u above v: an arc if Y(u) and Y(v) meet",
    "return the vertices, values and arcs",
)


def greedy(problem: Problem, *, alpha: float = 1.0) -> Story:
    """The greedy of Charikar, Khuller, Mount and Narasimhan."""
    instance, names = problem.instance, Names(problem.instance)
    everyone = set(range(instance.n_clients))

    def draw(ax: Axes, centers: Sequence[int], gone: set[int], lit: Sequence[int]) -> None:
        canvas = Map(instance, ax)
        canvas.balls(everyone - gone, alpha)
        canvas.balls(lit, alpha, "ball in focus")
        canvas.clients(everyone - gone, "unclaimed")
        canvas.clients(gone, "client")
        canvas.sites()
        canvas.facilities(centers, "center")
        canvas.labels()

    centers: list[int] = []
    gone: set[int] = set()

    def frame(text: str, line: int, lit: Sequence[int] = ()) -> Frame:
        return Frame(text, [partial(draw, centers=(*centers,), gone={*gone}, lit=lit)], line=line)

    frames = [
        frame(f"{number(problem.cover)} clients must be served, with {problem.constraint}.", 0)
    ]
    for pick in alg.greedy_picks(problem, alpha):
        centers.append(pick.center)
        site = names.site(pick.center)
        frames.append(
            frame(f"{site} serves the most: {names.clients(pick.inside)}.", 2, pick.inside)
        )
        gone |= set(pick.removed)
        frames.append(frame(f"At 3α, {site} serves {names.clients(pick.removed)}.", 3))
    removed = problem.weights[list(gone)].sum()
    verdict = "enough" if removed >= problem.threshold else "too few"
    frames.append(frame(f"The greedy removed {number(removed)}, which is {verdict}.", 4))
    return Story("the greedy for outliers", frames, GREEDY)


def relaxing(
    problem: Problem, *, alpha: float = 1.0, k: int | None = None, cover: float | None = None
) -> Story:
    """The LP's solution beside its prices."""
    problem = varied(problem, k, cover)
    relaxation = alg.coverage_lp(problem, alpha)
    prices = Prices(problem, alpha, relaxation.prices)
    verdict = "That refutes α, and the prices prove it." if prices.check() else "α survives."
    titles = ("coverage and openings", "prices and loads")
    return Story("the LP", [Frame(f"{relaxation!r} {verdict}", [relaxation, prices], titles)])


def connecting(problem: Problem, *, alpha: float = 1.0, base: float = 2.0) -> Story:
    """The contact DAG, vertex by vertex and then arc by arc."""
    relaxation, names = alg.coverage_lp(problem, alpha), Names(problem.instance)
    dag = alg.contact_dag(relaxation, alg.geometric_rows(problem.instance, base))

    def draw_row(ax: Axes, row: alg.Row | None, done: Sequence[alg.Vertex]) -> None:
        canvas = Map(problem.instance, ax)
        everyone = range(problem.instance.n_clients)
        members = row.clients if row else everyone
        canvas.clients((v for v in everyone if v not in members), "other row")
        canvas.clients(members, "client")
        canvas.balls(members, alpha)
        canvas.sites()
        maps.add_clusters(canvas, [vertex.cluster for vertex in done])
        canvas.balls((vertex.client for vertex in done[-1:]), alpha, "ball in focus")
        canvas.labels({v: share(relaxation.coverage[v]) for v in members}, room=2)

    def frame(text: str, line: int, row: alg.Row | None, done: Sequence[alg.Vertex]) -> Frame:
        graph = panel(dags.draw_dag, dag, arcs=(), shown={vertex.client for vertex in seen})
        return Frame(text, [partial(draw_row, row=row, done=done), graph], line=line)

    seen: list[alg.Vertex] = []
    rows = counted(len(dag.layering.rows), "row")
    frames = [
        frame(f"The radii fall into {rows}. Beside each client is its coverage.", 0, None, ())
    ]
    for row in dag.layering.path_order:
        found = {v.client: v for v in (*dag.vertices, *dag.stranded) if v.row is row}
        ordered = [found[u] for u in alg.highest_first(relaxation.coverage, among=found)]
        for i, vertex in enumerate(ordered, start=1):
            seen.append(vertex)
            u, *others = vertex.cluster.members
            text = f"{names.client(u)} has the highest coverage left in its row,"
            text += (
                f" {share(relaxation.coverage[u])},"
                f" and claims {names.clients(others) if others else 'nobody'}. "
            )
            stranded = vertex in dag.stranded
            text += (
                "Its ball holds no facility: dropped."
                if stranded
                else f"λ = {number(vertex.value)}."
            )
            frames.append(frame(text, 2 if stranded else 1, row, ordered[:i]))
    for i, arc in enumerate(dag.arcs, start=1):
        ends = (arc.tail, arc.head)
        d, r = problem.instance.distances(ends, [arc.witness])[:, 0], problem.instance.radii
        facts = (
            f"{number(d[j])} ≤ {number(alpha * r[u])} from {names.client(u)}"
            for j, u in enumerate(ends)
        )
        text = (
            f"{names.paths([ends])}: the witness {names.site(arc.witness)} is"
            f" {' and '.join(facts)}."
        )
        there = panel(maps.draw_contacts, dag, focus=ends, witness=arc.witness)
        frames.append(
            Frame(text, [there, panel(dags.draw_dag, dag, arcs=dag.arcs[:i], focus=ends)], line=3)
        )
    frames.append(Frame(f"{dag!r}.", [panel(maps.draw_contacts, dag), dag], line=4))
    return Story("the contact DAG", frames, CONTACTS)


def serving(dag: alg.ContactDAG, *, facility: object) -> Story:
    """The path that the ``facility`` of that label serves."""
    instance = dag.relaxation.problem.instance
    f = instance.facility_labels.index(facility)
    path, names = dag.served_by(f), Names(instance)
    value = sum(vertex.value for vertex in dag.vertices if vertex.client in path)
    text = f"{facility} lies in the balls of {names.clients(path)}. In the DAG that is"
    text += f" {names.paths([path] if path else [])}, of value {number(value)}."
    there = panel(maps.draw_contacts, dag, focus=path, witness=f)
    return Story(
        "one facility, one path", [Frame(text, [there, panel(dags.draw_dag, dag, focus=path)])]
    )
