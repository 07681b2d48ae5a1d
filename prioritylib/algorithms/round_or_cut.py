"""Round-or-cut (after Chakrabarty and Negahbani): a failed rounding is a new inequality."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._arguments import frozen
from .._text import Printable, number
from ..certificates import Prices
from ..problem import Problem
from ..results import Outcome
from .contact_dag import ContactDAG, contact_dag
from .contact_forest import contact_forest, forest_rows, is_forest
from .coverage_lp import Relaxation, coverage_lp
from .coverage_model import Cut
from .cut_prices import CutPrices  # stored results look for it here
from .direct_packing import pack_directly
from .guard import guarded_rows
from .guarded_forest import guarded_forest
from .keyed_knapsack import pack_by_keys
from .laminar_forest import laminar_forest, laminar_rows
from .layering import Layering, radius_rows
from .outliers import Rounding, too_close_to_call, wins_enough
from .packing import Packing
from .tree_knapsack import knapsack_of, pack_forest


@dataclass(frozen=True)
class Scheme:
    """A way to round. Its packer must match what any allowed set serves among the vertices."""

    layering: Layering
    connect: Callable[[Relaxation, Layering], ContactDAG]
    pack: Callable[[ContactDAG], Packing]


@dataclass(frozen=True, eq=False, repr=False)
class FailedRound(Cut, Printable):
    """The cut ``sum of λ(v) cov(v) <= packing.value``, with the rounding that fell short."""

    dag: ContactDAG
    packing: Packing

    def is_among(self, cuts: Sequence[Cut]) -> bool:
        return any(np.array_equal(self.values, c.values) and c.limit <= self.limit for c in cuts)

    def __repr__(self) -> str:
        labels = self.dag.relaxation.problem.instance.client_labels
        terms = [f"{number(self.values[v])} cov({labels[v]})" for v in np.flatnonzero(self.values)]
        return f"{' + '.join(terms[:6] + ['…'] * (len(terms) > 6))} ≤ {number(self.limit)}"


def round_or_cut(problem: Problem, alpha: float, scheme: Scheme) -> Outcome:
    """Serve enough within ``scheme.layering.factor * alpha``, or prove ``alpha`` impossible.

    Each round costs an LP and a packing. Their number is finite, but only the ellipsoid method
    bounds it by a polynomial.

    Examples
    --------
    >>> from prioritylib import data
    >>> problem = data.knapsack_gap()
    >>> proof = round_or_cut(problem, 1.0, forest_scheme(problem))
    >>> proof.check(), proof.cuts[0].limit
    (True, 3.0)
    """
    cuts: list[Cut] = []
    while True:
        relaxation = coverage_lp(problem, alpha, cuts)
        if refutation := refute(relaxation, cuts):
            return refutation
        outcome = round_once(relaxation, scheme, cuts)
        if isinstance(outcome, Rounding):
            return outcome
        if outcome.is_among(cuts):  # the LP obeys it only up to rounding
            return too_close_to_call(problem, alpha, scheme.layering.factor)
        cuts.append(outcome)


def round_once(
    relaxation: Relaxation, scheme: Scheme, cuts: Sequence[Cut] = ()
) -> Rounding | FailedRound:
    """The separation oracle: an answer, or a valid cut that this coverage breaks.

    Examples
    --------
    >>> from prioritylib import data
    >>> problem = data.knapsack_gap()
    >>> round_once(coverage_lp(problem, 1.0), forest_scheme(problem)).limit
    3.0
    """
    problem, alpha = relaxation.problem, relaxation.alpha
    dag = scheme.connect(relaxation, scheme.layering)
    packing = scheme.pack(dag)
    if wins_enough(dag, packing):
        centers = tuple(sorted(set(packing.centers)))
        return Rounding(problem, alpha, centers, scheme.layering.factor, dag, packing, tuple(cuts))
    values = np.zeros(problem.instance.n_clients)
    for vertex in (*dag.vertices, *dag.stranded):
        values[vertex.client] = vertex.value
    return FailedRound(frozen(values), packing.value, dag, packing)


def refute(relaxation: Relaxation, cuts: Sequence[Cut]) -> Prices | None:
    """The LP's dual as a certificate, if it shows that too little can be served."""
    dual = relaxation.problem, relaxation.alpha, relaxation.prices
    proof = CutPrices(*dual, tuple(cuts), relaxation.multipliers) if cuts else Prices(*dual)
    return proof if proof._falls_short() else None


def forest_scheme(problem: Problem) -> Scheme:
    """The paper's, for a knapsack: factor 14. Exponential at worst, where it builds no forest.

    Examples
    --------
    >>> from prioritylib import data
    >>> forest_scheme(data.estates()).layering.factor
    4.9375
    """
    return Scheme(forest_rows(problem.instance), contact_forest, pack_by_tree_dp)


def laminar_scheme(problem: Problem) -> Scheme:
    """For a knapsack: factor 17, and in a metric always the tree DP.

    Examples
    --------
    >>> from prioritylib import data
    >>> laminar_scheme(data.estates()).layering.factor
    4.5
    """
    return Scheme(laminar_rows(problem.instance), laminar_forest, pack_by_tree_dp)


def guarded_scheme(problem: Problem, levels: int = 3, *, guard: float | None = None) -> Scheme:
    """For a knapsack: factor 14 for one level, and ``9 + 18 / 3**levels`` for more.

    Always a tree DP, with at most ``2**(levels - 1) + 1`` menus for each vertex. Its cuts are valid
    even where the distances are no metric. For ``guard``, see ``guarded_rows``.

    Examples
    --------
    >>> from prioritylib import data
    >>> guarded_scheme(data.estates()).layering.factor
    3.75
    """
    rows = guarded_rows(problem.instance, levels, guard=guard)
    return Scheme(rows, guarded_forest, partial(pack_by_keys, levels=int(levels)))


def direct_scheme(problem: Problem) -> Scheme:
    """For any constraint: a row per radius, factor 3, and exponential in the worst case.

    Examples
    --------
    >>> from prioritylib import data
    >>> direct_scheme(data.estates()).layering.factor
    3.0
    """
    rows = radius_rows(problem.instance, two_arms=False).rows
    return Scheme(Layering(problem.instance, rows, 3.0), contact_dag, pack_directly)


def pack_by_tree_dp(dag: ContactDAG) -> Packing:
    """The tree DP, or direct packing where some vertex has two parents."""
    knapsack = knapsack_of(dag)
    return pack_forest(dag.graph(), knapsack) if is_forest(dag) else pack_directly(dag)
