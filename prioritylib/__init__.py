"""Priority k-Center and its outlier versions, with a proved bound on every answer.

>>> import prioritylib as pl
>>> towns = pl.Instance.from_points([0, 3, 10, 11], radii=[1, 3, 2, 1], labels="ABCD")
>>> pl.solve(towns, pl.Cardinality(2), method="paper")
Solution by 'paper' with k = 2
  centers      A, D
  served       4 of 4 clients
  dilation     1
  lower bound  1
  guarantee    dilation ≤ 2 × lower bound
"""

from . import algorithms, data
from .algorithms import neighborhood_centers, neighborhood_radii
from .certificates import Certificate, DisjointBalls, Exhaustion, Prices
from .colorful import colorful
from .constraints import Cardinality, Knapsack
from .data.reading import read_column, read_costs, read_matrix, read_points
from .data.writing import write_assignment, write_points
from .demands import Demands, Lottery, NoLottery, Tickets
from .errors import Infeasible, Interrupted, SolverError
from .experiments import sweep
from .groups import GroupProblem, GroupSolution
from .instance import Instance
from .lottery import decide_lottery, lottery
from .matroids import GraphicMatroid, LinearMatroid, OracleMatroid, PartitionMatroid
from .methods import decide, methods_for
from .problem import Problem
from .results import Answer, Solution
from .solve import solve

__all__ = [
    "Answer",
    "Cardinality",
    "Certificate",
    "Demands",
    "DisjointBalls",
    "Exhaustion",
    "GraphicMatroid",
    "GroupProblem",
    "GroupSolution",
    "Infeasible",
    "Instance",
    "Interrupted",
    "Knapsack",
    "LinearMatroid",
    "Lottery",
    "NoLottery",
    "OracleMatroid",
    "PartitionMatroid",
    "Prices",
    "Problem",
    "Solution",
    "SolverError",
    "Tickets",
    "algorithms",
    "colorful",
    "data",
    "decide",
    "decide_lottery",
    "lottery",
    "methods_for",
    "neighborhood_centers",
    "neighborhood_radii",
    "read_column",
    "read_costs",
    "read_matrix",
    "read_points",
    "solve",
    "sweep",
    "write_assignment",
    "write_points",
]
