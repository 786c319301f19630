"""The answers of the program. Their fields are named as its keys in JSON, which docs/formats.md explains."""

import json
import os
from base64 import b64encode
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date, datetime, timedelta
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar

from ._instance import Instance
from ._program import refusal, without_own_file
from ._tables import DATE_COLUMNS, PIECE_COLUMNS, TIME_COLUMNS
from ._values import without_collections

if TYPE_CHECKING:
    from _typeshed import DataclassInstance
    from pandas import DataFrame

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Record = TypeVar("Record", bound="DataclassInstance")


def date_of(text: str | None) -> date | None:
    if not text:
        return None
    if ":" not in text:
        return date.fromisoformat(text)
    minute, seconds = text[:16], text[17:]  # Python 3.10 reads only 3 or 6 decimal places
    return datetime.fromisoformat(minute) + timedelta(seconds=round(float(seconds or 0), 3))


def record(kind: type[Record], keys: Mapping[str, Any], **others: object) -> Record:
    """Fills a dataclass from the program's JSON. A key that does not apply gives None."""
    values = {f.name: date_of(keys.get(f.name)) if f.name.endswith("_date") else keys.get(f.name) for f in fields(kind)}
    return kind(**values | others)


def frame_of(rows: list[dict[str, object]]) -> "DataFrame":
    import pandas

    frame = pandas.DataFrame(rows)
    for column in frame.columns:
        if column in ("makespan_date", *DATE_COLUMNS):
            frame[column] = pandas.to_datetime(frame[column])
    return frame


@dataclass(frozen=True)
class Answer:
    notes: list[str] = field(repr=False)
    _json: bytes = field(repr=False, compare=False)
    _render: Callable[[str], bytes] = field(repr=False, compare=False)
    _formats: ClassVar[tuple[str, ...]] = ("json", "csv", "xlsx", "svg", "html")

    def to_dict(self) -> dict[str, Any]:
        """Returns every key of the program's answer."""
        return dict(json.loads(self._json))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file, in the format that its extension names."""
        extension = Path(path).suffix.lower().lstrip(".")
        if extension not in self._formats:
            raise refusal(f"{os.fspath(path)} names no format", None, f"end it with one of .{', .'.join(self._formats)}")
        Path(path).expanduser().write_bytes(self._json if extension == "json" else self._render(extension))

    def _repr_html_(self) -> str:
        """Is what a notebook shows. As an image or a frame, the chart keeps its styles to itself."""
        if "svg" in self._formats:
            chart = f'<img alt="chart" src="data:image/svg+xml;base64,{b64encode(self._render("svg")).decode()}">'
        else:
            page = escape(self._render("html").decode())
            chart = f'<iframe sandbox="allow-scripts" width="100%" height="600" srcdoc="{page}"></iframe>'
        text = "\n".join([repr(self), *self.notes])
        return f"<pre>{escape(text)}</pre>{chart}"


@dataclass(slots=True)
class ScheduledJob:
    """One job in a schedule. `m1` and `m2` are the pieces (start, end) of its operations: one each, without preemption."""

    id: str | int
    m1: list[tuple[float, float]]
    m2: list[tuple[float, float]]
    m1_crew: int | None = None
    m2_crew: int | None = None
    late_by: float | None = None
    m1_start_date: date | None = None
    m1_end_date: date | None = None
    m2_start_date: date | None = None
    m2_end_date: date | None = None

    @property
    def m1_start(self) -> float:
        return self.m1[0][0]

    @property
    def m1_end(self) -> float:
        return self.m1[-1][1]

    @property
    def m2_start(self) -> float:
        return self.m2[0][0]

    @property
    def m2_end(self) -> float:
        return self.m2[-1][1]

    def _times(self) -> dict[str, object]:
        """Returns its columns in a frame."""
        optional = {c: value for c in ("m1_crew", "m2_crew", "late_by", *DATE_COLUMNS) if (value := getattr(self, c)) is not None}
        return {c: getattr(self, c) for c in TIME_COLUMNS} | optional

    def _pieces(self) -> dict[str, object]:
        return dict(zip(PIECE_COLUMNS, (self.m1, self.m2), strict=True))


@dataclass(frozen=True)
class Conflict:
    """Why there is no schedule. `extra_resource` more in the pool would settle it, if that is known."""

    message: str
    constraints: list[dict[str, str | int]]
    extra_resource: float | None


@dataclass(frozen=True)
class Result(Answer):
    """A schedule, in order of start, and a bound. The schedule is empty if the status is infeasible or unknown."""

    status: Status
    makespan: float | None
    lower_bound: float | None
    gap: float | None
    stopped_by: str
    mode: str = field(repr=False)
    seconds: float = field(repr=False)
    initial_resource: float = field(repr=False)
    minimum_resource: float | None = field(repr=False)
    makespan_date: date | None = field(repr=False)
    late_cost: float | None = field(repr=False)
    late_cost_lower_bound: float | None = field(repr=False)
    movement: float | None = field(repr=False)
    conflict: Conflict | None = field(repr=False)
    _entries: list[dict[str, Any]] = field(repr=False)  # of the schedule, in JSON
    _instance: Instance = field(repr=False, compare=False)

    @cached_property
    def schedule(self) -> list[ScheduledJob]:
        with without_collections():
            return [scheduled(entry, self._instance.own_id(entry["id"])) for entry in self._entries]

    def to_frame(self) -> "DataFrame":
        """Returns a row for each job, in order of start: its own columns, and its times. It needs pandas."""
        jobs = self._instance.jobs
        if not self._entries:
            return frame_of([]).reindex(
                columns=list({**(jobs.rows[0] if jobs.rows else {"id": ""}), **dict.fromkeys(TIME_COLUMNS)})
            )
        times = [job._times() | job._pieces() if self.mode == "preemptive" else job._times() for job in self.schedule]
        frame = frame_of([self._instance.rows[entry["id"]] | own for entry, own in zip(self._entries, times, strict=True)])
        return frame.astype({column: dtype for column, dtype in jobs.dtypes.items() if column not in times[0]})


def scheduled(entry: Mapping[str, Any], own_id: str | int) -> ScheduledJob:
    job = ScheduledJob(
        own_id,
        list(map(tuple, entry["m1"])),
        list(map(tuple, entry["m2"])),
        entry.get("m1_crew"),
        entry.get("m2_crew"),
        entry.get("late_by"),
    )
    if "m1_dates" in entry:
        job.m1_start_date, job.m1_end_date = date_of(entry["m1_dates"][0][0]), date_of(entry["m1_dates"][-1][1])
        job.m2_start_date, job.m2_end_date = date_of(entry["m2_dates"][0][0]), date_of(entry["m2_dates"][-1][1])
    return job


@without_collections()
def result_of(content: bytes, instance: Instance, render: Callable[[str], bytes]) -> Result:
    keys = json.loads(content)
    own = {"conflict": conflict_of(keys), "_entries": keys.get("schedule") or [], "_instance": instance}
    return record(Result, keys, **common(keys, content, instance, render), **own)


def common(keys: Mapping[str, Any], content: bytes, instance: Instance, render: Callable[[str], bytes]) -> dict[str, object]:
    notes = [*instance.jobs.notes, *map(without_own_file, keys.get("notes", []))]
    return {"notes": notes, "_json": content, "_render": render}


def conflict_of(keys: Mapping[str, Any]) -> Conflict | None:
    if "conflict_message" in keys:
        return Conflict(keys["conflict_message"], keys.get("conflict") or [], keys.get("conflict_extra_resource"))
    if shortage := keys.get("shortage"):
        return Conflict(f"The pool is too small by {shortage['shortfall']}.", [], shortage["shortfall"])
    if keys["status"] == "infeasible" and "deadline" in keys:
        return Conflict("No pool meets the deadline.", [], None)
    return None


@dataclass(frozen=True)
class Fault:
    """One rule that a schedule breaks."""

    rule: str
    job: str | int | None
    machine: int | None
    time: float | None
    amount: float | None
    message: str


@dataclass(frozen=True)
class Verdict(Answer):
    """Whether a schedule is valid. That is None if a result has no schedule, and its claim could not be checked."""

    valid: bool | None
    makespan: float | None
    late_cost: float | None
    faults: list[Fault]
    _formats = ("json", "svg", "html")

    def __bool__(self) -> bool:
        return self.valid is True


@dataclass(frozen=True)
class Point:
    """A size of the pool at which the makespan drops."""

    initial_resource: float
    makespan: float
    lower_bound: float
    status: Status
    makespan_date: date | None


@dataclass(frozen=True)
class Curve(Answer):
    """The makespan against the size of the pool."""

    status: Status
    stopped_by: str
    points: list[Point] = field(repr=False)
    conflict: Conflict | None = field(repr=False)

    def to_frame(self) -> "DataFrame":
        """Returns a row for each point. It needs pandas."""
        return frame_of([{key: value for key, value in vars(point).items() if value is not None} for point in self.points])


@dataclass(frozen=True)
class Wait:
    """One operation of the chain that holds up the end, and what it waited for."""

    id: str | int
    machine: int
    start: float
    end: float
    waits_for: str
    other: str | int | None


@dataclass(frozen=True)
class WhatIf:
    """A change that was tried. Its gain is certain if no schedule without it could be as good."""

    change: str
    gain: str
    initial_resource: float
    makespan: float | None
    lower_bound: float | None
    late_cost: float | None
    certain: bool


@dataclass(frozen=True)
class Explanation(Answer):
    """Why a plan takes so long, and the changes that help, the best first."""

    status: Status
    makespan: float | None
    lower_bound: float | None
    chain: list[Wait] = field(repr=False)
    what_if: list[WhatIf] = field(repr=False)
    conflict: Conflict | None = field(repr=False)
    _formats = ("json", "html")
