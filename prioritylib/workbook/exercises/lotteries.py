"""The exercises of chapter 10."""

from typing import Any

import numpy as np

from ... import data
from ..._text import number
from .verdicts import (
    Case,
    Judge,
    coordinates,
    equals,
    need,
    numbers_in,
    on_cases,
    small_instance,
)


def achieved_case(rng: np.random.Generator, size: int) -> Case:
    instance = small_instance(rng, size)
    sets = [sorted(rng.permutation(size)[: rng.integers(1, 3)].tolist()) for _ in range(2)]
    chances, serves = [0.25, 0.75], [instance.balls(1.0)[:, s].sum(axis=1) for s in sets]

    def verify(result: Any) -> None:
        for v, chance in enumerate(numbers_in(result, size)):
            tickets = [i for i in range(2) if serves[i][v]]
            truth = sum(chances[i] for i in tickets)
            said = f"Client {v} is served by the tickets {[sets[i] for i in tickets]}"
            need(abs(chance - truth) < 1e-9, f"{said}, so its chance is {truth:g}, not {chance:g}.")

    told = f"{coordinates(instance)} The tickets {sets} have chances {chances}, and α = 1."
    return Case((instance, [*map(list, sets)], [*chances], 1.0), verify, instance, told)


def refute_one_center(answer: Any) -> str:
    demands = data.archipelago()
    weights = numbers_in(answer, demands.instance.n_clients)
    need(
        np.isfinite(weights).all() and weights.min() >= 0,
        "Weights must be finite, and not negative.",
    )
    loads, owed = weights @ demands.instance.balls(1.0), weights @ demands.probabilities
    best = demands.instance.facility_labels[loads.argmax()]
    told = (
        f"A lottery must serve {number(owed)} on average; the best ticket, {best},"
        f" serves {number(loads.max())}."
    )
    need(loads.max() < owed - 1e-9, f"{told} That is no contradiction.", demands.instance)
    return told


JUDGES: dict[str, Judge] = {
    "10.1": equals(
        lambda: 2 / 5,
        "Add up all five chances. How large can that sum be?",
        "The chances add up to at most k.",
    ),
    "10.2": on_cases(achieved_case),
    "10.3": refute_one_center,
}
