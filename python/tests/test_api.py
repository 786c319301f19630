import os
import pickle
import re
import signal
import subprocess
import sys
import time
import urllib.request
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import f2rp

ROOT = Path(__file__).parents[2]
ESTATE = ROOT / "configs" / "estate.toml"
COMMAND = Path(sys.executable).with_name("f2rp")

# The paper's Figure 1, whose optimum with a pool of 5 is 8.
FIGURE_1 = [
    {"id": 1, "p": 1, "q": 1, "alpha": 5, "beta": 2, "owner": "=1+1"},
    {"id": 2, "p": 2, "q": 3, "alpha": 2, "beta": 5, "owner": "<b>"},
    {"id": 3, "p": 3, "q": 2, "alpha": 3, "beta": 1, "owner": None},
]


def hard_jobs():
    random = np.random.default_rng(1)
    return pd.DataFrame({key: random.integers(low, 100, 80) for key, low in {"p": 1, "q": 1, "alpha": 40}.items()}).eval(
        "beta = alpha"
    )


@pytest.mark.parametrize("engine", ["native", "cp"])
@pytest.mark.parametrize("table", [list, pd.DataFrame])
def test_each_engine_solves_each_kind_of_table(engine, table, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))  # so that only the package ortools is there
    monkeypatch.delenv("F2RP_ORTOOLS", raising=False)
    result = f2rp.solve(table(FIGURE_1), initial_resource=5, engine=engine, cold=engine == "cp", time_limit=timedelta(minutes=1))
    assert (result.status, result.makespan, result.lower_bound) == ("optimal", 8, 8)
    frame = result.to_frame()
    assert frame.id.tolist() == [job.id for job in result.schedule]
    assert frame.set_index("id").owner[2] == "<b>"
    assert frame.m2_end.max() == 8


def test_numbers_are_read_as_they_are_meant():
    jobs = [
        {"id": np.int64(7), "p": 0.1 + 0.2, "q": np.float32(0.1), "alpha": np.int8(1), "beta": Decimal("1.5"), "release": np.nan},
        {"id": 8.0, "p": np.float64(1), "q": 1, "alpha": 1.5, "beta": 0, "after": np.array([7]), "deadline": pd.NA},
    ]
    assert f2rp.solve(jobs, initial_resource=np.float64(1), gap=0.001).makespan == 2.4


def test_own_headers_an_index_and_durations():
    frame = pd.DataFrame(
        {"load": pd.to_timedelta([90, 30], "s"), "run": pd.to_timedelta([1, 2], "min"), "GiB": [3, 3]}, index=["a", "b"]
    )
    result = f2rp.solve(frame, initial_resource=6, columns={"p": "load", "q": "run", "alpha": "GiB", "beta": "GiB"})
    assert (result.makespan, result.schedule[0].id) == (210, "b")
    assert result.to_frame().load[0] == pd.Timedelta(seconds=30)


def test_computed_floats_are_read_alike_in_every_call():
    frame = pd.DataFrame(3 * np.random.default_rng(1).random((6, 4)), columns=["p", "q", "alpha", "beta"])
    frame["late_cost"], frame["deadline"], frame["release"] = 0.1 + 0.2, 5, 0.3 - 0.1 - 0.2
    old = f2rp.solve(frame, initial_resource=5)
    frame.loc[old.schedule[-1].id, "q"] *= 1000
    for start in (old, old.to_frame(), old.schedule):
        new = f2rp.solve(frame, initial_resource=5, start=start, now=np.e)
        assert new.status == "optimal" and new.schedule[0].m1 == old.schedule[0].m1


def test_a_frame_gets_back_its_types_and_its_index(tmp_path):
    frame = pd.DataFrame(FIGURE_1).drop(columns="id").set_axis([30, 10, 20]).astype({"owner": "category", "p": "Float32"})
    frame = frame.assign(p=frame.p / 10, cores=pd.array([1, None, 3], "Int64"), urgent=[True, False, True])
    result = f2rp.solve(frame, initial_resource=5)
    assert result.makespan == 6.2
    pd.testing.assert_frame_equal(result.to_frame().set_index("id").loc[frame.index, frame.columns], frame, check_names=False)
    result.save(tmp_path / "plan.xlsx")
    assert {wait.id for wait in f2rp.explain(frame, result, initial_resource=5).chain} <= {10, 20, 30}
    levels = pd.DataFrame(FIGURE_1).set_index(["owner", "id"])
    assert f2rp.solve(levels, initial_resource=5).to_frame().owner[0] == "<b>"


def test_a_column_that_is_not_read_as_a_constraint_is_none(tmp_path):
    frame = pd.DataFrame(FIGURE_1).assign(deadline=1)
    frame.to_csv(tmp_path / "jobs.csv", index=False)
    for jobs in (frame, tmp_path / "jobs.csv"):
        assert f2rp.solve(jobs, initial_resource=5, constraints=True).status == "infeasible"
        result = f2rp.solve(jobs, initial_resource=5, constraints=False)
        assert result.makespan == 8 and "deadline" in result.to_frame() and "deadline" in result.notes[0]


def test_a_frame_keeps_the_pauses_and_the_dates_of_a_plan():
    jobs = 3 * [{"p": 2, "q": 0, "alpha": 6, "beta": 8}] + [{"p": 0, "q": 6, "alpha": 6, "beta": 0}]
    keywords = {"initial_resource": 12, "mode": "preemptive"}
    assert f2rp.validate(jobs, f2rp.solve(jobs, **keywords).to_frame(), **keywords).faults == []
    old = f2rp.solve(FIGURE_1, initial_resource=5, calendar={"start": date(2027, 3, 1), "unit": "day"})
    sooner = {"start": date(2027, 2, 20), "unit": "day"}
    new = f2rp.solve(FIGURE_1, initial_resource=5, calendar=sooner, start=old.to_frame(), now=date(2027, 3, 4))
    assert new.makespan_date == old.makespan_date


def test_a_duration_that_is_no_whole_unit_gives_a_round_time():
    jobs = [{"p": timedelta(minutes=20), "q": timedelta(seconds=1.5), "alpha": 0, "beta": 0}]
    job = f2rp.solve(jobs, initial_resource=0, calendar={"start": datetime(2027, 3, 1, 8), "unit": "hour"}).schedule[0]
    assert (job.m1_end_date, job.m2_end_date) == (datetime(2027, 3, 1, 8, 20), datetime(2027, 3, 1, 8, 20, 1, 500_000))


def test_dates_and_every_constraint():
    frame = pd.DataFrame(
        {
            "id": ["A", "B"],
            "p": pd.to_timedelta([1, 2], "D"),
            "q": [2, 1],
            "release": pd.to_datetime(["2027-03-03", None]),
            "deadline": pd.to_datetime(["2027-03-05", "2027-03-08"]),
            "late_cost": [None, 2],
            "after": [None, "A"],
        }
    )
    result = f2rp.solve(
        frame,
        alpha=2,
        beta=1,
        initial_resource=2,
        calendar={"start": date(2027, 3, 1), "unit": "day"},
        deliveries=pd.DataFrame({"time": pd.to_datetime(["2027-03-07"]), "amount": [1]}),
        downtime=[{"machine": 2, "start": np.datetime64("2027-03-09", "ns"), "end": date(2027, 3, 9)}],
        crews={"m2": 2},
    )
    assert (result.status, result.makespan_date, result.late_cost) == ("optimal", date(2027, 3, 10), 4)
    assert result.to_frame().m1_start_date.tolist() == [pd.Timestamp("2027-03-03"), pd.Timestamp("2027-03-07")]


def test_paths_of_every_kind():
    assert f2rp.solve(ESTATE).makespan == f2rp.solve(str(ESTATE.with_suffix(".xlsx"))).makespan == 153
    assert f2rp.solve(ESTATE, crews={"m2": 2}).makespan == 131
    headers = ["Block", "Weeks to clear", "Weeks to rebuild", "Households", "New homes", "Notice ends"]
    columns = dict(zip(["id", "p", "q", "alpha", "beta", "release"], headers, strict=True))
    calendar = {"start": date(2027, 3, 1), "unit": "week"}
    result = f2rp.solve(ESTATE.with_suffix(".csv"), initial_resource=80, columns=columns, calendar=calendar)
    assert result.to_frame().set_index("id").m1_start_date["Maple"] >= pd.Timestamp("2028-06-05")


def test_bad_input_names_the_job_the_field_and_the_remedy():
    with pytest.raises(f2rp.InputError) as raised:
        f2rp.solve([*FIGURE_1, {"id": "x", "p": -1, "q": float("inf"), "alpha": 1, "beta": 1}], initial_resource=5)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.job, error.field, error.remedy) == ("x", "p", "expected a number of 0 or more")
    assert [problem.field for problem in error.problems] == ["p", "q"]
    assert str(error).startswith("job 'x': p is -1")


@pytest.mark.parametrize(
    ("jobs", "keywords", "words"),
    [
        (FIGURE_1, {}, "initial_resource"),
        (FIGURE_1, {"initial_resource": 5, "mode": "fast"}, "permutation"),
        (FIGURE_1, {"initial_resourse": 5}, "did you mean"),
        (FIGURE_1, {"columns": {"p": "load"}}, "owner"),
        (FIGURE_1, {"columns": {"load": "p"}}, "whose keys"),
        (pd.DataFrame(FIGURE_1).drop(columns="q"), {}, "no column 'q'"),
        (pd.DataFrame(FIGURE_1).rename(columns={"owner": "p"}), {}, "twice"),
        ([*FIGURE_1, FIGURE_1[1]], {"initial_resource": 5}, "also on line 2"),
        (FIGURE_1, {"initial_resource": 5, "stable": 0.02}, "old plan"),
        ("missing.csv", {}, "missing.csv"),
        (3, {}, "list of dicts"),
    ],
)
def test_other_bad_input(jobs, keywords, words):
    with pytest.raises(f2rp.InputError, match=words):
        f2rp.solve(jobs, **keywords)


def test_an_infeasible_instance_is_a_result():
    result = f2rp.solve(FIGURE_1, initial_resource=2)
    assert (result.status, result.makespan, result.schedule, result.conflict.extra_resource) == ("infeasible", None, [], 1)
    assert result.to_frame().empty
    assert "infeasible" in result._repr_html_()
    late = [{**FIGURE_1[0], "deadline": 1}]
    assert f2rp.solve(late, initial_resource=5).conflict.constraints == [{"key": "deadline", "job": "1"}]
    assert "<img" in f2rp.solve(late, initial_resource=5, allow_late=True)._repr_html_()


def test_every_answer_is_shown_and_saved(tmp_path):
    result = f2rp.solve(FIGURE_1, initial_resource=5)
    answers = {
        "json csv xlsx svg html": [result, f2rp.tradeoff(FIGURE_1), f2rp.tradeoff(FIGURE_1, deadline=9)],
        "json svg html": [f2rp.validate(FIGURE_1, result, initial_resource=5)],
        "json html": [f2rp.explain(FIGURE_1, result, initial_resource=5)],
    }
    begins = {"json": b"{", "csv": b"i", "xlsx": b"PK", "svg": b"<", "html": b"<!doctype"}
    for extensions, some in answers.items():
        for answer in pickle.loads(pickle.dumps(some)):
            assert re.search("<img|<iframe", answer._repr_html_())
            for extension in extensions.split():
                answer.save(tmp_path / f"a.{extension}")
                assert (tmp_path / f"a.{extension}").read_bytes().removeprefix(b"\xef\xbb\xbf").startswith(begins[extension])
    result.save(tmp_path / "plan.xlsx")
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as book:
        assert any(b"owner" in book.read(name) for name in book.namelist())
    for extension in ("xlsx", "csv", "json"):
        result.save(tmp_path / f"plan.{extension}")
        assert f2rp.validate(FIGURE_1, tmp_path / f"plan.{extension}", initial_resource=5)
    with pytest.raises(f2rp.InputError, match="xlsx"):
        result.save(tmp_path / "plan.pdf")


def test_validate_tradeoff_and_explain():
    frame = f2rp.solve(FIGURE_1, initial_resource=5).to_frame()
    assert f2rp.validate(FIGURE_1, frame, initial_resource=5).valid
    verdict = f2rp.validate(FIGURE_1, frame, initial_resource=2)
    assert not verdict and verdict.faults[0].rule == "pool"
    curve = f2rp.tradeoff(ESTATE)
    assert curve.to_frame().makespan.is_monotonic_decreasing and curve.points[0].initial_resource == 24
    assert f2rp.tradeoff(ESTATE, deadline=date(2031, 6, 15)).initial_resource == 24
    assert f2rp.tradeoff(ROOT / "configs" / "pipeline.csv", time_limit=0.2).points
    explanation = f2rp.explain(ESTATE)
    assert explanation.chain[-1].end == 153 and explanation.what_if[0].change == "one more Rebuild crew"


def test_planning_again_keeps_what_has_begun():
    old = f2rp.solve(FIGURE_1, initial_resource=5)
    first = old.schedule[0]
    slipped = [{**job, "q": job["q"] + 4 * (job["id"] == first.id)} for job in FIGURE_1]
    new = f2rp.solve(slipped, initial_resource=5, start=old, now=1, stable=0.02)
    assert new.schedule[0].m1 == first.m1 and new.makespan > old.makespan and new.movement > 0
    assert b'class="now"' in new._render("svg")


def children():
    return Path(f"/proc/self/task/{os.getpid()}/children").read_text()


@pytest.mark.parametrize("engine", ["native", "cp"])
def test_ctrl_c_returns_the_best_result_and_leaves_no_process(engine):
    seen = []

    def interrupt_once(progress):
        seen.append(progress)
        if len(seen) == 1:
            signal.raise_signal(signal.SIGINT)

    result = f2rp.solve(hard_jobs(), initial_resource=130, time_limit="1h", engine=engine, on_progress=interrupt_once)
    assert result.stopped_by == "interrupt" and len(result.schedule) == 80
    assert result.makespan <= seen[0].makespan
    assert children() == ""


def test_a_callback_that_fails_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        f2rp.solve(hard_jobs(), initial_resource=130, time_limit="1h", on_progress=lambda _: 1 / 0)
    assert children() == ""


def test_the_search_ends_when_python_is_killed(tmp_path):
    hard_jobs().to_csv(tmp_path / "jobs.csv", index=False)
    tell = "lambda _: print(open(f'/proc/self/task/{os.getpid()}/children').read(), flush=True)"
    code = f"import os, f2rp; f2rp.solve('jobs.csv', initial_resource=130, time_limit='2m', on_progress={tell})"
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, env=environment, stdout=subprocess.PIPE) as python:
        program = Path(f"/proc/{int(python.stdout.readline())}/exe")
        python.kill()
    give_up = time.monotonic() + 60
    while program.exists():
        assert time.monotonic() < give_up
        time.sleep(0.01)


def test_the_command_comes_with_its_page():
    with subprocess.Popen([COMMAND, "ui", "--no-browser", "--port=0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            with urllib.request.urlopen(server.stdout.readline().strip()) as page:
                assert b"main.js" in page.read()
        finally:
            server.terminate()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_print_what_the_docs_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*# (.*)", code, re.MULTILINE) != []
