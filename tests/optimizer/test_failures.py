"""Runs whose solver processes are really killed, frozen or missing."""

import os
import signal
import sys
import tempfile
import threading

import pytest

import lotplanner
from lotplanner import optimizer, paths
from lotplanner.model import Method, Options, Status
from lotplanner.optimizer import processes
from lotplanner.optimizer.milp import remote
from tests.problems import random_problem


@pytest.fixture
def started(monkeypatch):
    """Every solver process, after `started.treat` has had its way with it."""

    class Started(list):
        treat = staticmethod(lambda process: None)

    record, start = Started(), processes.start

    def start_and_note(role, folder=None):
        process = start(role, folder)
        if role == "solver":
            record.append(process)
            record.treat(process)
        return process

    monkeypatch.setattr(processes, "start", start_and_note)
    return record


def test_a_solver_that_crashes_is_replaced_with_a_notice(started):
    started.treat = lambda process: process.kill() if len(started) <= 2 else None
    result = optimizer.solve(random_problem(1, 4, 6, rules=0), Options(Method.EXACT, "cbc"))
    assert result.status is Status.OPTIMAL
    assert len(result.notices) == 1
    assert "CBC failed" in result.notices[0]


def test_auto_anneals_on_when_every_solver_crashes(started):
    problem = lotplanner.read(paths.SAMPLES / "bicycles.xlsx")
    started.treat = lambda process: process.kill()
    result = optimizer.solve(problem, Options(work_limit=3, threads=1))
    assert result.cost < 0.4 * optimizer.baseline(problem).cost
    assert [notice.split()[2] for notice in result.notices] == ["HiGHS", "CBC"]


@pytest.mark.skipif(sys.platform == "win32", reason="freezes a process by a signal")
def test_a_solver_that_hangs_is_given_up_with_a_notice(started, monkeypatch):
    monkeypatch.setattr(remote, "_PATIENCE", 0.2)
    started.treat = lambda process: os.kill(process.pid, signal.SIGSTOP)
    result = optimizer.solve(random_problem(1, 4, 6, rules=0), Options(Method.EXACT))
    assert result.status is Status.FEASIBLE
    assert ["did not answer" in notice for notice in result.notices] == [True, True]
    assert all(process.returncode is not None for process in started)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_stop_leaves_no_process_and_no_file(started, solver, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(folder := tmp_path / "tëmp folder"))
    folder.mkdir()
    stop = threading.Event()

    def stop_at_first_bound(progress):
        if progress.bound:
            stop.set()

    options = Options(Method.EXACT, solver, "published")
    result = optimizer.solve(
        random_problem(2, 30, 20, rules=0), options, progress=stop_at_first_bound, stop=stop
    )
    assert result.status is Status.FEASIBLE
    assert [process.returncode is not None for process in started] == [True]
    assert list(folder.iterdir()) == []
