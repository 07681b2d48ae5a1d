"""Fresh instances to work by hand: whole coordinates, room for every label, and no close call."""

import string
from collections.abc import Iterator, Sequence

import numpy as np

from .. import algorithms as alg
from .._arguments import Floats, Indices, Mask
from ..instance import Instance

FIELD = (19, 10)  # the shape of a stepper's map
APART = 2.2  # between any two places
CLEAR = 0.25  # between a rim and whatever it could be taken to touch
SITES = "PQRSTUVW"


def dealt(
    seed: int,
    clients: int,
    radii: Sequence[float],
    sites: int = 0,
    field: tuple[int, int] = FIELD,
) -> Iterator[Instance]:
    """Instances without end, for a dealer to take the first that is worth working.

    At α = 1 no two balls nearly touch, and no site is nearly on a rim.
    """
    rng = np.random.default_rng(seed)
    while True:
        places, sizes = np.zeros((0, 2)), np.zeros(0)
        for size in [*rng.choice(radii, clients), *[0] * sites]:
            options = np.argwhere(np.ones(field, bool))
            options = options[_is_clear(options, size, places, sizes)]
            if not len(options):
                break
            odds = np.ones(len(options)) if size else _usefulness(options, places, sizes)
            place = rng.choice(options, p=odds / odds.sum())
            places, sizes = np.r_[places, [place]], np.r_[sizes, size]
        else:
            homes, plots = np.argsort(places[:clients, 0]), places[clients:]
            yield Instance.from_points(
                places[homes],
                sizes[homes],
                facilities=plots[np.argsort(plots[:, 0])] if sites else None,
                labels=string.ascii_uppercase[:clients],
                facility_labels=SITES[:sites] or None,
            )


def _is_clear(options: Indices, size: float, places: Floats, sizes: Floats) -> Mask:
    far = np.linalg.norm(options[:, None] - places, axis=2)
    return np.asarray(((far >= APART) & (abs(far - size - sizes) >= CLEAR)).all(axis=1))


def _usefulness(options: Indices, places: Floats, sizes: Floats) -> Floats:
    """A site is drawn to balls, and most of all to those that hold no site yet."""
    inside = np.linalg.norm(options[:, None] - places, axis=2) <= sizes
    has_site = (np.linalg.norm(places[sizes == 0, None] - places, axis=2) <= sizes).any(axis=0)
    return np.asarray(3.0 ** (inside @ np.where(has_site, 1, 3)))


def for_filter(seed: int) -> Instance:
    """Three or four clusters, and a client that two representatives reach."""
    for instance in dealt(seed, 8, (1, 1.5, 2, 2.5, 3, 4)):
        clusters = list(alg.filter_clusters(instance, 1.0, alg.by_radius(instance)))
        chosen, r = [cluster.representative for cluster in clusters], instance.radii
        reached = instance.distances(chosen) <= r[chosen, None] + r
        if len(chosen) in (3, 4) and reached.sum(axis=0).max() > 1:
            return instance
    raise AssertionError("the deals never end")
