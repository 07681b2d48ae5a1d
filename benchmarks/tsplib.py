"""k-center on G. Reinelt's TSPLIB point sets, beside radii that are known."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import prioritylib as pl

from .timing import clocked, seconds_to_check


def quality(folder: Path) -> Iterator[str]:
    """One run for each row of the folder's ``radii.csv`` (instance, k, radius)."""
    for row in csv.DictReader((folder / "radii.csv").read_text().splitlines()):
        body = (folder / f"{row['instance']}.tsp").read_text().split("NODE_COORD_SECTION")[1]
        points = np.array(body.replace("EOF", "").split(), float).reshape(-1, 3)[:, 1:]
        instance, rule = pl.Instance.from_points(points), pl.Cardinality(int(row["k"]))
        seconds, plan = clocked(pl.solve, instance, rule, progress=False)
        yield (
            f"{row['instance']}, {rule}: {plan.dilation / float(row['radius']):.3f} × known,"
            f" gap {plan.dilation / plan.lower_bound:.3f}, {seconds:.1f} s,"
            f" checked in {seconds_to_check(plan):.2f} s"
        )
