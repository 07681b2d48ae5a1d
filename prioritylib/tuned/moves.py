"""What a search needs to know of a constraint, in bulk."""

import numpy as np
from scipy import sparse

from .._arguments import Floats, Indices
from ..constraints import Constraint
from ..matroids import OracleMatroid

TRIFLE = 1e-9  # in place of a cost or a limit of 0


def most_candidates(constraint: Constraint) -> int:
    """How many facilities one step looks at. Each costs an oracle a call per center."""
    return 2 if isinstance(constraint, OracleMatroid) else 32


def purses(constraint: Constraint, n_facilities: int) -> tuple[Indices, Floats]:
    """For each facility, the count, quota or budget that pays for it, and what share of that."""
    rows, limits = constraint.inequalities(n_facilities)
    entries = sparse.coo_array(rows)
    purse, cost = np.zeros(n_facilities, np.intp), np.zeros(n_facilities)
    purse[entries.col], cost[entries.col] = entries.row, entries.data
    return purse, (cost / (limits[purse] + TRIFLE)).clip(min=TRIFLE)
