"""The story of chapter 02: a center for each ball."""

from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes

from ... import algorithms as alg
from ..._text import counted
from ...constraints import Matroid
from ...plots import maps
from ...plots.canvas import Map
from ...problem import Problem
from ..reels import Frame, Story
from .words import Names

SEATING = (
    "for each representative's ball, in turn:",
    "  look for a shortest chain: open a site in it,",
    "    close a center in the way, re-seat that ball…",
    "  if there is one, make all of its swaps",
    "  if not, the balls reached are the proof",
)


def seating(problem: Problem, *, alpha: float = 1.0) -> Story:
    """Matroid intersection on the balls of Filter's representatives, one swap at a time."""
    instance, matroid, names = problem.instance, problem.constraint, Names(problem.instance)
    if not isinstance(matroid, Matroid):
        raise ValueError(f"problem must have a matroid, not {matroid}")
    reps = [c.representative for c in alg.filter_clusters(instance, alpha, alg.by_radius(instance))]
    balls = [alg.nearest_first(instance, alpha, u) for u in reps]
    owner = {int(f): u for u, ball in zip(reps, balls, strict=True) for f in ball}

    def draw(ax: Axes, centers: Sequence[int], chain: Sequence[int], lit: Sequence[int]) -> None:
        canvas = Map(instance, ax)
        canvas.places()
        canvas.balls(reps, alpha)
        canvas.balls(lit, alpha, "ball in focus")
        canvas.clients(reps, "representative")
        canvas.facilities(centers, "center")
        canvas.lines([canvas.layout.facilities[list(chain)]] if chain[1:] else [], "this step")
        canvas.facilities(chain[-1:], "in focus")
        canvas.labels(site_notes=maps.constraint_notes(matroid))

    def frame(
        text: str, line: int, centers: Sequence[int], chain: Sequence[int], lit: Sequence[int]
    ) -> Frame:
        return Frame(text, [partial(draw, centers=centers, chain=chain, lit=lit)], line=line)

    frames = [
        frame(
            f"Filter chose {names.clients(reps)}. Each needs a center in its ball.", 0, (), (), ()
        )
    ]
    centers: tuple[int, ...] = ()
    for u, choice in zip(reps, alg.seat_balls(balls, matroid), strict=False):
        for i in range(0, len(choice.chain), 2):
            f, blocker = choice.chain[i], choice.chain[i + 1 : i + 2]
            text = f"For the ball of {names.client(owner[f])}, try {names.site(f)}. "
            if blocker:
                other = names.client(owner[blocker[0]])
                text += f"It can open if {names.sites(blocker)} closes, which unseats {other}."
            else:
                text += "Nothing is in its way, so the chain ends here."
            frames.append(frame(text, 2 if blocker else 1, centers, choice.chain[: i + 2], [u]))
        centers, stuck = choice.centers, [reps[i] for i in choice.stuck]
        if stuck:
            text = f"No chain helps {names.client(u)}. The balls of {names.clients(stuck)} need"
            text += f" {counted(len(stuck), 'center')}, and only {len(stuck) - 1} may open in them."
            frames.append(frame(text, 4, centers, (), stuck))
        else:
            text = f"Now {names.sites(centers)} serve {names.clients(reps[: len(centers)])}."
            frames.append(frame(f"The swaps are made. {text}", 3, centers, (), ()))
    return Story("a center for each ball", frames, SEATING)
