"""Annealing on the setups alone, with an LP for the quantities.

Where the hours are full and demand may be late, a setup's worth shows only once all lots have been sized
again. Each move is then a thousand times slower than a compiled one, and still gets much further.
"""

import random
import threading
from math import inf, log
from typing import NamedTuple

import numpy as np

from lotplanner.model import Flags, Floats, Plan
from lotplanner.optimizer.bounds.opening_prices import sieve_of
from lotplanner.optimizer.compiled.records import Shop
from lotplanner.optimizer.compiled.sieve import Sieve, rules_out
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.quantities import Quantities
from lotplanner.optimizer.plans.patterns import Patterns, spliced
from lotplanner.optimizer.run import Run

# The heat is steered so that this share of the moves is taken though it costs more.
_FIRST_UPHILL, _UPHILL_AFTER_TRIALS, _LAST_UPHILL = 0.03, 0.02, 0.002
_STEERING = 0.06
_QUENCH = 0.2  # the last share of the time, in which the heat fades out
_TRIALS = 0.3  # the most of the time that they take
_TRIAL_WORK = 2.5e-5  # for each setup of the pattern and cell of the plant
_SPLICES = 0.05  # of the moves
_MOST_REMEMBERED = 200_000
_BETWEEN_OFFERS = 0.5  # making a plan of the LP's values takes as long as several moves
_WORK_PER_MOVE, _WORK_PER_CELL_SOLVED = 3e-4, 5e-6


class _State(NamedTuple):
    pattern: Flags
    cost: float
    hour_prices: Floats


class _Lane(NamedTuple):
    lp: Quantities
    sieve: Sieve
    chance: random.Random


class _Cooling:
    """Several threads may try moves on its state."""

    def __init__(self, run: Run, state: _State, end: float, first_uphill: float) -> None:
        self.state, self._run, self._first_uphill = state, run, first_uphill
        self._began, self._duration = run.spent, max(end - run.spent, 1e-3)
        self._heat = 0.5 / max(int(state.pattern.sum()), 1)  # a share of the cost
        self._lock = threading.Lock()

    @property
    def done(self) -> float:
        return (self._run.spent - self._began) / self._duration

    def allowed_rise(self, chance: random.Random) -> float:
        fading = min((1 - self.done) / _QUENCH, 1.0)
        return -self._heat * fading * self.state.cost * log(1 - chance.random())

    def warm(self) -> None:
        """With each move tried. `take` cools it with each that goes uphill."""
        self._heat *= 1 + _STEERING * self._first_uphill * (_LAST_UPHILL / self._first_uphill) ** self.done

    def take(self, found: _State, rise: float) -> None:
        with self._lock:
            if found.cost <= self.state.cost + rise:
                self._heat /= 1 + _STEERING * (found.cost > self.state.cost * (1 + self._heat / 5))
                self.state = found


class PatternSearch:
    """A cooling settles early on a rhythm, and not always a good one. So, given time, each thread first
    makes short trials of its own. Then all share one long cooling from the best, and borrow from the rest.
    """

    def __init__(self, run: Run, shop: Shop, duration: float) -> None:
        self._run, self._shop, self._start = run, shop, run.best.plan
        self._trials_end, self._end = run.spent + _TRIALS * duration, run.spent + duration
        self._patterns = Patterns(Groundwork(run.plant))
        self._trials: list[_State] = []
        self._best: _State | None = None
        self._next_offer = 0.0
        self._shared: _Cooling | None = None
        self._sharing = threading.Lock()
        self._costs_at_least: dict[bytes, float] = {}

    def join(self, number: int) -> Plan:
        """At any time. Returns the plan of the best setups, which rounding may have made a poor one."""
        run, pattern = self._run, self._patterns.of(self._start)
        if run.is_over or not pattern.size:
            return self._start
        lp = Quantities(Groundwork(run.plant), self._start)
        lane = _Lane(lp, sieve_of(run.plant), random.Random(f"{run.options.seed} {number}"))
        if not (first := self._solve(lp, pattern, inf)):
            return self._start
        shortest = _TRIAL_WORK * pattern.size * run.plant.demand.size
        while (count := (left := self._trials_end - run.spent) // shortest) > 0 and not run.is_over:
            trial = _Cooling(run, first, run.spent + left / count, _FIRST_UPHILL)
            self._cool(trial, lane, [])
            self._trials.append(trial.state)
        best = min([first, *self._trials], key=lambda state: state.cost)
        uphill = _UPHILL_AFTER_TRIALS if self._trials else _FIRST_UPHILL
        with self._sharing:
            self._shared = self._shared or _Cooling(run, best, self._end, uphill)
        self._shared.take(best, 0.0)
        self._cool(self._shared, lane, self._trials)
        if lp.cost(self._patterns.setups((self._best or first).pattern), inf) == inf:
            return self._start
        run.offer(plan := lp.plan())
        return plan

    def _cool(self, cooling: _Cooling, lane: _Lane, lenders: list[_State]) -> None:
        run, (lp, sieve, chance), order = self._run, lane, np.array(self._run.plant.top_down)
        while not run.is_over and cooling.done < 1:
            run.charge(_WORK_PER_MOVE)
            state, rise = cooling.state, cooling.allowed_rise(chance)
            if lenders and chance.random() < _SPLICES:
                pattern = spliced(state.pattern, chance.choice(lenders).pattern, chance)
            else:
                pattern = self._patterns.changed(state.pattern, chance)
            if (pattern >= state.pattern).all():  # idle setups would cost an LP each, and lead nowhere
                rise = -1e-4 * state.cost
            key, most = _key(pattern), state.cost + rise
            if self._costs_at_least.get(key, -inf) >= most:
                continue
            if len(self._costs_at_least) > _MOST_REMEMBERED:
                self._costs_at_least.clear()
            self._costs_at_least[key] = most
            cooling.warm()
            is_open = run.plant.by_item(self._patterns.setups(pattern))[order]
            if rules_out(self._shop, sieve, is_open, state.hour_prices, most):
                continue
            if found := self._solve(lp, pattern, most):
                cooling.take(found, rise)

    def _solve(self, lp: Quantities, pattern: Flags, most: float) -> _State | None:
        run = self._run
        cost = lp.cost(self._patterns.setups(pattern), most)
        run.charge(_WORK_PER_CELL_SOLVED * run.plant.demand.size)
        if cost == inf:
            return None
        self._costs_at_least[_key(pattern)] = cost
        found = _State(pattern, cost, lp.hour_prices())
        if not self._best or cost < self._best.cost:
            self._best = found
            if cost < run.best.cost and run.spent > self._next_offer:
                self._next_offer = run.spent + _BETWEEN_OFFERS
                run.offer(lp.plan())
        return found


def _key(pattern: Flags) -> bytes:
    return np.packbits(pattern).tobytes()
