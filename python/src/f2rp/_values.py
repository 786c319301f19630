"""Turns the values of Python, NumPy and pandas into those of JSON. It needs neither library."""

import gc
import json
from collections.abc import Generator, Iterable, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Integral, Real

from ._program import InputError, Problem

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


def plain(value: object, unit: str) -> object:
    """Returns a value as JSON can hold it, or None if it is missing. Durations are counted in the calendar's unit."""
    value = from_numpy(value)
    if is_missing(value):
        return None
    if isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value) if abs(float(value)) < float("inf") else str(value)
    if isinstance(value, timedelta):
        return value / UNITS[unit] if unit in UNITS else str(value)
    if isinstance(value, datetime) and value.time() == time() and UNITS.get(unit, DAY) >= DAY:
        return value.date().isoformat()  # pandas has no other way to hold a day
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): entry for key, item in value.items() if (entry := plain(item, unit)) is not None}
    if is_frame(value):
        return plain(rows_of(value), unit)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(item, unit) for item in value]
    return str(value)  # which the program then refuses, with its place


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_dict")


def rows_of(table: object) -> list[dict[str, object]]:
    """Copies the rows of a DataFrame or a list of dicts. An index with a name is a column, and one of text the id."""
    if hasattr(table, "columns") and hasattr(table, "index") and hasattr(table, "items"):
        # float32 keeps its type, to be read as it is shown.
        columns = {name: list(cells.values) if cells.dtype == "float32" else cells.tolist() for name, cells in table.items()}
        if table.index.name is not None or (table.index.inferred_type == "string" and "id" not in columns):
            columns.setdefault(table.index.name or "id", table.index.tolist())
        return [dict(zip(columns, cells, strict=False)) for cells in zip(*columns.values(), strict=True)]
    if isinstance(table, Iterable) and not isinstance(table, Mapping):
        rows = list(table)
        if all(isinstance(row, dict | Mapping) for row in rows):
            return [dict(row) for row in rows]
    remedy = "give a path, a list of dicts or a DataFrame"
    raise InputError(Problem(f"this {type(table).__name__} is no table; {remedy}", remedy=remedy))


def encode(document: object) -> bytes:
    return json.dumps(document, separators=(",", ":"), check_circular=False).encode()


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
