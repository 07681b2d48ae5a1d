"""Stories of chapters 05 and 06: from a flow to paths, and the whole rounding."""

from ... import algorithms as alg
from ..._text import number
from ...certificates import Prices
from ...methods import decide
from ...plots import dags, maps
from ...plots.style import share
from ...problem import Problem
from ..panels import panel
from ..reels import Frame, Story
from .outcomes import varied
from .words import Names

FLOW = (
    "for each facility f that the LP opens:",
    "  send x(f) down its path, skipping full vertices",
    "while some arc is fractional: find a cycle of them",
    "  push the way that loses no value, until one is whole",
    "read off the paths",
)
PIPELINE = (
    "solve the LP; if it falls short, refute α",
    "Filter each row by coverage; join what touches",
    "pack the most valuable disjoint paths",
    "open one center for each path",
)


def flowing(dag: alg.ContactDAG) -> Story:
    """The LP's solution poured into the DAG, and then rounded to paths."""
    names, parts = Names(dag.relaxation.problem.instance), list(alg.strands(dag))

    def frame(
        text: str, line: int, flow: alg.Flow, path: tuple[int, ...] = (), **there: object
    ) -> Frame:
        panels = [
            panel(maps.draw_contacts, dag, focus=path, **there),
            panel(dags.draw_flow, dag, flow, focus=path),
        ]
        totals = f"total flow {share(flow.total)}, worth {share(flow.value)}"
        return Frame(text, panels, ("", totals), line)

    flow = alg.flow_of(dag, [])
    frames = [
        frame(
            f"The LP covers {share(dag.relaxation.value)}. The flow must be worth as much.", 0, flow
        )
    ]
    for i, strand in enumerate(parts, start=1):
        flow, full = (
            alg.flow_of(dag, parts[:i]),
            set(dag.served_by(strand.facility)) - set(strand.path),
        )
        text = (
            f"{names.site(strand.facility)} sends {share(strand.amount)} along"
            f" {names.paths([strand.path])}."
        )
        text += f" It skips {names.clients(sorted(full))}, already full." if full else ""
        frames.append(frame(text, 1, flow, strand.path, witness=strand.facility))
    for after in alg.round_flow(dag, flow):
        amount = share(abs(after.pushed[0][1]))
        text = f"Push {amount} round a cycle: more on the solid orange arcs, less on the dashed."
        frames.append(
            frame(
                f"{text} The worth goes from {share(flow.value)} to {share(after.value)}.", 3, after
            )
        )
        flow = after
    paths = flow.paths()
    text = f"Every amount is whole: {names.paths(paths)}, worth {share(flow.value)}."
    whole = alg.Packing(paths, (), flow.value, "flow")
    frames.append(frame(text, 4, alg.Flow(flow.amounts, flow.value), packing=whole))
    return Story("from fractions to paths", frames, FLOW, widths=(1, 1.15))


def rounding(
    problem: Problem,
    *,
    alpha: float = 1.0,
    k: int | None = None,
    cover: float | None = None,
    method: str = "paper",
    base: float | None = None,
) -> Story:
    """The outlier algorithm at one guess, stage by stage."""
    problem, names = varied(problem, k, cover), Names(problem.instance)
    answer = decide(problem, alpha, method=method, base=base)
    if isinstance(answer, Prices):
        panels = [alg.coverage_lp(problem, alpha), answer]
        return Story("the outlier algorithm", [Frame(repr(answer), panels, line=0)], PIPELINE)
    if not isinstance(answer, alg.Rounding):
        raise ValueError(
            f"method {method!r} does not round an LP here; does problem allow outliers?"
        )
    dag, packing = answer.dag, answer.packing
    packed = panel(dags.draw_dag, dag, packing=packing)
    paths = f"The best packing is {names.paths(packing.paths)}, worth {number(packing.value)}."
    unopened = alg.Packing(packing.paths, (), packing.value, packing.by)
    frames = [
        Frame(
            repr(dag.relaxation),
            [dag.relaxation, panel(dags.draw_dag, dag, arcs=(), shown=())],
            line=0,
        ),
        Frame(
            f"{dag!r}. These rows earn the factor {number(answer.factor)}.",
            [panel(maps.draw_contacts, dag), dag],
            line=1,
        ),
        Frame(paths, [panel(maps.draw_contacts, dag, packing=unopened), packed], line=2),
        Frame(repr(answer), [answer, packed], line=3),
    ]
    return Story("the outlier algorithm", frames, PIPELINE)
