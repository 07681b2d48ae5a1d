"""Stories of chapter 08: cuts, and the tree DP."""

from ... import algorithms as alg
from ..._text import counted, number
from ...certificates import Prices
from ...constraints import Knapsack
from ...methods import decide
from ...plots import charts, dags, maps
from ...problem import Problem
from ..panels import panel
from ..reels import Frame, Story
from .words import Names

TREE_DP = (
    "for each vertex u, children first:",
    "  stop at u: pay for its cheapest site, win λ(u)",
    "  or combine the children's menus, and add λ(u)",
    "  keep the options that no other beats",
    "combine the roots' menus; take the best",
)
CUTS = (
    "solve the LP with the cuts so far",
    "if it falls short, refute α",
    "Filter by coverage, connect, and pack",
    "if the packing is worth m, open its centers",
    "if not, add Σ λ(u) cov(u) ≤ its value; repeat",
)


def tabulating(dag: alg.ContactDAG) -> Story:
    """The tree DP, menu by menu."""
    problem, forest = dag.relaxation.problem, dag.graph()
    if not isinstance(knapsack := problem.constraint, Knapsack):
        raise ValueError(f"dag must come from a problem with a knapsack, not {knapsack}")
    names, menus = Names(problem.instance), list(alg.menus(forest, knapsack))
    best, frames = menus[-1].options[-1], []
    for menu in menus:
        stairs = panel(
            charts.draw_menu, menu, problem.instance.client_labels, knapsack.budget, best.value
        )
        options = counted(len(menu.options) - 1, "option")
        if (u := menu.vertex) is None:
            text = (
                f"The whole forest has {options}."
                f" The best ends paths at {names.clients(best.sinks)},"
            )
            text += f" costs {number(best.weight)} and is worth {number(best.value)}."
            graph = panel(dags.draw_dag, dag, packing=alg.pack_forest(forest, knapsack))
            frames.append(Frame(text, [graph, stairs], ("", "the menu of the forest"), 4))
            continue
        price, children = knapsack.weights[forest.nodes[u]["ball"]].min(), list(forest[u])
        text = (
            f"Stopping at {names.client(u)} costs {number(price)} and wins"
            f" {number(forest.nodes[u]['value'])}."
        )
        text += (
            f" Going on to {names.clients(children)} wins that for free. Left: {options}."
            if children
            else ""
        )
        titles = ("", f"the menu of {names.client(u)}")
        frames.append(
            Frame(
                text, [panel(dags.draw_dag, dag, focus=[u]), stairs], titles, 2 if children else 1
            )
        )
    return Story("the tree DP", frames, TREE_DP)


def cutting(problem: Problem, *, alpha: float = 1.0, method: str = "paper") -> Story:
    """Round-or-cut, round by round."""
    outcome, labels = decide(problem, alpha, method=method), problem.instance.client_labels
    cuts = [cut for cut in getattr(outcome, "cuts", ()) if isinstance(cut, alg.FailedRound)]
    last = alg.coverage_lp(problem, alpha, cuts)
    values = [*(cut.dag.relaxation.value for cut in cuts), last.value]

    def frame(text: str, line: int, there: object, lp: alg.Relaxation, done: int) -> Frame:
        bars = panel(charts.draw_bars, labels, lp.coverage, y="cov")
        titles = ("", f"with {counted(done, 'cut')}: {number(values[done])}")
        return Frame(text, [there, bars], titles, line)

    frames = []
    for i, cut in enumerate(cuts):
        lp, claimed = cut.dag.relaxation, float(cut.values @ cut.dag.relaxation.coverage)
        frames.append(frame(repr(lp), 0, problem, lp, i))
        text = f"The best packing is worth only {number(cut.limit)}. So every allowed set obeys"
        text += f" {cut!r}, where the LP has {number(claimed)}."
        frames.append(
            frame(text, 4, panel(maps.draw_contacts, cut.dag, packing=cut.packing), lp, i)
        )
    refuted = isinstance(outcome, Prices)
    frames.append(
        frame(repr(outcome), 1 if refuted else 3, problem if refuted else outcome, last, len(cuts))
    )
    return Story("round or cut", frames, CUTS, widths=(2, 1))
