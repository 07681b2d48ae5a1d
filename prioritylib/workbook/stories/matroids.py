"""Stories of chapter 07: path packing under a matroid."""

from itertools import pairwise

from ... import algorithms as alg
from ..._text import number
from ...constraints import Matroid
from ...plots import dags, maps
from ..panels import panel
from ..reels import Frame, Story
from .words import Names

AUGMENT = (
    "start with no paths",
    "find the walk from s to t that wins the most,",
    "  by the fewest arcs; it may undo arcs or swap sites",
    "if it wins anything, apply it and repeat",
    "return the paths and their facilities",
)


def augmenting(dag: alg.ContactDAG) -> Story:
    """Matroid path packing, walk by walk and arc by arc."""
    problem, graph = dag.relaxation.problem, dag.graph()
    if not isinstance(problem.constraint, Matroid):
        raise ValueError(f"dag must come from a problem with a matroid, not {problem.constraint}")
    names, packing = Names(problem.instance), alg.Packing((), (), 0.0, "augmenting paths")

    def frame(text: str, line: int, walk: tuple[tuple[int, str], ...] = ()) -> Frame:
        there = panel(maps.draw_contacts, dag, packing=packing)
        return Frame(text, [there, panel(dags.draw_network, dag, packing, walk=walk)], line=line)

    frames = [
        frame(
            "Each path must end at a site in its last ball,"
            " and the sites must be allowed together.",
            0,
        )
    ]
    for step in alg.augmentations(graph, problem.constraint):
        first = step.walk[0][0]
        frames.append(frame(f"The best walk enters at {names.client(first)}.", 1, step.walk[:2]))
        for i, (here, there) in enumerate(pairwise(step.walk), start=2):
            if text := _arc_in_words(here, there, names):
                frames.append(frame(text, 1 if here[1] == "out" else 2, step.walk[:i]))
        gain, packing = step.packing.value - packing.value, step.packing
        text = (
            f"That wins {number(gain)}. Now {names.paths(packing.paths)} end at"
            f" {names.sites(packing.centers)}."
        )
        frames.append(frame(text, 3))
    frames.append(
        frame(f"No walk wins anything more. The best packing is worth {number(packing.value)}.", 4)
    )
    return Story("augmenting paths", frames, AUGMENT, widths=(1, 1.15))


def _arc_in_words(here: tuple[int, str], there: tuple[int, str], names: Names) -> str:
    a, b = ((names.site if kind == "facility" else names.client)(x) for x, kind in (here, there))
    return {
        ("out", "in"): f"It follows the arc {a}→{b}."
        if here[0] != there[0]
        else f"It gives up {a}.",
        ("out", "facility"): f"It ends a path at the site {b}, in the ball of {a}.",
        ("facility", "facility"): f"Exchange: {a} may open if {b} closes.",
        (
            "facility",
            "out",
        ): f"The path that ended at {a} is cut loose at {b}, and needs a new end.",
        ("in", "out"): f"It undoes the arc {b}→{a}." if here[0] != there[0] else "",
    }[here[1], there[1]]
