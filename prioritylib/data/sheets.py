"""The one table reader: from any format's rows to named columns of text or numbers."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from .._arguments import BLOCK_ENTRIES, Floats, Indices, blocks, warn
from .._headings import key, likely_for
from .._labels import plain, tidy
from .._text import listed
from . import numerals
from .decoding import File, read_bytes
from .formats import MOST, Grid, Row, StrayQuote, grids, require_size

Column = str | int  # a heading, or a position from 0

MOST_TITLE_ROWS = 50
MOST_BLANK_ROWS = 1000  # above the header
SAMPLE = 1000  # cells that tell what a column holds
FORMULA = re.compile(r"'*[=+\-@\t\r]")
TEXT = np.dtypes.StringDType()


@dataclass(frozen=True, eq=False)
class Sheet:
    """``cells`` are the non-blank rows under the header; they have ``row_numbers`` in the file."""

    header: list[str]
    cells: Any
    row_numbers: Indices
    widths: Indices  # of the rows as they were written
    grid: Grid
    has_header: bool
    decimal: str | None

    def find(self, role: str, chosen: Column) -> int:
        if not isinstance(chosen, str):
            if not 0 <= chosen < len(self.header):
                raise ValueError(f"{role} must be a position from 0 to {len(self.header) - 1}")
            return chosen
        found = self.only(role, called(chosen, self.header))
        if found is None:
            raise ValueError(f"{role}={chosen!r} is not among {listed(map(repr, self.header), 20)}")
        return found

    def only(self, role: str, found: Sequence[int]) -> int | None:
        if len(found) > 1:
            rivals = " and ".join(f"{i + 1} ({self.header[i]!r})" for i in found)
            raise ValueError(f"columns {rivals} could each be {role}; pass {role}=")
        return found[0] if found else None

    def where(self, i: int) -> str:
        return f"{self.grid.row_word} {self.row_numbers[i]}"

    def error(self, i: int, column: int, complaint: str) -> ValueError:
        cell = self.cells[i, column].removeprefix(numerals.TYPED)
        what = repr(cell[:40]) if cell else "the empty cell"
        heading = self.header[column]
        return ValueError(f"{self.where(i)}, column {column + 1} ({heading!r}): {what} {complaint}")

    def distinct(self, column: int) -> tuple[list[str], Indices]:
        """The names in a column, in order of appearance, and which of them each row has."""
        spellings: dict[str, int] = {}
        codes: list[int] = []
        for _, cells in self._blocks([column]):
            codes += [spellings.setdefault(cell, len(spellings)) for cell in cells]
            require_size(names=len(spellings))
        if "" in spellings:
            raise self.error(codes.index(spellings[""]), column, "must hold a name")
        found: dict[str, tuple[int, str]] = {}
        merged = [
            found.setdefault(tidy(name), (len(found), name))[0] for name in map(as_name, spellings)
        ]
        twins = Counter(name.casefold() for name in found).most_common(1)[0]
        if twins[1] > 1:
            names = listed(repr(name) for name in found if name.casefold() == twins[0])
            warn(f"{names} differ only in their capitals, and were taken as different names")
        return [name for _, name in found.values()], np.array(merged)[codes]

    def texts(self, column: int) -> list[str]:
        if (empty := self.cells[:, column] == "").any():
            raise self.error(int(empty.argmax()), column, "must hold a name")
        return [as_name(cell) for _, cells in self._blocks([column]) for cell in cells]

    def is_numeric(self, column: int) -> bool:
        """Do most of its cells start like a number?"""
        cells = self._sample(column).split("\n")
        starts = [
            re.match(rf"{numerals.TYPED}?[-+]?[.,]?\d[^-/:]*(e-\d+)?$", cell) for cell in cells
        ]
        return 2 * sum(map(bool, starts)) > sum(
            not re.fullmatch(numerals.MISSING, c) for c in cells
        )

    def numbers(self, columns: Sequence[int], mark: str, missing: bool = False) -> Floats:
        """A column for each of ``columns``. If ``missing``, an empty or NA cell is NaN."""
        parts = []
        for rows, text in self._lines(columns):
            if (at := numerals.first_misfit(text, mark, missing)) is not None:
                i, column = rows[at // len(columns)], columns[at % len(columns)]
                cell = numerals.lines([self.cells[i, column]])
                other = len(numerals.marks_that_fit(cell)) == 1
                note = f" with the decimal mark {mark!r}, as used elsewhere" * other
                raise self.error(i, column, f"is not a number{note}")
            parts.append(numerals.parse(text, mark).reshape(len(rows), -1))
        return np.concatenate(parts)

    def decimal_mark(self, columns: Sequence[int], angles: Sequence[int] = ()) -> str:
        """A file has one. Where ``columns`` leave it in doubt, its other numbers settle it."""
        if self.decimal:
            return self.decimal
        for some, is_angle in [(angles, True), (columns, False)]:
            for _, text in self._lines(some):
                if mark := numerals.telling_mark(text, is_angle):
                    return mark
        usual, unusual = ",." if self.grid.delimiter == ";" else ".,"
        doubt = {sign: self._first_with(columns, sign) for sign in ".,"}
        if not any(doubt.values()):
            return usual
        witnesses = self._witnesses()
        if len(witnesses) == 1:
            ((mark, column),) = witnesses.items()
            if mark != usual and column not in self._angles():
                warn(f"the decimal mark was taken to be {mark!r}, as in {self.header[column]!r}")
            return mark
        if cell := doubt[unusual] or (witnesses and doubt[usual]):
            raise self.error(*cell, "could be a decimal or thousands; pass decimal='.' or ','")
        return usual

    def _witnesses(self) -> dict[str, int]:
        """For each decimal mark that some column of numbers shows, that column."""
        found, angles = {}, self._angles()
        for column in range(len(self.header)):
            text = self._sample(column)
            mark = numerals.telling_mark(text, column in angles)
            if mark and mark in numerals.marks_that_fit(text):
                found[mark] = column
        return found

    def _angles(self) -> list[int]:
        return likely_for("lat", self.header) + likely_for("lon", self.header)

    def _first_with(self, columns: Sequence[int], sign: str) -> tuple[int, int] | None:
        for rows, text in self._lines(columns):
            at = numerals.first_with(text, sign)
            if at is not None and numerals.marks_that_fit(text.split("\n")[at]):
                return rows[at // len(columns)], columns[at % len(columns)]
        return None

    def _sample(self, column: int) -> str:
        cells = self.cells[:, column]
        return numerals.lines(cells[np.flatnonzero(cells != "")[:SAMPLE]].tolist())

    def _lines(self, columns: Sequence[int]) -> Iterator[tuple[Indices, str]]:
        return ((rows, numerals.lines(cells)) for rows, cells in self._blocks(columns))

    def _blocks(self, columns: Sequence[int]) -> Iterator[tuple[Indices, list[str]]]:
        for rows in blocks(np.arange(len(self.cells)), len(columns)) if columns else ():
            yield rows, self.cells[rows[0] : rows[-1] + 1, list(columns)].ravel().tolist()


@dataclass(frozen=True)
class Format:
    """What the caller said about a file. The rest is found from the file itself."""

    header: bool = True
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, *numerals.SPELLINGS):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if not isinstance(self.header, bool):
            raise ValueError(f"header must be True or False, not {self.header!r}")


class NoHeader(ValueError):
    """No row has the headings that were looked for."""


def read_sheet(
    file: File,
    form: Format,
    is_header: Callable[[list[str]], bool] | None = None,
    wanted: str = "",
    advice: str = "",
) -> Sheet:
    """The header is the first row to pass ``is_header``, or else the first of the full width."""
    options = grids(read_bytes(file), form.encoding, form.delimiter, form.sheet)
    heads = [(grid, _head(grid)) for grid in options]
    heads = [(grid, head) for grid, head in heads if head]
    if not heads:
        raise ValueError("the file is empty, or starts with a thousand blank rows")
    if is_header is None or not form.header:
        tables = [(grid, head) for grid, head in heads if _width(_widest_first(head)[1]) > 1]
        heads = [max(heads, key=_tidiness)] if options[0].delimiter else tables or heads
        found = [(grid, _widest_first(head) if form.header else (-1, [])) for grid, head in heads]
    else:
        passed = [(grid, [row for row in head if is_header(row[1])]) for grid, head in heads]
        found = [(grid, rows[0]) for grid, rows in passed if rows]
    if not found:
        seen = _widest_first(max(heads, key=_tidiness)[1])[1]
        has = listed((repr(cell[:40]) for cell in seen), 20)
        raise NoHeader(f"no row names the columns {wanted}, and the widest has {has}{advice}")
    grid, (number, header) = min(found, key=lambda each: 0 if each[0].sheet else each[1][0])
    if grid.sheet and len(found) > 1:
        others = listed(repr(other.sheet) for other, _ in found[1:])
        warn(f"the sheet {grid.sheet!r} was read, and not {others}; for another, pass sheet=")
    return _body(grid, number, header, form.decimal)


def called(name: str, header: Sequence[str]) -> list[int]:
    """The columns of this name: exactly, or else up to case, spaces and brackets."""
    for spelling in (str, lambda heading: tidy(heading).casefold(), key):
        if found := [i for i, h in enumerate(header) if spelling(h) == spelling(name) != ""]:
            return found
    return [i for i, heading in enumerate(header) if heading == name]


def guarded(label: object) -> str:
    """A spreadsheet would run ``=...`` as a formula. A leading apostrophe keeps it text."""
    return "'" * bool(FORMULA.match(str(label))) + str(label)


def as_name(cell: str) -> str:
    if cell.startswith("=") and (wrapped := re.fullmatch(r'="(\d+)"', cell)):
        return wrapped[1]  # how some programs keep leading zeros
    cell = cell.strip("\0")  # the padding of fixed-width exports
    name = cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell
    return name if name.isascii() else plain(name)


def _head(grid: Grid) -> list[Row]:
    """The first rows. A wrong delimiter may split a long cell past any limit, which is no error."""
    rows = (row for row in islice(grid.rows(), MOST_BLANK_ROWS) if _holds_data(*row))
    return list(islice(rows, MOST_TITLE_ROWS))


def _holds_data(number: int, cells: list[str]) -> bool:
    """Excel's hint at the delimiter and Markdown's fences hold none."""
    return any(cells) and not cells[0].startswith(("sep=", "```") if number == 1 else "```")


def _width(cells: list[str]) -> int:
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def _tidiness(option: tuple[Grid, list[Row]]) -> tuple[bool, int]:
    """A delimiter must split most rows. Then the rarer sign wins, as commas stand in cells too."""
    grid, head = option
    splits = [len(cells) > 1 and not isinstance(cells, StrayQuote) for _, cells in head]
    fits = 2 * sum(splits) > len(head) or all(splits[-2:])
    return fits, ",|;\t".find(grid.delimiter) if fits else sum(splits)


def _widest_first(head: list[Row]) -> Row:
    """Titles are narrower than their table. R writes a header that lacks only its corner."""
    full = max(_width(cells) for _, cells in head)
    at = next(i for i, (_, cells) in enumerate(head) if _width(cells) == full)
    (number, above), cells = head[at - 1], head[at][1]
    is_data = cells[0] and numerals.marks_that_fit(numerals.lines(cells[1:]))
    if at and is_data and len(above) == full - 1 > 1 and all(above):
        return number, ["", *above]
    return head[at]


def _body(grid: Grid, header_row: int, header: list[str], decimal: str | None) -> Sheet:
    """Cells move into arrays in batches, as a short one takes a quarter of the memory there."""
    width, batch, parts = len(header), list[str](), list[Any]()
    numbers, widths = list[int](), list[int]()
    for number, cells in _rows_under(grid, header_row, header):
        if len(batch) > BLOCK_ENTRIES or (len(cells) > width and any(cells[width:])):
            parts += [np.array(batch, TEXT).reshape(-1, width)] if batch else []
            width, batch = max(width, _width(cells)), []
            require_size(cells=len(numbers) * width)
        batch += cells if len(cells) == width else (cells + [""] * width)[:width]
        numbers.append(number)
        widths.append(len(cells))
    if not numbers:
        raise ValueError(f"there are no rows under the header in row {header_row}")
    parts.append(np.array(batch, TEXT).reshape(-1, width))
    table, end = np.zeros((len(numbers), width), TEXT), len(numbers)
    while parts:
        part = parts.pop()
        table[end - len(part) : end, : part.shape[1]] = part
        end -= len(part)
    names = [*map(as_name, header), *("" if header else str(i) for i in range(len(header), width))]
    return Sheet(names, table, np.array(numbers), np.array(widths), grid, bool(header), decimal)


def _rows_under(grid: Grid, header_row: int, header: list[str]) -> Iterator[Row]:
    """Those that hold data. In text, a cell too many shows that the others have shifted."""
    require_size(columns=len(header))
    room = _width(header) if grid.delimiter == "," else len(header)
    seen, first, strays, most_cells = 0, 0, [], MOST["cells"]
    for number, cells in grid.rows():
        seen += (count := len(cells)) or 1
        if seen > most_cells or count > room:
            require_size(cells=seen, columns=count)
        if type(cells) is StrayQuote and number >= header_row:
            if grid.delimiter != "\t":  # only files with tabs go without quoting
                raise ValueError(
                    f"row {number} has a quote that does not close its cell, or closes it rows"
                    ' later; delete it, or write it twice within a quoted cell: "a ""b"""'
                )
            strays.append(number)
        if number <= header_row or not _holds_data(number, cells):
            continue
        if count > room and grid.delimiter:
            if header and (extra := [i for i in range(room, count) if cells[i]]):
                raise ValueError(
                    f"row {number}, column {extra[0] + 1}: {cells[extra[0]][:40]!r} is under no"
                    f" heading; a cell that contains {grid.delimiter!r} needs quotes"
                )
            if not header and count != (first := first or count):
                raise ValueError(f"row {number} has {count} cells, but the first has {first}")
        yield number, cells
    if strays:
        warn(f"quotes that do not pair up were kept as text, in row {listed(strays, 3)}")
