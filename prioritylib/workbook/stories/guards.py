"""The main story of chapter 08: the guarded Filter, and then the adoptions."""

from collections.abc import Sequence
from dataclasses import replace

from ... import algorithms as alg
from ..._text import counted, number
from ...plots import forests
from ...plots.roads import require_road
from ...plots.style import share
from .. import road_practice
from ..panels import panel
from ..questions import Question, pick_all, pick_one
from ..reels import Frame, Story
from .words import Marks, Names

GUARD = (
    "u ← the unclaimed client of highest coverage",
    "  it claims each unclaimed w with r(u) ≤ 4 r(w)",
    "  and d(u,w) ≤ α(r(u) + 2 r(w)); repeat",
    "for each representative u, last first:",
    "  adopt every root whose region meets Y(u)",
    "  Z(u) ← Y(u) and the adopted regions",
)


def guarding(lp: alg.Relaxation) -> Story:
    """The guarded forest for the factor 14, with the reader choosing. For points on a line."""
    instance = lp.problem.instance
    require_road(instance)
    dag = alg.guarded_forest(lp, alg.guarded_rows(instance, 1, guard=4))
    story = Story("the guarded forest", [*_filtering(dag), *_adopting(dag)], GUARD, (2.5, 1))
    return replace(story, practice=lambda n: guarding(road_practice.for_guard(n).relaxation))


def _clusters(dag: alg.ContactDAG) -> list[alg.Cluster]:
    found = {v.client: v.cluster for v in (*dag.vertices, *dag.stranded)}
    return [found[u] for u in alg.highest_first(dag.relaxation.coverage, among=found)]


def _filtering(dag: alg.ContactDAG) -> list[Frame]:
    lp, clusters = dag.relaxation, _clusters(dag)
    names, vertices = Names(lp.problem.instance), [vertex.client for vertex in dag.vertices]

    def frame(text: str, line: int, done: int, asked: Question | None, u: int | None) -> Frame:
        count = sum(cluster.representative in vertices for cluster in clusters[:done])
        road = panel(forests.draw_guarding, lp, clusters[:done], focus=u)
        tree = panel(forests.draw_growing, dag, count, [], focus=None)
        return Frame(text, [road, tree], line=line, question=asked)

    frames, text = [], "The LP has given each client its coverage. Each bar is a client's ball."
    for i, cluster in enumerate(clusters):
        u, *others = cluster.members
        free = sorted(v for later in clusters[i:] for v in later.members)
        frames.append(frame(text, 2 if i else 0, i, _who_is_next(lp, free, u), None))
        text = f"{names.client(u)} is the only one left, and is its own cluster."
        if len(free) > 1:
            turn = f"{names.client(u)} has coverage {share(lp.coverage[u])}, the highest left."
            frames.append(frame(turn, 0, i, _whom_it_claims(dag, free, cluster), u))
            text = f"{names.client(u)} claims {names.clients(others) if others else 'nobody'}."
            far = lp.problem.instance.client_distances(u)
            w = others[0] if others else min(set(free) - {u}, key=far.__getitem__)
            text += f" {_verdict(dag, u, w)}"
        if u not in vertices:
            text += f" The ball of {names.client(u)} is empty, so it gets no vertex."
    return [*frames, frame(text, 2, len(clusters), None, None)]


def _who_is_next(lp: alg.Relaxation, free: Sequence[int], u: int) -> Question | None:
    names, marks, cov = Names(lp.problem.instance), Marks(lp.problem.instance), lp.coverage
    reasons = {}
    for v in free:
        why = f"but someone unclaimed has {share(cov[u])}."
        if cov[v] == cov[u]:
            why = "the highest left." + f" So has {names.client(u)}; we go on by name." * (v != u)
        reasons[marks.client(v)] = f"{names.client(v)} has coverage {share(cov[v])}, {why}"
    right = [marks.client(v) for v in free if cov[v] == cov[u]]
    prompt = f"Who is the {'next' if len(free) < len(cov) else 'first'} representative?"
    return pick_one(prompt, reasons, right) if len(free) > 1 else None


def _whom_it_claims(dag: alg.ContactDAG, free: Sequence[int], cluster: alg.Cluster) -> Question:
    instance, (u, *others) = dag.relaxation.problem.instance, cluster.members
    names, marks = Names(instance), Marks(instance)
    return pick_all(
        f"Whom else does {names.client(u)} claim? Pick them all, or nobody.",
        {marks.client(w): _verdict(dag, u, w) for w in free if w != u},
        [marks.client(w) for w in others],
        praise=f"Its cluster is {names.clients(cluster.members)}.",
    )


def _verdict(dag: alg.ContactDAG, u: int, w: int) -> str:
    """Both tests for this pair, with their numbers."""
    instance, alpha = dag.relaxation.problem.instance, dag.relaxation.alpha
    reach, r, name = dag.layering.rows[0].reach, instance.radii, Names(instance).client(w)
    large, small = number(r[u]), number(r[w])
    if not reach.admits(r[u], r[w]):
        return f"The guard protects {name}: {large} > 4 × {small}."
    far, limit = number(instance.client_distances(u)[w]), f"{large} + 2 × {small}"
    limit = limit if alpha == 1 else f"{number(alpha)} × ({limit})"
    if w in next(alg.filter_clusters(instance, alpha, [u, w], reach)).members:
        return f"{name} passes the guard, {large} ≤ 4 × {small}, and is near: {far} ≤ {limit}."
    return f"{name} is too far: {far} > {limit}."


def _adopting(dag: alg.ContactDAG) -> list[Frame]:
    names, clusters = Names(dag.relaxation.problem.instance), _clusters(dag)
    balls = {u: frozenset(ball) for u, ball in dag.graph().nodes("ball")}
    grown: dict[int, frozenset[int]] = {}
    arcs: list[tuple[int, int]] = []

    def frame(text: str, u: int | None, asked: Question | None) -> Frame:
        road = panel(forests.draw_guarding, dag.relaxation, clusters, focus=u, grown=dict(grown))
        tree = panel(forests.draw_growing, dag, len(balls), [*arcs], focus=u)
        return Frame(text, [road, tree], line=5 if grown else 3, question=asked)

    frames, text = [], f"Filter chose {names.clients(balls)}. Now we go through them backwards."
    for step in alg.adoptions(balls):
        u, name = step.vertex, names.client(step.vertex)
        asked = _whom_it_adopts(dag, step, grown, {v: a for a, v in arcs}) if grown else None
        frames.append(frame(f"{text} It is {name}'s turn.", u, asked))
        grown[u] = step.region
        arcs += [(u, arc.head) for arc in step.arcs]
        through = (f"{names.client(a.head)} through {names.site(a.witness)}" for a in step.arcs)
        text = f"{name} adopts {' and '.join(through) or 'nobody'},"
        text += f" so Z({name}) = {{{names.sites(sorted(step.region))}}}."
    trees = counted(len(balls) - len(arcs), "tree")
    return [*frames, frame(f"{text} The forest is complete, with {trees}.", None, None)]


def _whom_it_adopts(
    dag: alg.ContactDAG,
    step: alg.Adoption,
    grown: dict[int, frozenset[int]],
    parents: dict[int, int],
) -> Question:
    instance = dag.relaxation.problem.instance
    names, marks, name = Names(instance), Marks(instance), Names(instance).client(step.vertex)
    witnesses, reasons = {arc.head: arc.witness for arc in step.arcs}, {}
    for v in sorted(grown):
        own = names.client(v)
        why = f"Z({own}) = {{{names.sites(sorted(grown[v]))}}} has no site of {name}'s ball."
        if v in parents:
            why = f"{own} is no longer a root: {names.client(parents[v])} has adopted it."
        elif v in witnesses:
            why = (
                f"{own} is a root, and Z({own}) holds {names.site(witnesses[v])}, of {name}'s ball."
            )
        reasons[marks.client(v)] = why
    prompt = f"Whom does {name} adopt? Pick them all, or nobody."
    return pick_all(prompt, reasons, [marks.client(v) for v in witnesses])
