"""The solver process: takes jobs on standard input and answers on standard output."""

import os
import pickle
import queue
import threading
import time
from dataclasses import replace

from lotplanner.model import Formulation, Plan, Solver
from lotplanner.optimizer.bounds.leeway import Goal
from lotplanner.optimizer.milp import cbc, highs
from lotplanner.optimizer.milp.formulation import LotModel
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.job import Done, Ending, Job, Pulse
from lotplanner.optimizer.milp.repair import repaired_solution
from lotplanner.optimizer.milp.session import Session
from lotplanner.optimizer.milp.tightening import tighten
from lotplanner.optimizer.processes.children import take_pipes

_ALLOWANCE = 1e-7


def main() -> None:
    requests, answers = take_pipes()
    sending = threading.Lock()

    def send(message: object) -> None:
        with sending:
            pickle.dump(message, answers)
            answers.flush()

    def pulse() -> None:
        while True:
            send(Pulse())
            time.sleep(1)

    groundwork = Groundwork(pickle.load(requests))
    sessions: queue.SimpleQueue[Session] = queue.SimpleQueue()

    def listen() -> None:
        session = None
        try:
            while True:
                message = pickle.load(requests)
                if isinstance(message, Job):
                    sessions.put(session := Session(message, send))
                elif isinstance(message, Plan) and session:
                    session.better_plan = message
        finally:  # the run has closed the pipe, or died
            cbc.kill()
            os._exit(0)

    for duty in (listen, pulse):
        threading.Thread(target=duty, daemon=True).start()
    while True:
        session = sessions.get()
        try:
            send(Done(work(groundwork, session)))
        except Exception as error:
            send(Done(Ending.FAILED, str(error) or type(error).__name__))


def work(groundwork: Groundwork, session: Session) -> Ending:
    job = session.job
    model = LotModel(groundwork, job)
    if job.formulation is Formulation.STRONG and job.goal is Goal.COST:
        tighten(model)
    model.finish()

    def report_solution() -> Plan:
        session.send(plan := repaired_solution(model))
        return plan

    solve = cbc.solve if job.solver is Solver.CBC else highs.solve
    ending = solve(model, session, report_solution)
    if ending is Ending.INFEASIBLE and model.leeway.open_goals and not job.allowance:
        # The start plan may owe the last digits of its shortages to the tolerance of `evaluate`.
        session.job = replace(job, allowance=_ALLOWANCE)
        return work(groundwork, session)
    return ending
