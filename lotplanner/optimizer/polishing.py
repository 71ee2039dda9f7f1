"""Fix-and-optimize as `auto` uses it: small MILPs, sized to solve in a moment."""

import random
from dataclasses import dataclass

import numpy as np

from lotplanner.model import Plan
from lotplanner.optimizer.milp.job import Ending, Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.neighbourhoods import Neighbourhood, Neighbourhoods, Style, styles_for
from lotplanner.optimizer.run import Candidate, Run

_STEP_SECONDS = 0.15
_NODES_PER_STEP = 20
_FEWEST_SETUPS = 20


@dataclass
class _Kind:
    """A kind of neighbourhood. The one that has used the least time goes next."""

    style: Style
    size: float = 80.0
    used: float = 0.0


class Polisher:
    def __init__(self, run: Run, solver: RemoteSolver, lane: int) -> None:
        self._run, self._solver = run, solver
        self._chance = random.Random(f"{run.options.seed} {lane}")
        self._kinds = [_Kind(style) for style in styles_for(run.plant)]
        self._neighbourhoods = Neighbourhoods(run.plant, self._chance)
        self._most_combined = 6

    def polish(self, duration: float) -> None:
        run, end = self._run, self._run.spent + duration
        while run.spent < end and self._solver.is_usable and not run.is_over:
            kind, best, began = min(self._kinds, key=lambda each: each.used), run.best, run.spent
            # Small neighbourhoods are soon exhausted, so steps lengthen as the run goes on.
            step = _STEP_SECONDS if run.counts_work else max(_STEP_SECONDS, began / 40)
            free = self._neighbourhoods.around(*self._focus(best), kind.style, kind.size)
            ending, found = self._solve(best, free, 3 * step)
            taken = run.spent - began
            if ending is Ending.OPTIMAL and taken < 1.01 * step:
                kind.size *= 1.2
            elif found is best:
                kind.size *= 0.8
            kind.size = min(max(kind.size, _FEWEST_SETUPS), best.plan.setup.size)
            kind.used += taken if found is best else taken / 4

    def combine(self, others: list[Plan], duration: float) -> None:
        """Good plans agree on most setups. The best mix of the rest is a small problem."""
        best = self._run.best
        differs = np.any([plan.setup != best.plan.setup for plan in others[: self._most_combined]], axis=0)
        if differs.any() and duration > 0:
            free = Neighbourhood(differs, np.ones_like(differs), self._kinds[-1].style.formulation)
            ending, _ = self._solve(best, free, duration)
            change = 1 if ending is Ending.OPTIMAL else -2
            self._most_combined = max(min(self._most_combined, len(others)) + change, 2)

    def _focus(self, best: Candidate) -> tuple[int, int]:
        broken, (items, periods) = best.evaluation.broken, self._run.plant.shape
        if broken and self._chance.random() < 0.7:
            item, period = self._chance.choice(
                np.argwhere(self._chance.choice(list(broken.values()))).tolist()
            )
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
                    free.formulation,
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
                Plan(
                    np.where(changed, plan.setup, best.setup), np.where(changed, plan.quantity, best.quantity)
                )
            )
