"""The four functions."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypedDict, overload

from ._instance import INSTANCE, Instance, flag, instance_of, option
from ._program import OWN_FILE, InputError, Progress, run
from ._results import (
    Curve,
    Explanation,
    Fault,
    Point,
    Result,
    ScheduledJob,
    Verdict,
    Wait,
    WhatIf,
    common,
    conflict_of,
    record,
    result_of,
)
from ._tables import schedule_of
from ._values import encode

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

    Rows = Iterable[Mapping[str, object]] | DataFrame
    Table = str | os.PathLike[str] | Rows
    Schedule = Table | Result | list[ScheduledJob]
    Time = float | str | date | timedelta
    OnProgress = Callable[[Progress], object] | None

SCHEDULE = f"{OWN_FILE}schedule.json"


class Keywords(TypedDict, total=False):
    """The keys of an instance and of its [solve] table. Each wins over the same key in a file."""

    name: str
    initial_resource: float
    crews: Mapping[str, int]
    deliveries: Rows
    downtime: Rows
    now: Time
    labels: Mapping[str, str]
    calendar: Mapping[str, object]
    allow_late: bool

    columns: Mapping[str, str]
    alpha: float
    beta: float
    sheet: str
    decimal: Literal["point", "comma"]
    constraints: bool

    mode: Literal["permutation", "non-permutation", "preemptive"]
    time_limit: float | str | timedelta
    engine: Literal["auto", "native", "cp"]
    gap: float | str
    stable: float | str
    workers: int
    seed: int
    memory_limit: str
    encoding: Literal["reservoir", "reservoir-expanded", "cumulative"]
    plain_model: bool
    cold: bool
    method: Literal["all", "branch-and-bound", "local-search"]


def solve(jobs: Table, *, start: Schedule | None = None, on_progress: OnProgress = None, **keywords: Unpack[Keywords]) -> Result:
    """Finds the shortest schedule that it can, and a bound on it.

    `jobs` is a path, a list of dicts or a DataFrame. `start` is a schedule to go on from; with `now`, what
    had begun by then keeps its start. Ctrl-C ends the search, and the best result so far is returned.
    """
    instance, files = search("solve", jobs, start, keywords, ["json"], on_progress)
    return stored_result(files["json"], instance)


@overload
def tradeoff(
    jobs: Table,
    *,
    deadline: None = None,
    start: Schedule | None = None,
    on_progress: OnProgress = None,
    **keywords: Unpack[Keywords],
) -> Curve: ...
@overload
def tradeoff(
    jobs: Table, *, deadline: Time, start: Schedule | None = None, on_progress: OnProgress = None, **keywords: Unpack[Keywords]
) -> Result: ...
def tradeoff(
    jobs: Table,
    *,
    deadline: Time | None = None,
    start: Schedule | None = None,
    on_progress: OnProgress = None,
    **keywords: Unpack[Keywords],
) -> Curve | Result:
    """Weighs the pool against the makespan. With a deadline, it returns the result for the least pool that meets it."""
    formats = Curve._formats if deadline is None else ["json"]
    try:
        instance, files = search("tradeoff", jobs, start, {**keywords, "deadline": deadline}, formats, on_progress)
    except InputError as error:
        if error.field != "initial_resource" or "initial_resource" in keywords:
            raise
        instance, files = search(
            "tradeoff", jobs, start, {**keywords, "deadline": deadline, "initial_resource": 0}, formats, on_progress
        )
    if deadline is not None:
        instance.document.setdefault("initial_resource", 0)  # the result has its own
        return stored_result(files["json"], instance)
    keys = json.loads(files["json"])
    points = [record(Point, point) for point in keys.get("points") or []]
    return record(
        Curve, keys, **common(keys, files["json"], instance, files.__getitem__), points=points, conflict=conflict_of(keys)
    )


def explain(
    jobs: Table, schedule: Schedule | None = None, *, on_progress: OnProgress = None, **keywords: Unpack[Keywords]
) -> Explanation:
    """Says what holds up the end of a schedule, or of the best that it finds, and which changes would help most."""
    instance, files = search("explain", jobs, schedule, keywords, Explanation._formats, on_progress)
    keys = json.loads(files["json"])
    return record(
        Explanation,
        keys,
        **common(keys, files["json"], instance, files.__getitem__),
        chain=[record(Wait, with_own_ids(wait, instance)) for wait in keys.get("chain") or []],
        what_if=[record(WhatIf, change) for change in keys.get("what_if") or []],
        conflict=conflict_of(keys),
    )


def validate(jobs: Table, schedule: Schedule, **keywords: Unpack[Keywords]) -> Verdict:
    """Checks a schedule against every rule. A table of your own needs the columns id, m1_start and m2_start."""
    instance = instance_of(jobs, keywords)
    name, inputs = schedule_file(schedule, instance, is_old_plan=False)
    flags = [flag(key, value) for key, value in keywords.items() if key in ("mode", "time_limit") and value is not None]
    render = partial(output_of, ["validate", INSTANCE, name, *instance.flags, *flags], instance, inputs)
    content = render("json")
    keys = json.loads(content)
    faults = [record(Fault, with_own_ids(fault, instance)) for fault in keys.get("faults") or []]
    return record(Verdict, keys, **common(keys, content, instance, render), faults=faults)


def with_own_ids(keys: Mapping[str, object], instance: Instance) -> dict[str, object]:
    return {key: instance.own_id(str(value)) if key in ("id", "job", "other") and value else value for key, value in keys.items()}


def search(
    command: str,
    jobs: Table,
    start: Schedule | None,
    keywords: Mapping[str, object],
    formats: Sequence[str],
    on_progress: OnProgress = None,
) -> tuple[Instance, dict[str, bytes]]:
    """Runs a command that takes the flags of solve."""
    as_flags = ("now", "stable", "deadline") if command == "tradeoff" else ("now", "stable")
    instance = instance_of(jobs, {key: value for key, value in keywords.items() if key not in as_flags})
    arguments = [command, INSTANCE, *instance.flags]
    arguments += [flag(key, option(key, keywords[key], instance.unit)) for key in as_flags if keywords.get(key) is not None]
    inputs = instance.file()
    if start is not None:
        name, schedule = schedule_file(start, instance, is_old_plan=keywords.get("now") is not None)
        arguments.append(name if command == "explain" else f"--start={name}")
        inputs |= schedule
    return instance, run(arguments, inputs, formats, on_progress).files


def schedule_file(schedule: Schedule, instance: Instance, is_old_plan: bool) -> tuple[str, dict[str, bytes]]:
    """Returns the name by which the program finds a schedule, and any file to write for that."""
    if isinstance(schedule, Result):
        return SCHEDULE, {SCHEDULE: schedule._json}
    if isinstance(schedule, str | os.PathLike):
        return str(Path(schedule).expanduser().absolute()), {}
    rows: object = schedule
    if isinstance(schedule, list):
        rows = [{"id": j.id, **j._times(), **j._pieces()} if isinstance(j, ScheduledJob) else j for j in schedule]
    return SCHEDULE, {SCHEDULE: encode(schedule_of(rows, instance.jobs.id_column, instance.unit, is_old_plan))}


def stored_result(content: bytes, instance: Instance) -> Result:
    arguments = ["export", INSTANCE, SCHEDULE, "--as=result", *instance.flags]
    return result_of(content, instance, partial(output_of, arguments, instance, {SCHEDULE: content}))


def output_of(arguments: Sequence[str], instance: Instance, inputs: dict[str, bytes], extension: str) -> bytes:
    return run(arguments, instance.file(with_own_columns=extension == "xlsx") | inputs, [extension]).files[extension]
