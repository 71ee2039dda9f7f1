"""Cools a plan with the compiled moves, on one thread or on several that share out the periods."""

import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lotplanner.model import Flags, Floats, Plan
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.shop import Draft, Shop, draft_for, tempered
from lotplanner.optimizer.lots import tidy
from lotplanner.optimizer.run import Run

_EFFORT_PER_WORK_UNIT = 2_000_000
_QUENCH = 0.04  # the share of a cooling that accepts only gains
_ROUNDS = 60
# Stock crosses the edges between threads only as those move, once a round. So shared rounds are as
# short as they can be without spending their time on loading and copying the plan.
_SHARED_EFFORT_PER_CELL = 2.0
_FEWEST_PERIODS_PER_THREAD = 8
_LONGEST_ROUND = 0.15  # seconds; a stop is noticed between rounds


class Annealer:
    def __init__(self, run: Run, shop: Shop, seed: int, threads: int = 1) -> None:
        self._run, self._shop = run, shop
        self._order = run.plant.top_down
        self._numbers = np.argsort(self._order)
        self._random = random.Random(seed)
        # A lot cannot change if it arrives beyond its thread's periods.
        stretch = _FEWEST_PERIODS_PER_THREAD + int(run.plant.lead_time.max())
        threads = max(min(threads, run.plant.periods // stretch), 1)
        self._drafts = [draft_for(shop, self._random.getrandbits(63)) for _ in range(threads)]
        self._speed = _EFFORT_PER_WORK_UNIT / 4  # of one thread; measured, unless work is counted
        if run.counts_work:
            self._speed = _EFFORT_PER_WORK_UNIT

    def cool(self, plan: Plan, heat: float, duration: float) -> Plan:
        """`heat` is the first temperature, as a share of each item's setup cost."""
        run = self._run
        self._shop = tempered(self._shop, run.lots, plan)
        setup, quantity = plan.setup[self._order], plan.quantity[self._order]
        began, duration = run.spent, max(min(duration, run.left - 0.03), 1e-4)
        step = self._round_length(duration, setup.size)
        with ThreadPoolExecutor(len(self._drafts)) as pool:
            while not run.is_over and (done := (run.spent - began) / duration) < 1:
                now = heat * max(1 - done / (1 - _QUENCH), 0.0)
                self._round(pool, setup, quantity, now, min(step, (1 - done) * duration + 1e-4))
        return Plan(setup[self._numbers], tidy(quantity[self._numbers]))

    def _round_length(self, duration: float, cells: int) -> float:
        per_cell = cells / _EFFORT_PER_WORK_UNIT
        step = duration / _ROUNDS
        if len(self._drafts) > 1:
            step = min(step, _SHARED_EFFORT_PER_CELL * per_cell)
        return min(max(step, per_cell / 2), _LONGEST_ROUND)

    def _round(
        self, pool: ThreadPoolExecutor, setup: Flags, quantity: Floats, heat: float, step: float
    ) -> None:
        effort, began = int(step * self._speed) + 1, time.perf_counter()
        if len(self._drafts) == 1:
            self._drafts[0].reach[:] = np.iinfo(np.int32).max
            anneal(self._shop, self._drafts[0], setup, quantity, heat, effort)
        else:
            self._shared_round(pool, setup, quantity, heat, effort)
        self._run.charge(step)
        if not self._run.counts_work and effort > 1000:
            self._speed = min(effort / (time.perf_counter() - began), 2 * self._speed)

    def _shared_round(
        self, pool: ThreadPoolExecutor, setup: Flags, quantity: Floats, heat: float, effort: int
    ) -> None:
        """Each thread keeps the stock at the edges of its periods, so their changes fit together."""
        periods, threads = setup.shape[1], len(self._drafts)
        owners = np.roll(np.arange(periods) * threads // periods, self._random.randrange(periods))
        copies = [(setup.copy(), quantity.copy()) for _ in self._drafts]
        jobs = []
        for thread, (draft, copy) in enumerate(zip(self._drafts, copies, strict=True)):
            _set_reach(draft, owners == thread)
            jobs.append(pool.submit(anneal, self._shop, draft, *copy, heat, effort))
        for thread, (job, (its_setup, its_quantity)) in enumerate(zip(jobs, copies, strict=True)):
            job.result()
            np.copyto(setup, its_setup, where=owners == thread)
            np.copyto(quantity, its_quantity, where=owners == thread)


def _set_reach(draft: Draft, is_own: Flags) -> None:
    end = np.iinfo(np.int32).max
    for period in reversed(range(len(is_own))):
        end = end if is_own[period] else period
        draft.reach[period] = end
