"""Runs CBC on a model that PuLP has written, in the current folder, which is private to this process."""

import contextlib
import os
import re
import signal
import struct
import subprocess
import sys
import threading
from collections.abc import Callable
from math import inf
from pathlib import Path

import numpy as np

from lotplanner.model.result import PROOF_GAP
from lotplanner.optimizer.milp.cbc_program import cbc_program
from lotplanner.optimizer.milp.formulation import LotModel
from lotplanner.optimizer.milp.job import Ending
from lotplanner.optimizer.milp.session import Session
from lotplanner.optimizer.processes import NO_CONSOLE

_NUMBER = r"(-?\d[\d.]*(?:e[+-]?\d+)?)"
_BOUND = re.compile(
    rf"(?:best possible|Continuous objective value is|changed objective from \S+ to|Lower bound:)\s+{_NUMBER}"
)
_running: list[subprocess.Popen[str]] = []


def solve(model: LotModel, session: Session, report_solution: Callable[[], None]) -> Ending:
    status_file, values_file = Path("status.txt"), Path("values.bin")
    status_file.unlink(missing_ok=True)
    variables = model.problem.writeMPS("model.mps", mip=not session.job.relaxed)
    start = "".join(f"0 {v.name} {value} 0\n" for v, value in model.whole_numbers(session.job.start))
    Path("start.txt").write_text(f"Stopped on time - objective value 0\n{start}", encoding="ascii")

    command = [str(cbc_program()), "model.mps", *_settings(session, has_start=bool(start))]
    # The text solution has the status but few digits; the binary one has them all.
    command += ["-solve", "-solution", status_file.name, "-saveSolution", values_file.name]
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        creationflags=NO_CONSOLE,
    ) as process:
        _running[:] = [process]
        threading.Thread(target=_interrupt_when_asked, args=(process, session), daemon=True).start()
        for line in process.stdout or ():
            if (found := _BOUND.search(line)) and abs(bound := float(found[1])) < 1e49:
                # The log rounds to six digits, perhaps upwards.
                session.report_bound(bound - 1e-5 * abs(bound) + model.objective_constant)
    if not status_file.exists():
        if session.interrupted.is_set():
            return Ending.CUT_SHORT
        raise RuntimeError(f"it ended with status {process.returncode} and no answer")

    status = status_file.read_text(encoding="ascii", errors="replace").partition("\n")[0].lower()
    if "infeasible" in status:
        return Ending.CUT_SHORT if session.interrupted.is_set() else Ending.INFEASIBLE
    objective, values = _read_values(values_file)
    if "no integer solution" not in status:
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = value
        report_solution()
    if not status.startswith("optimal") or session.interrupted.is_set():
        return Ending.CUT_SHORT
    objective += model.objective_constant
    session.report_bound(objective - abs(objective) * PROOF_GAP / 2 * ("gap" in status))
    return Ending.OPTIMAL


def kill() -> None:
    for process in _running:
        process.kill()
        process.wait()


def _settings(session: Session, has_start: bool) -> list[str]:
    job = session.job
    settings: dict[str, object] = {
        "timeMode": "elapsed",
        "ratioGap": PROOF_GAP / 2,
        "increment": 1e-9,
        "randomCbcSeed": job.seed % 2**30 + 1,
    }
    if job.seconds < inf:
        settings["seconds"] = session.seconds_left
    if job.nodes is not None:
        settings["maxNodes"] = job.nodes
    if has_start and not job.relaxed:
        settings["mipStart"] = "start.txt"
    settings |= eval(os.environ.get("CB", "{}"))
    return [word for name, value in settings.items() for word in (f"-{name}", str(value))]


def _read_values(path: Path) -> tuple[float, list[float]]:
    """The file holds the counts, the objective, then values and duals of the rows and of the columns."""
    data = path.read_bytes()
    rows, columns, objective = struct.unpack_from("=iid", data)
    return objective, np.frombuffer(data, np.float64, columns, offset=16 + 16 * rows).tolist()


def _interrupt_when_asked(process: subprocess.Popen[str], session: Session) -> None:
    """On Ctrl-C, CBC stops searching and writes its best plan."""
    while process.returncode is None:
        if session.interrupted.wait(0.05):
            with contextlib.suppress(OSError):
                send_ctrl_c(process.pid)
            return


def send_ctrl_c(pid: int) -> None:
    if sys.platform == "win32":
        import ctypes

        # Ctrl-C goes to a console, not a process: join CBC's hidden one, and ignore it here.
        kernel = ctypes.windll.kernel32
        kernel.FreeConsole()
        if kernel.AttachConsole(pid):
            kernel.SetConsoleCtrlHandler(None, True)
            kernel.GenerateConsoleCtrlEvent(0, 0)
    else:
        os.kill(pid, signal.SIGINT)
