"""Writes the arguments of a call as an instance in JSON. The program reads and checks it."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from math import isfinite
from numbers import Real
from pathlib import Path

from ._program import OWN_FILE, InputError, Problem, run
from ._values import encode, id_text, is_missing, plain, rows_of, without_collections

INSTANCE = f"{OWN_FILE}instance.json"

JOB_KEYS = ("id", "p", "q", "alpha", "beta", "release", "deadline", "late_cost", "after", "m1_start", "m2_start")
SOLVE_KEYS = (
    "mode",
    "time_limit",
    "engine",
    "gap",
    "stable",
    "workers",
    "seed",
    "memory_limit",
    "encoding",
    "plain_model",
    "cold",
    "method",
)
TABLE_KEYS = ("columns", "sheet", "decimal", "constraints", "alpha", "beta")


@dataclass(frozen=True)
class Instance:
    """What a result is of. It is a copy, so later changes to a file or a frame do not reach it."""

    document: dict[str, object]  # without the jobs
    jobs: list[dict[str, object]]  # as the program reads them
    rows: list[dict[str, object]]  # as the user gave them
    id_column: str
    own_columns: list[str]
    unit: str
    flags: list[str]  # that change how it is read
    notes: list[str]

    def file(self, with_own_columns: bool = False) -> dict[str, bytes]:
        jobs = self.jobs
        if with_own_columns and self.own_columns:
            extras = ({str(key): cell_of(row.get(key)) for key in self.own_columns} for row in self.rows)
            jobs = [{**job, "extra": plain(extra, self.unit)} for job, extra in zip(jobs, extras, strict=True)]
        return {INSTANCE: encode({**self.document, "jobs": jobs})}

    def positions(self) -> dict[str, int]:
        """Returns the position of each job, by its name in a result."""
        return {str(job["id"]).strip(): i for i, job in enumerate(self.jobs)}


def cell_of(value: object) -> object:
    return value if is_missing(value) or isinstance(value, Real) else str(value)


@without_collections()
def instance_of(jobs: object, keywords: Mapping[str, object]) -> Instance:
    given = {key: value for key, value in keywords.items() if value is not None}
    flags = ["--allow-late"] if given.pop("allow_late", False) else []
    table = {key: given.pop(key) for key in TABLE_KEYS if key in given}
    options = {key: given.pop(key) for key in SOLVE_KEYS if key in given}
    if isinstance(jobs, str | os.PathLike):
        document, rows, notes = read(Path(jobs).expanduser().absolute(), table, given)
        table = {}
    else:
        document, rows, notes = {}, rows_of(jobs), []
    document.update(given)
    unit = str(mapping_of(document.get("calendar")).get("unit", ""))
    document = mapping_of(plain(document, unit))
    document.setdefault("name", "jobs")
    document["solve"] = mapping_of(document.get("solve")) | {key: option(key, value) for key, value in options.items()}

    column_of = {key: key for key in JOB_KEYS} | {key: str(name) for key, name in mapping_of(table.get("columns")).items()}
    present = dict.fromkeys(chain.from_iterable(rows))
    for key, column in column_of.items():
        if column != key and column not in present and rows:
            remedy = f"choose one of {', '.join(map(str, present))}"
            raise InputError(Problem(f"there is no column {column!r} for {key}; {remedy}", field=key, remedy=remedy))
    used = [(key, column) for key, column in column_of.items() if column in present]
    fixed = {key: plain(table[key], unit) for key in ("alpha", "beta") if key in table}
    own_columns = [column for column in present if column not in column_of.values()]
    read_jobs = [job_of(row, used, unit) | fixed for row in rows]
    for i, job in enumerate(read_jobs):
        if "id" not in job:
            job["id"] = rows[i][column_of["id"]] = f"J{i + 1}"
    if own_columns and not notes:
        notes = [f"columns not used: {', '.join(map(repr, own_columns))}"]
    return Instance(document, read_jobs, rows, column_of["id"], own_columns, unit, flags, notes)


def mapping_of(value: object) -> dict[str, object]:
    return dict(value) if isinstance(value, Mapping) else {}


def option(key: str, value: object) -> object:
    """Takes a number for a share, as `Result.gap` is."""
    value = plain(value, "")
    return f"{100 * value:.10f}%" if key in ("gap", "stable") and isinstance(value, int | float) else value


def job_of(row: Mapping[str, object], columns: list[tuple[str, str]], unit: str) -> dict[str, object]:
    job: dict[str, object] = {}
    for key, column in columns:
        value = row.get(column)
        is_plain = type(value) in (int, str) or (type(value) is float and isfinite(value))  # as most are
        if not is_plain and (value := plain(value, unit)) is None:
            continue
        if key == "id":
            job[key] = id_text(value)
        elif key == "after":
            job[key] = [id_text(other) for other in (value if isinstance(value, list) else [value]) if other != ""]
        else:
            job[key] = value
    return job


def read(
    path: Path, table: Mapping[str, object], given: Mapping[str, object]
) -> tuple[dict[str, object], list[dict[str, object]], list[str]]:
    """Has the program turn a file of any kind into an instance. Returns that, its jobs as rows, and the notes on it."""
    command = ["export", "--as=project"]
    flags = [flag(key, value) for key, value in table.items()]
    if "initial_resource" in given:
        flags.append(flag("initial_resource", given["initial_resource"]))
    try:
        outcome = run([*command, str(path), *flags], {}, ["json"])
    except InputError:
        if "calendar" not in given or path.suffix == ".toml":
            raise
        # A table's dates can be read only beside the calendar.
        config = {key: given.get(key) for key in ("initial_resource", "calendar", "labels")}
        config.update(table, name=path.stem, jobs_file=str(path))
        outcome = run([*command, INSTANCE], {INSTANCE: encode(plain(config, "day"))}, ["json"])
    document = json.loads(outcome.files["json"])
    rows = [job.pop("extra", {}) | job for job in document.pop("jobs")]
    return document, rows, outcome.warnings


def flag(key: str, value: object, unit: str = "") -> str:
    value = plain(value, unit)
    if isinstance(value, dict):
        value = ",".join(f"{name}={column}" for name, column in value.items())
    return f"--{key.replace('_', '-')}={value}"
