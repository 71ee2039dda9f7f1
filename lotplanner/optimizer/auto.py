"""The portfolio: annealing for a good plan fast, small MILPs to polish it, and a bound or a proof.

Each core runs one lane. A small problem gives one lane to the whole MILP, while the others anneal
many times and combine the results. A large one gives all cores to one annealing, and gets its bound
from prices instead.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from lotplanner.model import Formulation, Plan, Solver
from lotplanner.optimizer.compiled.loading import loader
from lotplanner.optimizer.compiled.shop import Shop, shop_of
from lotplanner.optimizer.exact import solve_whole
from lotplanner.optimizer.first_plan import latest_plan
from lotplanner.optimizer.milp.remote import RemoteSolver
from lotplanner.optimizer.polishing import Polisher
from lotplanner.optimizer.run import Candidate, Run

if TYPE_CHECKING:
    from lotplanner.optimizer.annealing import Annealer

_MOST_CELLS_TO_PROVE = 2500
_FEWEST_PERIODS_PER_THREAD = 8
_HEAT = 0.2
_ELITE = 6


def auto(run: Run) -> None:
    _Portfolio(run).plan()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Portfolio:
    def __init__(self, run: Run) -> None:
        self._run, self._lanes = run, run.options.threads or cores()
        self._cells = run.plant.demand.size
        self._elite: list[Candidate] = []

    def plan(self) -> None:
        run = self._run
        while run.counts_work and not run.is_over and not loader.done.wait(0.05):
            run.activity = "Compiling the fast search"
        if self._cells > _MOST_CELLS_TO_PROVE:
            self._plan_large()
        elif self._lanes == 1:
            self._plan_small_in_turn()
        else:
            self._side_by_side(self._prove, *(partial(self._search, lane) for lane in range(1, self._lanes)))
        if loader.failure:
            run.notify(
                f"The fast search could not be loaded ({loader.failure}). Planning went on without it."
            )

    def _side_by_side(self, *lanes: Callable[[], None]) -> None:
        def guarded(lane: Callable[[], None]) -> None:
            try:
                lane()
            except BaseException:
                self._run.finished = True
                raise

        with ThreadPoolExecutor(len(lanes)) as pool:
            list(pool.map(guarded, lanes))

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(self._run.lots)

    def _annealer(self, lane: int, threads: int = 1) -> "Annealer":
        from lotplanner.optimizer.annealing import Annealer

        return Annealer(self._run, self._shop, self._seed(lane), threads)

    def _seed(self, lane: int) -> int:
        return self._run.options.seed * 1000 + lane

    def _raise_bound(self, duration: float) -> None:
        from lotplanner.optimizer.bounding import raise_bound

        if not self._run.impossible:
            raise_bound(self._run, self._shop, duration)

    def _anneal(self, annealer: "Annealer", duration: float, heat: float = _HEAT) -> Candidate:
        """From the best plan; or, while that is short, also from one that overloads resources instead."""
        run = self._run
        if run.best.is_short and not run.impossible and run.plant.steps:
            run.offer(annealer.cool(self._overloaded_plan, heat, duration := duration / 2))
        found = run.judge(annealer.cool(run.best.plan, heat, duration))
        run.offer(found)
        return found

    @cached_property
    def _overloaded_plan(self) -> Plan:
        return latest_plan(self._run.lots, share_hours=False)

    # Small problems

    def _prove(self) -> None:
        run = self._run
        with RemoteSolver(run, Solver.HIGHS) as solver:
            solver.start()
            if loader.is_ready:
                self._anneal(self._annealer(0), self._cells / 10_000)
                self._raise_bound(0.05)
            solve_whole(run, solver, Formulation.STRONG, run.left)
            self._search_with(solver, 0, run.left)

    def _search(self, lane: int) -> None:
        with RemoteSolver(self._run, Solver.HIGHS) as solver:
            self._search_with(solver, lane, self._run.left)

    def _plan_small_in_turn(self) -> None:
        run = self._run
        with RemoteSolver(run, Solver.HIGHS) as solver:
            solver.start()
            if loader.is_ready:
                self._search_with(solver, 0, min(run.left / 2, self._cells / 500))
                self._raise_bound(0.05)
            solve_whole(run, solver, Formulation.STRONG, run.left * 0.6)
            self._search_with(solver, 0, run.left)

    def _search_with(self, solver: RemoteSolver, lane: int, duration: float) -> None:
        """Rounds of annealing, combining and polishing, each longer than the one before."""
        run, end = self._run, self._run.spent + duration
        polisher, annealer = Polisher(run, solver, self._seed(lane)), None
        length = max(self._cells / 6000, 0.02)
        while run.spent < end and not run.is_over:
            if not loader.done.wait(0.02 if loader.is_compiling else 0.2) and not loader.is_compiling:
                continue
            if not loader.is_ready:
                if loader.failure and not solver.is_usable:
                    return
                polisher.polish(0.1)
                continue
            annealer = annealer or self._annealer(lane)
            for _ in range(4):
                self._keep(self._anneal(annealer, min(length, end - run.spent)))
            if run.spent < end:
                polisher.combine([each.plan for each in self._elite], min(4 * length, end - run.spent))
                polisher.polish(min(4 * length, end - run.spent))
            length *= 1.3

    def _keep(self, found: Candidate) -> None:
        others = [each for each in self._elite if not np.array_equal(each.plan.setup, found.plan.setup)]
        ranked = sorted([found, *others], key=lambda each: (each.evaluation.shortfall, each.evaluation.cost))
        self._elite = ranked[:_ELITE]

    # Large problems

    def _plan_large(self) -> None:
        run = self._run
        while not run.is_over and not loader.done.wait(0.02):
            run.activity = "Compiling the fast search" if loader.is_compiling else "Loading"
        if loader.is_ready and not run.is_over:
            threads = max(min(self._lanes, run.plant.periods // _FEWEST_PERIODS_PER_THREAD), 1)
            annealer = self._annealer(0, threads)
            run.activity = "Improving the plan"
            self._anneal(annealer, min(self._cells / 80_000, run.left / 10), 0.0)
            self._raise_bound(run.left / 20)
            self._anneal(annealer, run.left * float(os.environ.get("SH", 0.8)))
        run.activity = "Polishing the plan"
        self._side_by_side(*(partial(self._polish, lane) for lane in range(self._lanes)))

    def _polish(self, lane: int) -> None:
        with RemoteSolver(self._run, Solver.HIGHS) as solver:
            Polisher(self._run, solver, self._seed(lane)).polish(self._run.left)
