"""Each story runs a real algorithm, and turns the states that it yields into a stepper's frames."""

from .arms import crossing
from .centers import opening
from .contacts import connecting, serving
from .ellipsoids import separating, shrinking
from .filters import filtering, searching
from .flows import flowing
from .groups import promising
from .guards import guarding
from .knapsacks import cutting, remembering, tabulating
from .lotteries import drawing, mixing, ticketing, weighing
from .matroids import augmenting, tightening
from .neighborhoods import sharing
from .outcomes import solving, stretching, walking
from .outliers import covering, greedy, pricing, relaxing
from .packing import collecting, rounding
from .reroutes import rerouting
from .suppliers import seating

__all__ = [
    "augmenting",
    "collecting",
    "connecting",
    "covering",
    "crossing",
    "cutting",
    "drawing",
    "filtering",
    "flowing",
    "greedy",
    "guarding",
    "mixing",
    "opening",
    "pricing",
    "promising",
    "relaxing",
    "remembering",
    "rerouting",
    "rounding",
    "searching",
    "seating",
    "separating",
    "serving",
    "sharing",
    "shrinking",
    "solving",
    "stretching",
    "tabulating",
    "ticketing",
    "tightening",
    "walking",
    "weighing",
]
