"""Writes the arguments of a call as an instance in JSON. The program reads and checks it."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from pathlib import Path

from ._program import OWN_FILE, InputError, run
from ._tables import Jobs, jobs_of
from ._values import encode, from_numpy, is_missing, plain, without_collections

INSTANCE = f"{OWN_FILE}instance.json"

SOLVE_KEYS = (
    "mode",
    "time_limit",
    "engine",
    "gap",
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
    jobs: Jobs
    unit: str
    flags: list[str]  # that change how it is read

    def file(self, with_own_columns: bool = False) -> dict[str, bytes]:
        entries, own_columns = self.jobs.entries, self.jobs.own_columns
        if with_own_columns and own_columns:
            extras = ({str(c): cell_of(row[c]) for c in own_columns if not is_missing(row.get(c))} for row in self.jobs.rows)
            entries = [{**entry, "extra": extra} for entry, extra in zip(entries, extras, strict=True)]
        return {INSTANCE: encode({**self.document, "jobs": entries})}

    @cached_property
    def rows(self) -> dict[str, dict[str, object]]:
        """The user's row of each job, by its name in a result."""
        return {str(entry["id"]).strip(): row for entry, row in zip(self.jobs.entries, self.jobs.rows, strict=True)}

    def own_id(self, name: str) -> str | int:
        """Returns a whole number for a job that the user knows by one, and otherwise its name."""
        own = from_numpy(self.rows.get(name, {}).get(self.jobs.id_column))
        return int(own) if isinstance(own, int) or (isinstance(own, float) and own.is_integer()) else name


def cell_of(value: object) -> object:
    """Returns a number as it is, and anything else as text."""
    value = from_numpy(value)
    return value if type(value) is int or (type(value) is float and isfinite(value)) else str(value)


@without_collections()
def instance_of(source: object, keywords: Mapping[str, object]) -> Instance:
    given = {key: value for key, value in keywords.items() if value is not None}
    flags = ["--allow-late"] if given.pop("allow_late", False) else []
    table = {key: given.pop(key) for key in TABLE_KEYS if key in given}
    options = {key: option(key, given.pop(key)) for key in SOLVE_KEYS if key in given}
    document, jobs = (
        read(Path(source).expanduser().absolute(), table, given) if isinstance(source, str | os.PathLike) else ({}, None)
    )
    unit = str(mapping_of((document | given).get("calendar")).get("unit", ""))
    document = {"name": "jobs"} | document | mapping_of(plain(given, unit))
    document["solve"] = mapping_of(document.get("solve")) | options
    return Instance(document, jobs or jobs_of(source, table, unit), unit, flags)


def mapping_of(value: object) -> dict[str, object]:
    return dict(value) if isinstance(value, Mapping) else {}


def option(key: str, value: object, unit: str = "") -> object:
    """Takes a number for a share, as `Result.gap` is."""
    value = plain(value, unit)
    return f"{round(100 * value, 10)}%" if key in ("gap", "stable") and isinstance(value, int | float) else value


def read(path: Path, table: Mapping[str, object], given: Mapping[str, object]) -> tuple[dict[str, object], Jobs]:
    """Has the program turn a file of any kind into an instance. Returns its jobs apart from the rest."""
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
    entries = document.pop("jobs")
    extras = [entry.pop("extra", {}) for entry in entries]
    rows = [extra | entry for extra, entry in zip(extras, entries, strict=True)]
    own_columns = list(dict.fromkeys(column for extra in extras for column in extra))
    return document, Jobs(entries, rows, "id", own_columns, {}, outcome.warnings)


def flag(key: str, value: object) -> str:
    value = plain(value, "")
    if isinstance(value, dict):
        value = ",".join(f"{name}={column}" for name, column in value.items())
    return f"--{key.replace('_', '-')}={value}"
