"""The whole problem as one MILP."""

from lotplanner.model import Formulation
from lotplanner.model.result import is_proved
from lotplanner.optimizer.milp.job import Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.run import Run

_NODES_PER_WORK_UNIT = 50


def exact(run: Run) -> None:
    with RemoteSolver(run, run.options.solver) as solver:
        solve_whole(run, solver, run.options.formulation, run.left)


def solve_whole(run: Run, solver: RemoteSolver, formulation: Formulation, duration: float) -> None:
    """Shortages first, one kind after the other, and then cost."""
    end, all_proved = run.spent + duration, True
    for goal in Goal:
        best = run.best
        if goal is not Goal.COST and not best.evaluation.shortfall[goal]:
            continue
        run.activity = "Looking for a proof" if goal is Goal.COST else "Reducing shortages"
        share = (end - run.spent) * (1.0 if goal is Goal.COST else 0.5)
        nodes = int(share * _NODES_PER_WORK_UNIT) + 1 if run.counts_work else None
        job = Job(best.plan, share, formulation, goal, best.is_short, nodes=nodes, seed=run.options.seed)
        solver.solve(job)
        run.charge(share)
        evaluation = run.best.evaluation
        reached = (*evaluation.shortfall, evaluation.cost)[goal]
        run.impossible |= all_proved and goal is not Goal.COST and reached > 0 and solver.bound > 1e-5
        all_proved &= is_proved(reached, solver.bound + 1e-6)
    # A plan without shortages is proved by its bound instead.
    run.finished |= all_proved and run.best.is_short
