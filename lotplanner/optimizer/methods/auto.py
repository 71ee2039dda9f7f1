"""The portfolio: annealing for a good plan fast, small MILPs to polish it, and a bound or a proof.

Each core runs one lane. A small problem gives one lane to the whole MILP, while the others anneal
many times and combine the results. A large one gives all cores to one annealing, and gets its bound
from prices instead. Two kinds of plant get a search of their own first: see `traits`.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

from lotplanner.model import Formulation, Solver
from lotplanner.optimizer.bounds.proof import reduce_shortages, solve_whole
from lotplanner.optimizer.candidate import Candidate
from lotplanner.optimizer.methods.traits import (
    has_room_to_spare,
    may_trade_hours_for_lateness,
    pays_much_for_lack_of_hours,
    rounds_well,
)
from lotplanner.optimizer.milp.job import WholeNumbers
from lotplanner.optimizer.plans.fast_search import CLOSE, GENTLE_HEAT, USUAL_HEAT, FastSearch
from lotplanner.optimizer.plans.polisher import Polisher
from lotplanner.optimizer.processes.remote_solver import RemoteSolver
from lotplanner.optimizer.run import Run

if TYPE_CHECKING:  # importing it would load numba
    from lotplanner.optimizer.plans.pattern_search import PatternSearch

# Sizes are in cells: items × periods.
_MOST_CELLS_TO_PROVE = 2500
_MOST_CELLS_FOR_AN_LP = 60_000
_MOST_CELLS_TO_PROVE_FIRST = 100
_ELITE = 6
_HEAT_FACTORS = (1.0, 2.5, 0.4, 4.0)
_FAINT_HEAT = 0.004  # for the last few setups that the paths left undecided
_FULL_EASE, _SOME_EASE = 0.95, 0.75
_SOUND_PRICES = 0.4  # a gap


def auto(run: Run) -> None:
    lanes = run.options.threads or cores()
    fast = FastSearch(run)
    fast.begin()
    (_Small if run.plant.demand.size <= _MOST_CELLS_TO_PROVE else _Large)(run, fast, lanes).plan()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Portfolio:
    def __init__(self, run: Run, fast: FastSearch, lanes: int) -> None:
        self.run, self.fast, self.lanes = run, fast, lanes
        self.cells = run.plant.demand.size

    def side_by_side(self, *tasks: Callable[[], object]) -> None:
        def guarded(task: Callable[[], object]) -> None:
            try:
                task()
            except BaseException:
                self.run.is_abandoned = True
                raise

        with ThreadPoolExecutor(self.lanes) as pool:
            list(pool.map(guarded, tasks))

    def solver(self) -> RemoteSolver:
        return RemoteSolver(self.run, Solver.HIGHS)


class _Small(_Portfolio):
    def __init__(self, run: Run, fast: FastSearch, lanes: int) -> None:
        super().__init__(run, fast, lanes)
        self._elite: list[Candidate] = []
        self._patterns: PatternSearch | None = None

    def plan(self) -> None:
        run = self.run
        if self._may_search_patterns() and rounds_well(run):
            self._open()
            if pays_much_for_lack_of_hours(run):
                self._patterns = self.fast.pattern_search(run.left * 0.95)
        self.side_by_side(self._prove, *(partial(self._improve, lane) for lane in range(1, self.lanes)))

    def _may_search_patterns(self) -> bool:
        is_tiny = self.cells <= _MOST_CELLS_TO_PROVE_FIRST
        return self.fast.is_ready and not is_tiny and may_trade_hours_for_lateness(self.run)

    def _open(self) -> None:
        run, fast = self.run, self.fast
        fast.relieve(min(self.cells / 500, run.left / 3))
        self._anneal(min(self.cells / 30_000, run.left / 4), USUAL_HEAT)
        if has_room_to_spare(run):
            fast.follow_paths(min(self.cells / 3000, run.left / 3))
        heat = _FAINT_HEAT if run.is_within(CLOSE) else USUAL_HEAT
        self._anneal(min(self.cells / 8000, run.left / 2), heat)
        fast.raise_bound(min(self.cells / 2000, run.left / 15))

    def _prove(self) -> None:
        run, is_alone = self.run, self.lanes == 1
        with self.solver() as solver:
            solver.start()
            if self.fast.is_ready and run.bound is None:
                self._open()
            if is_alone and self.cells > _MOST_CELLS_TO_PROVE_FIRST and not self._patterns:
                self._search(solver, 0, min(run.left * 0.4, self.cells / 200))
            duration = run.left * ((0.15 if self._patterns else 0.7) if is_alone else 1.0)
            if self._proof_is_worth_beginning():
                solver.gives_up = self._proof_is_out_of_reach
                solve_whole(run, solver, Formulation.STRONG, duration)
        self._improve(0)

    def _proof_is_worth_beginning(self) -> bool:
        """Its root takes a while, and cannot be cut short by counting."""
        run = self.run
        if run.counts_work:
            return run.left > self.cells / 100
        return run.left > self.cells / 500 or run.bound is None or run.is_within(CLOSE)

    def _proof_is_out_of_reach(self) -> bool:
        """Then the core does more for the plan than it could for the bound."""
        run = self.run
        is_far = run.bound is not None and not run.is_within(0.05)
        is_hopeless = self._patterns or not run.is_within(0.2)
        patience = max(run.limit * (0.1 if is_hopeless else 0.5), self.cells / 200)
        return is_far and self.lanes > 1 and run.spent > patience

    def _improve(self, lane: int) -> None:
        if self._patterns:
            self._patterns.join(lane)
        elif lane == 0 and self.lanes > 1 and self._may_search_patterns():
            self._try_patterns()
        with self.solver() as solver:
            self._search(solver, lane, self.run.left)

    def _try_patterns(self) -> None:
        """In place of the proof. Rounding may undo the gain, so the other lanes go on as before."""
        run = self.run
        if pays_much_for_lack_of_hours(run) and not run.is_over:
            plan = self.fast.pattern_search(run.left * 0.65).join(0)
            self.fast.refine(plan, run.left * 0.4)

    def _search(self, solver: RemoteSolver, lane: int, duration: float) -> None:
        """Rounds of annealing, combining and polishing, each longer than the one before."""
        run, end = self.run, self.run.spent + duration
        polisher = Polisher(run, solver, lane)
        length, heat, polishing = max(self.cells / 7000, 0.02), USUAL_HEAT, 2.0
        eases = cycle((_FULL_EASE, 0.0, _SOME_EASE))
        while run.spent < end and not run.is_over:
            if not self.fast.wait(compiling=not solver.is_usable):
                if not solver.is_usable:
                    return
                polisher.polish(0.1)
                continue
            self.fast.relieve(min(4 * length, end - run.spent))
            if lane == 0 and run.bound is None:
                self.fast.raise_bound(self.cells / 3000)
            first = run.best
            for factor in _HEAT_FACTORS:
                before = run.best
                self._anneal(min(length, end - run.spent), heat * factor, next(eases))
                if run.best is not before:
                    heat = min(max(heat * factor**0.4, USUAL_HEAT / 8), USUAL_HEAT * 4)
                solver.start()
            if solver.is_loading:
                continue
            polisher.combine([each.plan for each in self._elite], min(max(3 * length, 0.5), end - run.spent))
            second = run.best
            polisher.polish(min(polishing * length, end - run.spent))
            # Time goes to whichever still finds better plans.
            if (run.best is second) != (second is first):
                polishing = max(polishing / 2, 1.0) if run.best is second else min(polishing * 2, 16.0)
            length *= 1.4

    def _anneal(self, duration: float, heat: float, ease: float = 0.0) -> None:
        if not self._elite:  # the first plan's overtime would make the annealing far too hot
            self.fast.anneal(duration / 8, heat=0.0)
        found = self.fast.anneal(duration, heat=heat, ease=ease)
        others = [each for each in self._elite if (each.plan.setup != found.plan.setup).any()]
        ranked = sorted([found, *others], key=lambda each: (each.shortfall, each.cost))
        self._elite = ranked[:_ELITE]


class _Large(_Portfolio):
    def plan(self) -> None:
        run, fast = self.run, self.fast
        if not fast.is_ready:
            self._polish_while_compiling()
        if fast.is_ready:
            fast.relieve(run.left * 0.4)
            run.activity = "Improving the plan"
            fast.anneal(min(self.cells / 100_000, run.left / 10), self.lanes, heat=0.0)
            if not run.has_plan_with_least_shortages and self.cells <= _MOST_CELLS_FOR_AN_LP:
                self._beside_annealing(self._reduce_shortages, run.left * 0.7)
            if has_room_to_spare(run):
                self._beside_annealing(fast.follow_paths, min(self.cells / 3000, run.left / 2))
            if not run.is_within(CLOSE):
                self._beside_annealing(fast.raise_bound, run.left / 5)
            run.activity = "Improving the plan"
            # The last moments are worth polishing only if a solver has time to start.
            polishing = run.left * (0.05 if run.has_plan_with_least_shortages else 0.3)
            heat, ease = USUAL_HEAT, _FULL_EASE if run.is_within(_SOUND_PRICES) else _SOME_EASE
            if run.is_within(CLOSE):
                polishing, heat, ease = run.left * 0.7, GENTLE_HEAT, 0.0
            fast.anneal(run.left - polishing * (polishing > 1), self.lanes, heat, ease)
        run.activity = "Polishing the plan"
        self.side_by_side(*(partial(self._polish, lane) for lane in range(self.lanes)))
        fast.anneal(run.left, self.lanes)  # time is left only if the solvers have failed

    def _beside_annealing(self, task: Callable[[float], object], duration: float) -> None:
        """The short annealing also gives a good plan to whoever stops before the long one ends."""
        annealing = min(duration, self.run.left / 5) if self.lanes > 1 else self.run.left / 20
        annealing += self.cells / 250_000  # while the task lays out its arrays
        self.side_by_side(
            partial(task, duration), partial(self.fast.anneal, annealing, max(self.lanes - 1, 1))
        )

    def _reduce_shortages(self, duration: float) -> None:
        with self.solver() as solver:
            reduce_shortages(self.run, solver, duration, WholeNumbers.NONE)

    def _polish_while_compiling(self) -> None:
        with self.solver() as solver:
            polisher = Polisher(self.run, solver, 0)
            while (
                not self.fast.wait(compiling=not solver.is_usable)
                and solver.is_usable
                and not self.run.is_over
            ):
                polisher.polish(0.1)

    def _polish(self, lane: int) -> None:
        with self.solver() as solver:
            Polisher(self.run, solver, lane).polish(self.run.left)
