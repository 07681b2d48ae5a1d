"""The examples of chapters 08 and 12. They lie along one road, so a distance is a subtraction."""

from ..constraints import Knapsack
from ..groups import GroupProblem
from ..instance import Instance
from ..problem import Problem


def coast() -> Problem:
    """Eight clients and six sites with costs, for chapter 08. Their guarded forest is three deep.

    Examples
    --------
    >>> coast()
    Problem: serve 4 of 8 with a budget of 5
    Instance: 8 clients, 6 facilities, radii from 2 to 40
    """
    instance = Instance.from_points(
        [12, 25, 42, 65, 74, 96, 100, 105],
        [11, 40, 5, 2, 9, 5, 3, 8],
        facilities=[15, 44, 64, 66, 81, 99],
        labels="ABCDEFGH",
        facility_labels="PQRSTU",
    )
    return Problem(instance, Knapsack([3, 2, 3, 4, 1, 4], budget=5), cover=4)


def riverside() -> GroupProblem:
    """Five farms and five mills, for chapter 12. At α = 1 each of its LPs has one optimum.

    Examples
    --------
    >>> riverside()
    Problem: serve 3 of 5 in group farm, 4 of 5 in group mill with k = 2
    Instance: 10 clients, 6 facilities, radii from 2 to 11
    """
    instance = Instance.from_points(
        [3, 19, 21, 22, 29, 31, 32, 38, 46, 47],
        [3, 2, 6, 5, 6, 2, 11, 10, 3, 3],
        facilities=[2, 18, 26, 30, 42, 46],
        labels="ABCDEFGHIJ",
        facility_labels="PQRSTU",
    )
    groups = ["farm" if name in set("ABFGH") else "mill" for name in instance.client_labels]
    return GroupProblem(instance, 2, groups, {"farm": 3, "mill": 4})
