import os
import pickle
import re
import signal
import subprocess
import sys
import urllib.request
import zipfile
from datetime import date, timedelta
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
        for answer in some:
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
