"""Numbers as people spell them: with a decimal point or comma, and thousands set apart."""

import re
from collections.abc import Sequence

import numpy as np

from .._arguments import Floats

TYPED = "\u2060"  # unseen; it marks a number from Excel or JSON, whose point is beyond doubt
MISSING = r"|na|n/a|#n/a|<na>|nan|null|none|\\n|-|–|—"
TYPOGRAPHY = str.maketrans(
    {"−": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "°": "", "∞": "inf"}
    | dict(zip("０１２３４５６７８９．－", "0123456789.-", strict=True))
)


def _spelling(mark: str, grouping: str) -> str:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{grouping} '’][0-9]{{3}})+|[0-9]+)"
    decimal = rf"[+-]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:e[+-]?[0-9]+)?"
    return rf"{decimal}|inf|infinity|{TYPED}-?[0-9]+\.[0-9]+(?:e[+-][0-9]+)?"


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def typed(value: float) -> str:
    text = repr(value).removesuffix(".0")
    return TYPED * ("." in text) + text


def lines(cells: Sequence[str]) -> str:
    """Cells as the lines of one text, which is far quicker to search than one cell at a time."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        text = "\n".join(cell.replace("\n", "?") for cell in cells)
    return text.translate(TYPOGRAPHY).lower()


def first_misfit(text: str, mark: str, missing: bool = True) -> int | None:
    """The first line that is no number under this decimal mark."""
    found = re.search(f"(?m)^(?!(?:{SPELLINGS[mark]}{f'|{MISSING}' * missing})$)", text)
    return text.count("\n", 0, found.start()) if found else None


def marks_that_fit(text: str) -> set[str]:
    return {mark for mark in SPELLINGS if first_misfit(text, mark) is None}


def is_number(cell: str) -> bool:
    return any(first_misfit(lines([cell]), mark, missing=False) is None for mark in SPELLINGS)


def telling_mark(text: str, is_angle: bool = False) -> str | None:
    """The mark of the first number that can be read in one way only. No angle has thousands."""
    point, comma = (f"(?:{spelling})$" for spelling in SPELLINGS.values())
    either = f"(?m)^(?:(?={point})(?!{comma})()|(?={comma})(?!{point}))"
    if is_angle:
        either = r"(?m)^[+-]?\d+(?:\.()|,)\d+$"
    found = re.search(either, text) if "." in text or "," in text else None
    return None if found is None else "," if found[1] is None else "."


def first_with(text: str, sign: str) -> int | None:
    """The first line that holds this sign, typed numbers aside."""
    found = re.search(rf"(?m)^[^{TYPED}\n]*?[{sign}]", text) if sign in text else None
    return text.count("\n", 0, found.start()) if found else None


def parse(text: str, mark: str) -> Floats:
    """Lines that fit the mark, with NaN for the missing ones."""
    text = re.sub(rf"{TYPED}(-?[0-9]+)\.", rf"\1{mark}", text)
    text = re.sub(f"(?m)^(?:{MISSING})$", "nan", text)
    plain = str.maketrans(dict.fromkeys(".,'’ ", "") | {mark: "."})
    return np.array(text.translate(plain).split("\n"), dtype=float)
