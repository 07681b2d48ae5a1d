"""Columns in their roles: which they are, their numbers, and their units."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arguments import Floats, Indices, Mask, warn
from .._headings import DEGREE, KILOMETRE, Unit, key, unit_of
from .._text import listed
from .numerals import is_number
from .sheets import Column, Sheet

Chosen = Mapping[str, Column]  # what the caller named, by role
Roles = dict[str, int]

NUMERIC = ("x", "y", "lat", "lon", "radius", "weight", "cost", "column")
ANGLES = {"lat": 90, "lon": 360}
TOTALS = ("total", "totals", "grandtotal", "sum")


def find_roles(sheet: Sheet, chosen: Chosen) -> Roles:
    roles = {role: sheet.find(role, column) for role, column in chosen.items()}
    taken: dict[int, str] = {}
    for role, column in roles.items():
        if role != "name" and taken.setdefault(column, role) != role:
            raise ValueError(f"{taken[column]} and {role} must be different columns")
        if sheet.has_header and chosen[role] == column and is_number(sheet.header[column]):
            raise ValueError(
                f"the header holds the number {sheet.header[column]}; pass header=False"
            )
    return roles


def numbers(sheet: Sheet, roles: Roles, mark: str = "") -> dict[str, Floats]:
    """The numbers of each role that has some, within its range. A missing cost is NaN."""
    roles = {role: column for role, column in roles.items() if role in NUMERIC}
    angles = [column for role, column in roles.items() if role in ANGLES]
    mark = mark or sheet.decimal_mark(list(roles.values()), angles)
    values = {role: sheet.numbers([c], mark, role == "cost")[:, 0] for role, c in roles.items()}
    refuse_total(sheet, list(values.values()))
    for role, array in values.items():
        faults: dict[str, Mask] = {"must be finite": np.isinf(array) & (role != "cost")}
        if role in ANGLES:
            array *= scale(sheet, roles[role], DEGREE) if known_unit(sheet, roles[role]) else 1
            faults[f"is beyond ±{ANGLES[role]} degrees"] = np.abs(array) > ANGLES[role]
        elif role not in ("x", "y"):
            faults["must not be negative"] = array < 0
        for complaint, broken in faults.items():
            if broken.any():
                raise sheet.error(int(broken.argmax()), roles[role], complaint)
    return values


def column_values(sheet: Sheet, column: int, as_numbers: bool, per: int | None) -> list[Any]:
    if as_numbers:
        values: Any = numbers(sheet, {"column": column})["column"]
    else:
        names, rows = sheet.distinct(column)
        values = np.array(names, dtype=object)[rows]
    if per is not None:
        values = one_per(sheet.distinct(per)[1], values, sheet, column, sheet.header[per])
    return list(values.tolist())


def one_per(keys: Indices, values: Any, sheet: Sheet, column: int, what: str) -> Any:
    """The value for each distinct key, in the keys' order. Rows that repeat a key must agree."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    earlier = values[first][group]
    differs = (values != earlier) & ((values == values) | (earlier == earlier))  # NaN is missing
    if differs.any():
        i = int(differs.argmax())
        rival = sheet.where(first[group[i]])
        raise sheet.error(i, column, f"contradicts {rival}, which is for the same {what}")
    return values[first]


def known_unit(sheet: Sheet, column: int) -> Unit | None:
    unit = unit_of(sheet.header[column])
    return unit if unit and unit.is_known else None


def scale(sheet: Sheet, column: int, into: Unit | None) -> float:
    """What turns this column into the unit of the distances, if they have one."""
    heading = sheet.header[column]
    if (unit := unit_of(heading)) is None:
        return 1.0
    if into is None:
        warn(f"{heading!r} was taken to be in the unit of the distances, whose heading names none")
        return 1.0
    if unit.kind != into.kind:
        wanted = {KILOMETRE: "kilometres", DEGREE: "degrees"}.get(into, f"a unit of {into.kind}")
        raise ValueError(
            f"the column {heading!r} cannot be turned into {wanted}; convert it, and correct its"
            " heading"
        )
    return unit.size / into.size


def radii(sheet: Sheet, roles: Roles, values: Mapping[str, Floats], unit: Unit | None) -> Any:
    """In the unit of the distances. Without a column they are 1, but never in silence."""
    if "radius" in roles:
        return values["radius"] * scale(sheet, roles["radius"], unit)
    unused = [
        repr(heading) if sheet.has_header else f"position {column}"
        for column, heading in enumerate(sheet.header)
        if column not in roles.values()
        and not re.fullmatch(r"(f|object)?id|unnamed0|z", key(heading))
        and (heading or column)  # pandas and R number the rows under no heading
        and (sheet.is_numeric(column) or "radius" in key(heading) or known_unit(sheet, column))
    ]
    if unused:
        warn(
            f"every radius is 1, and the numbers under {listed(unused)} were not used; if those"
            " are radii, pass radius="
        )
    return 1.0


def refuse_total(sheet: Sheet, columns: list[Floats]) -> None:
    """A last row of sums would pass for a far-off point. A place may still be called Total."""
    last = len(sheet.cells) - 1
    named = [i for i, cell in enumerate(sheet.cells[last]) if key(cell) in TOTALS]
    sums = (x[-1] and np.isclose(x[-1], np.nansum(x[:-1]), rtol=1e-3) for x in columns)
    if last > 1 and named and any(sums):
        raise sheet.error(last, named[0], "adds up the rows above it; delete that row")
