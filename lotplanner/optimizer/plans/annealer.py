"""Cools a plan with the compiled moves, on one thread or on several that share out the periods."""

import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lotplanner.model import Flags, Floats, Plan
from lotplanner.model.lots import Lots
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.records import Draft
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.plans.easing import Easing
from lotplanner.optimizer.run import Run

_EFFORT_PER_WORK_UNIT = 2_000_000
_QUENCH = 0.04  # the share of a cooling that accepts only gains
_ROUNDS = 60
# Stock crosses the edges between threads only as those move, once a round. So shared rounds are as
# short as they can be without spending their time on loading and copying the plan.
_SHARED_EFFORT_PER_CELL = 2.0
_LONGEST_ROUND = 0.15  # seconds; a stop is noticed between rounds

_RELIEF_HEAT = 0.6
_RELIEF_EFFORT_PER_CELL, _FEWEST_RELIEF_ROUNDS = 5.0, 200
_PRICE_RISE, _PRICE_FALL = 1.1, 0.998


class Annealer:
    def __init__(self, run: Run, layout: Layout, seed: int, threads: int = 1) -> None:
        self._run, self._layout, self._shop = run, layout, layout.shop
        self._random = random.Random(seed)
        self._drafts = [layout.draft(self._random.getrandbits(63)) for _ in range(threads)]
        self._speed = _EFFORT_PER_WORK_UNIT / 4  # of one thread; measured, unless work is counted
        if run.counts_work:
            self._speed = _EFFORT_PER_WORK_UNIT

    def cool(self, plan: Plan, heat: float, duration: float, easing: Easing | None = None) -> Plan:
        """`heat` is the first temperature, as a share of each item's setup cost."""
        run, shop = self._run, self._layout.tempered(plan)
        setup, quantity = self._layout.rows_of(plan)
        began, duration = run.spent, max(min(duration, run.left - 0.03), 1e-4)
        step = self._round_length(duration, setup.size)
        with ThreadPoolExecutor(len(self._drafts)) as pool:
            while not run.is_over and (done := (run.spent - began) / duration) < 1:
                self._shop = easing.eased(shop, done) if easing else shop
                now = heat * max(1 - done / (1 - _QUENCH), 0.0)
                self._round(pool, setup, quantity, now, min(step, (1 - done) * duration + 1e-4))
        return self._layout.plan_of(setup, quantity)

    def relieve(self, plan: Plan, duration: float, heat: float = _RELIEF_HEAT) -> Plan:
        """Works off a plan's overloads on one thread, and returns the least overloaded plan seen.

        Moves may overload a resource at a price, which rises in each period for as long as that is
        overloaded. So load drifts to wherever there is room, through any number of full periods.
        """
        run, plant, draft = self._run, self._run.plant, self._drafts[0]
        dearest, price = self._layout.shop.overload_price, _usual_hour_price(run.lots)
        self._shop = self._layout.tempered(plan)._replace(overload_price=price)
        draft.cursor["most_overload"] = np.inf
        setup, quantity = self._layout.rows_of(plan)
        least, end = np.inf, run.spent + min(duration, run.left - 0.03)
        step = _RELIEF_EFFORT_PER_CELL * setup.size / _EFFORT_PER_WORK_UNIT
        step = min(step, duration / _FEWEST_RELIEF_ROUNDS, _LONGEST_ROUND)
        while least > 0 and run.spent < end and not run.is_over:
            self._round(None, setup, quantity, heat, step)
            overload = draft.load[: len(price)] - plant.hours - plant.overtime_limit[:, None]
            is_overloaded = overload > 1e-6
            if (total := overload[is_overloaded].sum()) < least:
                least, plan = total, self._layout.plan_of(setup, quantity)
            np.minimum(price * np.where(is_overloaded, _PRICE_RISE, _PRICE_FALL), dearest, out=price)
        draft.cursor["most_overload"] = 0.0
        return plan

    def _round_length(self, duration: float, cells: int) -> float:
        per_cell = cells / _EFFORT_PER_WORK_UNIT
        step = duration / _ROUNDS
        if len(self._drafts) > 1:
            step = min(step, _SHARED_EFFORT_PER_CELL * per_cell)
        return min(max(step, per_cell / 2), _LONGEST_ROUND)

    def _round(
        self, pool: ThreadPoolExecutor | None, setup: Flags, quantity: Floats, heat: float, step: float
    ) -> None:
        effort, began = int(step * self._speed) + 1, time.perf_counter()
        if pool is None or len(self._drafts) == 1:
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


def _usual_hour_price(lots: Lots) -> Floats:
    """[resource, period]: about what a lot's hours are worth if they are worth its setup."""
    plant = lots.plant
    cost, hours = np.full(len(plant.hours), 1e-9), np.full(len(plant.hours), 1e-9)
    for route, resource, run_time, setup_time in plant.steps:
        item = plant.route_item[route]
        cost[resource] += lots.setup_cost[item].mean() + plant.holding_cost[item].mean() * lots.volume[item]
        hours[resource] += setup_time + 3 * run_time * lots.volume[item]
    return np.repeat((cost / hours)[:, None], plant.periods, axis=1)


def _set_reach(draft: Draft, is_own: Flags) -> None:
    end = np.iinfo(np.int32).max
    for period in reversed(range(len(is_own))):
        end = end if is_own[period] else period
        draft.reach[period] = end
