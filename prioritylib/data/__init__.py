"""Worked examples, extreme cases, generators, airports, and CSV files."""

from .examples import (
    archipelago,
    clinics,
    decoy,
    districts,
    estates,
    three_islands,
    valley,
    villages,
)
from .extremes import (
    barred_witness,
    chain,
    knapsack_gap,
    rival_islands,
    ruler,
    served_twice,
    shared_middle,
    tight_three,
    two_parents,
)
from .generators import scattered, towns
from .us_airports import airport_states, airports

__all__ = [
    "airport_states",
    "airports",
    "archipelago",
    "barred_witness",
    "chain",
    "clinics",
    "decoy",
    "districts",
    "estates",
    "knapsack_gap",
    "rival_islands",
    "ruler",
    "scattered",
    "served_twice",
    "shared_middle",
    "three_islands",
    "tight_three",
    "towns",
    "two_parents",
    "valley",
    "villages",
]
