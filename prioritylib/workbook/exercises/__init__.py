"""Exercises that check themselves. Their questions, hints and solutions are in the chapters."""

from typing import Any

from . import groups, knapsacks, lotteries, matroids, outliers, paths, serving_all
from .verdicts import Verdict, verdict

PARTS = (serving_all, outliers, paths, matroids, knapsacks, lotteries, groups)
JUDGES = {number: judge for part in PARTS for number, judge in part.JUDGES.items()}


def check(exercise: str, answer: Any) -> Verdict:
    """Judge an answer as not attempted, crashed, wrong or right. Any valid answer is right.

    Examples
    --------
    >>> check("10.1", ...).status, check("10.1", 1).status
    ('not attempted', 'wrong')
    """
    if exercise not in JUDGES:
        raise ValueError(f'exercise must be a number in quotes, such as "1.2", not {exercise!r}')
    return verdict(JUDGES[exercise], answer)
