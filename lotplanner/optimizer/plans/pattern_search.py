"""Annealing on the setups alone, with an LP for the quantities.

Where the hours are full and demand may be late, a setup's worth shows only once all lots have been sized
again. Each move is then a thousand times slower than a compiled one, and still gets much further.
"""

import random
import threading
from math import inf, log
from typing import NamedTuple

import numpy as np

from lotplanner.model import Flags, Floats
from lotplanner.optimizer.bounds.opening_prices import sieve_of
from lotplanner.optimizer.compiled.records import Shop
from lotplanner.optimizer.compiled.sieve import rules_out
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.quantities import Quantities
from lotplanner.optimizer.plans.patterns import Patterns
from lotplanner.optimizer.run import Run

# The heat is steered so that this share of the moves is taken though it costs more.
_FIRST_UPHILL, _LAST_UPHILL = 0.03, 0.002
_STEERING = 0.06
_QUENCH = 0.2  # the last share of the time, in which the heat fades out
_MOST_REMEMBERED = 200_000
_WORK_PER_MOVE, _WORK_PER_CELL_SOLVED = 3e-4, 5e-6


class _State(NamedTuple):
    pattern: Flags
    cost: float
    hour_prices: Floats


class PatternSearch:
    """One cooling from the best plan. Threads may join it at any time, and try moves on the same pattern."""

    def __init__(self, run: Run, shop: Shop, duration: float) -> None:
        self._run, self._shop, self._start = run, shop, run.best.plan
        self._began, self._duration = run.spent, max(duration, 1e-3)
        self._patterns = Patterns(Groundwork(run.plant))
        self._state = _State(self._patterns.of(self._start), inf, np.zeros(run.plant.hours.shape))
        self._heat = 0.5 / max(int(self._state.pattern.sum()), 1)  # a share of the cost
        self._costs_at_least: dict[bytes, float] = {}
        self._lock = threading.Lock()

    def join(self, lane: int) -> None:
        run, chance = self._run, random.Random(f"{self._run.options.seed} {lane}")
        if run.is_over or not self._state.pattern.size:
            return
        lp, sieve = Quantities(Groundwork(run.plant), self._start), sieve_of(run.plant)
        order = np.array(run.plant.top_down)
        self._try(lp, self._state.pattern, 1e-6 * run.best.cost)
        while (state := self._state).cost < inf and not run.is_over and (done := self._done) < 1:
            run.charge(_WORK_PER_MOVE)
            rise = -self._heat * min((1 - done) / _QUENCH, 1.0) * state.cost * log(1 - chance.random())
            pattern = self._patterns.changed(state.pattern, chance)
            if (pattern >= state.pattern).all():  # idle setups would cost an LP each, and lead nowhere
                rise = -1e-4 * state.cost
            key, most = _key(pattern), state.cost + rise
            if self._costs_at_least.get(key, -inf) >= most:
                continue
            if len(self._costs_at_least) > _MOST_REMEMBERED:
                self._costs_at_least.clear()
            self._costs_at_least[key] = most
            self._heat *= 1 + _STEERING * _FIRST_UPHILL * (_LAST_UPHILL / _FIRST_UPHILL) ** done
            is_open = run.plant.by_item(self._patterns.setups(pattern))[order]
            if not rules_out(self._shop, sieve, is_open, state.hour_prices, most):
                self._try(lp, pattern, rise)

    @property
    def _done(self) -> float:
        return (self._run.spent - self._began) / self._duration

    def _try(self, lp: Quantities, pattern: Flags, rise: float) -> None:
        """Takes the pattern if it costs at most that much more than the present one."""
        run = self._run
        cost = lp.cost(self._patterns.setups(pattern), self._state.cost + rise)
        run.charge(_WORK_PER_CELL_SOLVED * run.plant.demand.size)
        if cost == inf:
            return
        self._costs_at_least[_key(pattern)] = cost
        found = _State(pattern, cost, lp.hour_prices())
        with self._lock:
            if cost <= self._state.cost + rise:
                self._heat /= 1 + _STEERING * (cost > self._state.cost * (1 + self._heat / 5))
                self._state = found
        if cost < run.best.cost * (1 - 1e-7):
            run.offer(lp.plan())


def _key(pattern: Flags) -> bytes:
    return np.packbits(pattern).tobytes()
