"""Fix-and-optimize as `auto` uses it: small MILPs, sized to solve in a moment."""

import random
from dataclasses import dataclass

import numpy as np

from lotplanner.model import Plan
from lotplanner.optimizer.milp.job import Ending, Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.neighbourhoods import Builder, Neighbourhood, Neighbourhoods
from lotplanner.optimizer.run import Candidate, Run

_STEP_SECONDS = 0.15
_NODES_PER_STEP = 20
_FEWEST_SETUPS = 20


@dataclass
class _Kind:
    """A kind of neighbourhood. The one that has used the least time goes next."""

    build: Builder
    size: float = 70.0
    used: float = 0.0


class Polisher:
    def __init__(self, run: Run, solver: RemoteSolver, lane: int) -> None:
        self._run, self._solver = run, solver
        self._chance = random.Random(f"{run.options.seed} {lane}")
        self._kinds = [_Kind(build) for build in Neighbourhoods(run.plant, self._chance).builders]
        self._most_combined = 6

    def polish(self, duration: float) -> None:
        run, end = self._run, self._run.spent + duration
        while run.spent < end and self._solver.is_usable and not run.is_over:
            kind, best, began = min(self._kinds, key=lambda each: each.used), run.best, run.spent
            ending, found = self._solve(best, kind.build(*self._focus(best), kind.size), 4 * _STEP_SECONDS)
            taken = run.spent - began
            kind.size *= 1.15 if ending is Ending.OPTIMAL and taken < 1.01 * _STEP_SECONDS else 0.8
            kind.size = min(max(kind.size, _FEWEST_SETUPS), best.plan.setup.size)
            kind.used += taken if found is best else taken / 3

    def combine(self, others: list[Plan], duration: float) -> None:
        """Good plans agree on most setups. The best mix of the rest is a small problem."""
        best = self._run.best
        differs = np.any([plan.setup != best.plan.setup for plan in others[: self._most_combined]], axis=0)
        if differs.any() and duration > 0:
            ending, _ = self._solve(best, Neighbourhood(differs, np.ones_like(differs)), duration)
            change = 1 if ending is Ending.OPTIMAL else -2
            self._most_combined = max(min(self._most_combined, len(others)) + change, 2)

    def _focus(self, best: Candidate) -> tuple[int, int]:
        broken, (items, periods) = best.evaluation.broken, self._run.plant.shape
        if broken and self._chance.random() < 0.7:
            item, period = self._chance.choice(np.argwhere(self._chance.choice(list(broken.values()))).tolist())
            return item, period
        return self._chance.randrange(items), self._chance.randrange(periods)

    def _solve(self, start: Candidate, free: Neighbourhood, seconds: float) -> tuple[Ending, Candidate]:
        run, best, ending = self._run, start, Ending.CUT_SHORT

        def consider(plan: Plan) -> None:
            nonlocal best
            found = run.judge(plan)
            if found.evaluation.can_be_made and found.beats(best):
                self._offer(found, best.plan)
                best = found

        for goal in Goal:
            if goal is Goal.COST or best.evaluation.shortfall[goal]:
                job = Job(
                    best.plan,
                    seconds,
                    goal=goal,
                    may_fall_short=best.is_short,
                    free_setups=free.setups,
                    free_quantities=free.quantities,
                    nodes=_NODES_PER_STEP if run.counts_work else None,
                    seed=self._chance.getrandbits(30),
                )
                ending = self._solver.solve(job, consider)
        run.charge(_STEP_SECONDS)
        return ending, best

    def _offer(self, found: Candidate, origin: Plan) -> None:
        """Another lane may have changed other lots meanwhile; both changes often hold together."""
        best, plan = self._run.best.plan, found.plan
        self._run.offer(found)
        if best is not origin:
            changed = (plan.setup != origin.setup) | ~np.isclose(plan.quantity, origin.quantity, 1e-9, 1e-9)
            self._run.offer(
                Plan(np.where(changed, plan.setup, best.setup), np.where(changed, plan.quantity, best.quantity))
            )
