"""Copies the rows of a table of jobs or of a schedule, under the keys that the program knows."""

from collections.abc import Hashable, Iterable, Mapping, Sized
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import TYPE_CHECKING

from ._program import refusal
from ._values import id_text, is_pandas, plain, rows_of

if TYPE_CHECKING:
    from pandas._typing import Dtype

NEEDED_KEYS = ("p", "q", "alpha", "beta")
CONSTRAINT_KEYS = ("release", "deadline", "late_cost", "after", "m1_start", "m2_start")
TIME_COLUMNS = ("m1_start", "m1_end", "m2_start", "m2_end")
DATE_COLUMNS = tuple(f"{column}_date" for column in TIME_COLUMNS)
PIECE_COLUMNS = ("m1_pieces", "m2_pieces")


@dataclass(frozen=True)
class Jobs:
    entries: list[dict[str, object]]  # as the program reads them, each with its id first
    rows: list[dict[str, object]]  # as the user gave them
    id_column: str
    own_columns: list[str]
    dtypes: dict[Hashable, "Dtype"]  # of a frame of pandas
    notes: list[str]


def jobs_of(table: object, options: Mapping[str, object], unit: str) -> Jobs:
    """Takes the keywords columns, constraints, alpha and beta as options."""
    named = options.get("columns", {})
    keys = ("id", *NEEDED_KEYS, *CONSTRAINT_KEYS)
    if not isinstance(named, Mapping) or not named.keys() <= set(keys):
        raise refusal(f"columns is {named!r}", "columns", f"give a dict whose keys are among {', '.join(keys)}")
    column_of = {key: key for key in keys if key not in CONSTRAINT_KEYS or options.get("constraints", True)} | dict(named)
    rows = rows_of(table, index_as="id" if column_of["id"] == "id" else None)
    present = dict.fromkeys(chain.from_iterable(rows))
    same_for_all = {key: plain(options[key], unit) for key in ("alpha", "beta") if key in options}
    for key, column in column_of.items():
        is_needed = key in named or (key in NEEDED_KEYS and key not in same_for_all)
        if is_needed and rows and column not in present:
            remedy = f"name one of {', '.join(map(repr, present))} with columns={{{key!r}: ...}}"
            raise refusal(f"there is no column {column!r} for {key}", key, remedy)

    used = [(key, column) for key, column in column_of.items() if column in present]
    entries = [entry_of(row, used, unit) | same_for_all for row in rows]
    for i, entry in enumerate(entries):
        if "id" not in entry:
            rows[i][column_of["id"]] = name = f"J{i + 1}"
            entries[i] = {"id": name, **entry}
    own_columns = [column for column in present if column not in column_of.values()]
    notes = [f"columns not used: {', '.join(map(repr, own_columns))}"] if own_columns else []
    dtypes: dict[Hashable, Dtype] = {name: cells.dtype for name, cells in table.items()} if is_pandas(table) else {}
    dtypes.pop(column_of["id"], None)  # which may have got names
    return Jobs(entries, rows, column_of["id"], own_columns, dtypes, notes)


def entry_of(row: Mapping[str, object], columns: Iterable[tuple[str, str]], unit: str) -> dict[str, object]:
    entry: dict[str, object] = {}
    for key, column in columns:
        value = row.get(column)
        if type(value) not in (int, str) and (value := plain(value, unit)) is None:
            continue
        if key == "id":
            entry[key] = id_text(value)
        elif key == "after":
            others = value if isinstance(value, list) else [value]
            entry[key] = [id_text(other) for other in others if other not in ("", None)]
        else:
            entry[key] = value
    return entry


def schedule_of(table: object, id_column: str, unit: str, is_old_plan: bool) -> list[dict[str, object]]:
    """Returns a schedule as the program's table, which has a row for each piece."""
    rows = rows_of(table, index_as="id" if id_column == "id" else None)
    present = set(chain.from_iterable(rows))
    # The starts of an old plan keep their dates, whatever has become of the calendar.
    by_date = is_old_plan and "m1_start_date" in present and not any(map(has_pauses, rows))
    times = (*TIME_COLUMNS[::2], *DATE_COLUMNS[::2]) if by_date else TIME_COLUMNS
    columns = [("id", id_column if id_column in present else "id")]
    columns += [(key, key) for key in (*times, *PIECE_COLUMNS, "m1_crew", "m2_crew")]
    return [piece for row in rows for piece in pieces_of(entry_of(row, columns, unit))]


def has_pauses(row: Mapping[str, object]) -> bool:
    return any(isinstance(pieces := row.get(column), Sized) and len(pieces) > 1 for column in PIECE_COLUMNS)


def pieces_of(entry: dict[str, object]) -> list[dict[str, object]]:
    """Splits a job that has pauses into rows. One without them is told by its starts and ends."""
    is_split, m1, m2 = has_pauses(entry), entry.pop("m1_pieces", None), entry.pop("m2_pieces", None)
    if not (is_split and isinstance(m1, list) and isinstance(m2, list)):
        return [entry]
    pieces = zip_longest(m1, m2, fillvalue=("", ""))
    return [entry | dict(zip(TIME_COLUMNS, (*first, *second), strict=False)) for first, second in pieces]
