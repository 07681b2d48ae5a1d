"""Checks at the boundary. Each names the argument, and copies what it keeps."""

import inspect
import math
import numbers
import warnings
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Positions = Iterable[int] | Indices

BLOCK_ENTRIES = 500_000  # distances held at once where a whole table is not needed

Scalar = TypeVar("Scalar", bound=np.generic)


def warn(message: str) -> None:
    """A warning that points at the caller's own line, however deep it arises."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def frozen(array: NDArray[Scalar]) -> NDArray[Scalar]:
    array.flags.writeable = False
    return array


def blocks(rows: Indices, width: int) -> Iterator[Indices]:
    """``rows`` in runs so short that a table of ``width`` columns stays small."""
    step = max(1, BLOCK_ENTRIES // max(width, 1))
    return (rows[start : start + step] for start in range(0, max(len(rows), 1), step))


def as_floats(
    name: str, values: ArrayLike, *, negative: bool = False, infinite: bool = False
) -> Floats:
    """A read-only copy of ``values``. NaN is never allowed; the flags allow more."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex numbers have no order")
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be real numbers, in rows of one length: {error}") from None
    faults = {
        "must not be NaN": np.isnan(array),
        "must not be negative": (array < 0) & (not negative),
        "must be finite": np.isinf(array) & (not infinite),
    }
    for rule, broken in faults.items():
        if broken.any():
            where = np.argwhere(broken)[0].tolist()
            entry = f"{name}{where}" if where else "it"
            raise ValueError(f"{name} {rule}, but {entry} is {array[tuple(where)]}")
    return frozen(array)


def as_matrix(name: str, values: ArrayLike) -> Floats:
    matrix = as_floats(name, values, infinite=True)
    if matrix.ndim != 2 or not matrix.size:
        raise ValueError(f"{name} must be a table with rows and columns, not shape {matrix.shape}")
    return matrix


def one_each(name: str, values: ArrayLike, count: int, of: str = "client") -> Floats:
    """One non-negative number for each of ``count`` things; a single number serves for all."""
    array = as_floats(name, values)
    if array.ndim == 0:
        return frozen(np.full(count, array))
    if array.shape != (count,):
        raise ValueError(f"{name} must hold one number per {of} ({count}), not shape {array.shape}")
    return array


def as_number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    if not 0 <= float(value) < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {value}")
    return float(value)


def as_count(name: str, value: Any) -> int:
    if not as_number(name, value).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value}")
    return int(value)


def as_indices(name: str, values: Positions, count: int) -> Indices:
    """Positions in a list of ``count`` things."""
    if not isinstance(values, Iterable):
        raise ValueError(f"{name} must be a sequence of positions, not {values!r}")
    array = np.array(values if isinstance(values, np.ndarray) else list(values))
    if array.dtype == bool:
        raise ValueError(f"{name} must be positions, not a boolean mask; see numpy.flatnonzero")
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a flat sequence of integer positions")
    if array.size and not 0 <= array.min() <= array.max() < count:
        outside = array[(array < 0) | (array >= count)][0]
        raise ValueError(f"{name} must lie between 0 and {count - 1}, but holds {outside}")
    return array.astype(np.intp, copy=False)


def as_labels(
    name: str, values: Iterable[Hashable] | None, default: tuple[Hashable, ...]
) -> tuple[Hashable, ...]:
    labels = default if values is None else tuple(values)
    if len(labels) != len(default):
        raise ValueError(f"{name} must hold {len(default)} labels, not {len(labels)}")
    return labels


def require(name: str, value: object, kind: type, example: str) -> None:
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be something like {example}, not {type(value).__name__}")
