"""The whole problem as one MILP."""

from dataclasses import replace

import numpy as np

from lotplanner.model import Formulation
from lotplanner.model.result import is_proved
from lotplanner.optimizer.milp.job import Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.run import Run

_NODE_CELLS_PER_WORK_UNIT = 5000


def exact(run: Run) -> None:
    with RemoteSolver(run, run.options.solver) as solver:
        solve_whole(run, solver, run.options.formulation, run.left)


def solve_whole(run: Run, solver: RemoteSolver, formulation: Formulation, duration: float) -> None:
    end = run.spent + duration
    shortages_are_least = reduce_shortages(run, solver, duration * 0.7)
    _solve(run, solver, replace(_job(run, Goal.COST, end - run.spent), formulation=formulation))
    # A plan without shortages is proved by the run's own bound.
    if shortages_are_least and run.best.is_short and is_proved(run.best.evaluation.cost, solver.bound):
        run.finished = True


def reduce_shortages(run: Run, solver: RemoteSolver, duration: float, relaxed: bool = False) -> bool:
    """One kind after the other. Returns whether they are proved to be the least possible."""
    end, all_proved = run.spent + duration, True
    for goal in (Goal.FIRM_ORDERS, Goal.DELIVERIES, Goal.SAFETY_STOCK):
        # A firm order beyond its own limits is short in any plan.
        unavoidable = float(np.nansum(run.plant.firm - run.lots.firm)) if goal is Goal.FIRM_ORDERS else 0.0
        if run.best.evaluation.shortfall[goal] <= unavoidable * (1 + 1e-9):
            continue
        share = (end - run.spent) * (0.6 if any(run.best.evaluation.shortfall[goal + 1 :]) else 1.0)
        _solve(run, solver, replace(_job(run, goal, share), relaxed=relaxed))
        shortfall = run.best.evaluation.shortfall[goal]
        run.impossible |= shortfall > 0 and solver.bound > 1e-5
        all_proved &= is_proved(shortfall, solver.bound + 1e-6)
    return all_proved


def _job(run: Run, goal: Goal, duration: float) -> Job:
    best, duration = run.best, max(duration, 0.01)
    nodes = int(duration * _NODE_CELLS_PER_WORK_UNIT / best.plan.setup.size) + 1 if run.counts_work else None
    return Job(
        best.plan, duration, goal=goal, may_fall_short=best.is_short, nodes=nodes, seed=run.options.seed
    )


def _solve(run: Run, solver: RemoteSolver, job: Job) -> None:
    run.activity = "Improving the plan and the bound" if job.goal is Goal.COST else "Reducing shortages"
    solver.solve(job)
    run.charge(job.seconds)
