"""Turns the values of Python, NumPy and pandas into those of JSON. It needs neither library."""

import gc
import json
from collections.abc import Generator, Iterable, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from math import isfinite
from numbers import Integral, Real
from typing import TYPE_CHECKING, TypeGuard

from ._program import refusal

if TYPE_CHECKING:
    from pandas import DataFrame, Series

DAY = timedelta(days=1)
HOUR = timedelta(hours=1)

# How long a unit of the calendar is. Without a calendar, durations are in seconds.
UNITS = {
    "": timedelta(seconds=1),
    "minute": timedelta(minutes=1),
    "hour": HOUR,
    "working-hour": HOUR,
    "day": DAY,
    "working-day": DAY,
    "week": 7 * DAY,
}


def is_missing(value: object) -> bool:
    """Knows None, NaN, and NaT and NA of pandas."""
    if type(value).__name__ == "NAType":
        return True
    return value is None or (isinstance(value, Real | Decimal | date | timedelta) and value != value)


def from_numpy(value: object) -> object:
    """Returns Python's own value for one of NumPy, and any other as it is."""
    if type(value).__module__ != "numpy":
        return value
    kind = str(getattr(value, "dtype", ""))
    if kind in ("float32", "float16") and isinstance(value, Real):
        return float(str(value))  # as it is shown, without the digits that widening would add
    if kind.endswith("64[ns]") and hasattr(value, "astype"):
        value = value.astype(kind.replace("ns", "us"))  # Python has no nanoseconds
    return value.tolist() if hasattr(value, "tolist") else value


def id_text(value: object) -> str:
    """Writes 7.0 as 7, since pandas makes floats of whole numbers in a column with a gap."""
    if type(value) in (str, int):
        return str(value)
    value = from_numpy(value)
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def rounded(number: float) -> float | str:
    """Keeps 9 decimal places of a float that was computed, such as 1 / 3, and all of one that was typed.

    The program would keep as many as fit that instance, and a plan would then not fit the next.
    """
    if not isfinite(number):
        return str(number)
    return round(number, 9) + 0.0 if len(repr(number)) > 15 else number  # + 0.0 takes the sign off a zero


def plain(value: object, unit: str) -> object:
    """Returns a value as JSON can hold it, or None if it is missing. Durations are counted in the calendar's unit."""
    if type(value) is float and value == value:  # as most are
        return rounded(value)
    value = from_numpy(value)
    if is_missing(value):
        return None
    if isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return rounded(float(value))
    if isinstance(value, timedelta):
        return rounded(value / UNITS[unit]) if unit in UNITS else str(value)
    if isinstance(value, datetime) and value.time() == time() and UNITS.get(unit, DAY) >= DAY:
        return value.date().isoformat()  # pandas has no other way to hold a day
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): entry for key, item in value.items() if (entry := plain(item, unit)) is not None}
    if hasattr(value, "columns"):
        return plain(rows_of(value), unit)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(item, unit) for item in value]
    return str(value)  # which the program then refuses, with its place


def is_pandas(table: object) -> "TypeGuard[DataFrame]":
    return hasattr(table, "columns") and hasattr(table, "iloc")


def rows_of(table: object, index_as: str | None = None) -> list[dict[str, object]]:
    """Copies the rows of a list of dicts, or of a frame of pandas, Polars or Arrow."""
    if is_pandas(table):
        columns = columns_of(table, index_as)
        return [dict(zip(columns, cells, strict=False)) for cells in zip(*columns.values(), strict=True)]
    if to_rows := getattr(table, "to_dicts", None) or getattr(table, "to_pylist", None):
        table = to_rows()
    if isinstance(table, Iterable) and not isinstance(table, Mapping):
        rows = list(table)
        if all(isinstance(row, dict | Mapping) for row in rows):
            return [dict(row) for row in rows]
    raise refusal(f"this {type(table).__name__} is no table", None, "give a path, a list of dicts or a DataFrame")


def columns_of(frame: "DataFrame", index_as: str | None) -> dict[str, list[object]]:
    """Each level of the index that has a name is a column. An index of unique values also fills a missing column index_as."""
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise refusal(f"the column {twice!r} comes twice", str(twice), "drop or rename one")
    columns = {name: cells_of(frame[name]) for name in frame.columns}
    for level, name in enumerate(frame.index.names):
        if name is not None:
            columns.setdefault(str(name), frame.index.get_level_values(level).tolist())
    if index_as and frame.index.nlevels == 1 and frame.index.is_unique:
        columns.setdefault(index_as, frame.index.tolist())
    return columns


def cells_of(column: "Series") -> list[object]:
    """A narrow float keeps its type, to be read as it is shown."""
    dtype = getattr(column.dtype, "numpy_dtype", column.dtype)
    return list(column.to_numpy(dtype, na_value=float("nan"))) if dtype in ("float32", "float16") else column.tolist()


def encode(document: object) -> bytes:
    """Puts each job after the first on a new line, so that the line in a message is the job's row."""
    return json.dumps(document, separators=(",", ":"), check_circular=False).encode().replace(b'},{"id":', b'},\n{"id":')


@contextmanager
def without_collections() -> Generator[None]:
    """Holds off the garbage collector, which would double the time to build a few objects for each of many jobs."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
