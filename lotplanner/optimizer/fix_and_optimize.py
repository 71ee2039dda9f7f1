"""The paper's Algorithm 1: free k rows or columns of the setups, solve, and keep what is better."""

import random

import numpy as np

from lotplanner.model import Flags, Plan
from lotplanner.optimizer.milp.job import Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.run import Candidate, Run

_ROWS, _COLUMNS = 0, 1
_WORK_PER_STEP = 0.2
_NODES_PER_STEP = 500


class Operators:
    """R_k and C_k of the paper's Table 4, each in order and at random."""

    def __init__(self, shape: tuple[int, int], seed: int) -> None:
        self._shape, self._random = shape, random.Random(seed)
        self._next = [0, 0]

    def free(self, k: int) -> Flags:
        axis, in_order = self._random.choice((_ROWS, _COLUMNS)), self._random.random() < 0.5
        size = self._shape[axis]
        if in_order:
            chosen = [(self._next[axis] + step) % size for step in range(k)]
            self._next[axis] = (self._next[axis] + 1) % size
        else:
            chosen = self._random.sample(range(size), min(k, size))
        free = np.zeros(self._shape, dtype=bool)
        (free if axis == _ROWS else free.T)[chosen] = True
        return free


def fix_and_optimize(run: Run) -> None:
    options = run.options
    operators = Operators(run.plant.shape, options.seed)
    incumbent = _all_setups_on(run)

    def consider(plan: Plan) -> None:
        nonlocal incumbent
        candidate = run.judge(plan)
        if candidate.evaluation.can_be_made and candidate.beats(incumbent):
            incumbent = candidate
            run.offer(candidate)

    k, tries = 1, 0
    with RemoteSolver(run, options.solver) as solver:
        while k <= options.k_max and solver.is_usable and not run.is_over:
            run.activity = f"Fix-and-optimize, k = {k}"
            before, free = incumbent, operators.free(k)
            for goal in Goal:
                if goal is Goal.COST or incumbent.evaluation.shortfall[goal]:
                    job = Job(
                        incumbent.plan,
                        run.left,
                        options.formulation,
                        goal,
                        incumbent.is_short,
                        free_setups=free,
                        nodes=_NODES_PER_STEP if run.counts_work else None,
                        seed=options.seed,
                    )
                    solver.solve(job, consider)
            run.charge(_WORK_PER_STEP)
            tries = tries + 1 if incumbent is before else 0
            if tries >= options.n_max:
                k, tries = k + 1, 0


def _all_setups_on(run: Run) -> Candidate:
    """The paper's start, or else the first plan, where setup times or minimum lots rule that out."""
    first = run.best
    has_no_minimum = run.lots.smallest[:, None] == 0
    all_on = run.judge(Plan(first.plan.setup | has_no_minimum, first.plan.quantity))
    return all_on if all_on.evaluation.can_be_made and not run.has_given_start else first
