"""Fix-and-optimize as `auto` uses it: small MILPs over connected items, sized to solve in a moment."""

import os
import random
import time

import numpy as np

from lotplanner.model import Flags, Plan, Rule
from lotplanner.optimizer.milp.job import Ending, Goal, Job
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.run import Candidate, Run

_STEP_SECONDS, _WHOLE_LP_CELLS = eval(os.environ.get("PO", "0.25, 0"))
_NODES_PER_STEP = 20
_FEWEST_SETUPS = 20


class Polisher:
    def __init__(self, run: Run, solver: RemoteSolver, lane: int) -> None:
        self._run, self._solver, self._random = run, solver, random.Random(f"{run.options.seed} {lane}")
        self._setups = 120.0

    def polish(self, duration: float) -> None:
        run, end = self._run, self._run.spent + duration
        while run.spent < end and self._solver.is_usable and not run.is_over:
            best, began = run.best, time.monotonic()
            ending = self._solve(best, *self._neighbourhood(best))
            is_quick = run.counts_work or time.monotonic() - began < _STEP_SECONDS
            self._setups *= 1.1 if ending is Ending.OPTIMAL and is_quick else 0.85
            self._setups = min(max(self._setups, _FEWEST_SETUPS), best.plan.setup.size)

    def combine(self, others: list[Plan], duration: float) -> None:
        """Good plans agree on most setups. The best mix of the rest is a small problem."""
        best = self._run.best
        differs = np.any([plan.setup != best.plan.setup for plan in others], axis=0)
        if differs.any() and duration > 0:
            self._solve(best, differs, np.ones_like(differs), duration)

    def _solve(
        self, start: Candidate, setups: Flags, quantities: Flags, seconds: float = 4 * _STEP_SECONDS
    ) -> Ending:
        run, ending = self._run, Ending.CUT_SHORT
        for goal in Goal:
            if goal is Goal.COST or start.evaluation.shortfall[goal]:
                job = Job(
                    start.plan,
                    seconds,
                    goal=goal,
                    may_fall_short=start.is_short,
                    free_setups=setups,
                    free_quantities=quantities,
                    nodes=_NODES_PER_STEP if run.counts_work else None,
                    seed=self._random.getrandbits(30),
                )
                ending, start = self._take_step(job, start)
        run.charge(_STEP_SECONDS)
        return ending

    def _take_step(self, job: Job, start: Candidate) -> tuple[Ending, Candidate]:
        def consider(plan: Plan) -> None:
            nonlocal start
            found = self._run.judge(plan)
            if found.evaluation.can_be_made and found.beats(start):
                self._merge(job.start, found)
                start = found

        ending = self._solver.solve(job, consider)
        return ending, start

    def _merge(self, start: Plan, found: Candidate) -> None:
        """Another lane may have changed other lots meanwhile; both changes often hold together."""
        best, plan = self._run.best.plan, found.plan
        self._run.offer(found)
        if best is not start:
            changed = (plan.setup != start.setup) | ~np.isclose(plan.quantity, start.quantity, 1e-9, 1e-9)
            merged = (
                np.where(changed, plan.setup, best.setup),
                np.where(changed, plan.quantity, best.quantity),
            )
            self._run.offer(Plan(*merged))

    def _neighbourhood(self, best: Candidate) -> tuple[Flags, Flags]:
        """The setups to free, and the somewhat larger set of quantities."""
        items, periods = self._run.plant.shape
        width = min(max(self._random.choice((4, 6, 8, 12, 16, 26)), round(self._setups / items)), periods)
        width = min(width, max(round(self._setups / 3), 4))
        seed, period = self._focus(best)
        first = min(max(period - self._random.randrange(width), 0), periods - width)
        count = max(round(self._setups / width), 1)
        connected = self._connected(seed, 2 * count)
        setups, quantities = np.zeros((2, items, periods), dtype=bool)
        setups[connected[:count], first : first + width] = True
        quantities[connected, max(first - 4, 0) : first + width + 4] = True
        if setups.size <= _WHOLE_LP_CELLS:
            quantities[:] = True
        return setups, quantities

    def _focus(self, best: Candidate) -> tuple[int, int]:
        broken, (items, periods) = best.evaluation.broken, self._run.plant.shape
        if broken and self._random.random() < 0.7:
            rule: Rule = self._random.choice(list(broken))
            item, period = self._random.choice(np.argwhere(broken[rule]).tolist())
            return item, period
        return self._random.randrange(items), self._random.randrange(periods)

    def _connected(self, seed: int, count: int) -> list[int]:
        """Items near the seed through the BOM or through shared resources, the nearest first."""
        plant, chance = self._run.plant, self._random
        chosen: dict[int, None] = {}
        by_resource, upwards = chance.choice((0.0, 0.1, 1.0)), chance.choice((0.3, 1.0))
        frontier = {seed: 1.0}
        while len(chosen) < min(count, plant.shape[0]):
            if not frontier:
                frontier[chance.choice([item for item in range(plant.shape[0]) if item not in chosen])] = 1.0
            item = chance.choices(list(frontier), list(frontier.values()))[0]
            del frontier[item]
            chosen[item] = None
            near = [(link.item, 1.0) for link in plant.components[item]]
            near += [(link.item, upwards) for link in plant.parents[item]]
            for step in plant.steps_of_item[item] if by_resource else ():
                near += [(other.item, by_resource / 4) for other in plant.steps_on_resource[step.resource]]
            for other, weight in near:
                if other not in chosen:
                    frontier[other] = frontier.get(other, 0.0) + weight
        return list(chosen)
