"""A lower bound that needs no solver, at the best plan's shortages; and the setups that it points to."""

from collections.abc import Iterator

import numpy as np

from lotplanner.model import Flags, Floats
from lotplanner.optimizer.bounds.leeway import Leeway
from lotplanner.optimizer.bounds.opening_prices import market_of, undecided_cost
from lotplanner.optimizer.bounds.pegging import paths_of
from lotplanner.optimizer.compiled.pricing import adjust_prices
from lotplanner.optimizer.compiled.records import Shop
from lotplanner.optimizer.run import Run

_PATH_CELLS_PER_WORK_UNIT, _ITEM_CELLS_PER_WORK_UNIT = 120e6, 8e6
_FEWEST_ROUNDS, _MOST_PATH_CELLS = 700, 1e6  # paths are merged until so many rounds fit into the time
_MOST_ROUNDS, _FIRST_STEP = 3000, 0.1
_LONGEST_CALL = 0.1
_LAST_PULL = 0.15  # the share of a setup's cost by which it is pulled to the nearer of 0 and 1


class Pricing:
    def __init__(self, run: Run, shop: Shop, duration: float) -> None:
        self._run, self._shop, self._leeway = run, shop, Leeway.of(run.unavoidable, run.best.evaluation)
        cells = min(duration * _PATH_CELLS_PER_WORK_UNIT / _FEWEST_ROUNDS, _MOST_PATH_CELLS)
        self._paths = paths_of(self._leeway, run.best.plan, cells)
        self._work = len(self._paths.share) / _PATH_CELLS_PER_WORK_UNIT  # of their part of a round
        self._market = market_of(self._leeway)
        self._setup_cost = np.maximum(shop.terms["setup_cost"], 0.0)
        self._row_of_item = np.argsort(run.plant.top_down)
        self._undecided = undecided_cost(run.plant)
        self.bound = 0.0  # at the present prices

    @property
    def hour_prices(self) -> Floats:
        """[resource, period]"""
        return np.array(self._market.hours["value"])

    @property
    def setups(self) -> Floats:
        """[item, period]: how much of each the paths use."""
        return np.asarray(self._paths.outcomes["setup"][self._row_of_item])

    def price_paths(self, duration: float) -> None:
        """Alone, with all the costs. That is enough where only the BOM ties the items together."""
        for done, rounds in self._steps(duration, 300, 15, self._work):
            self._adjust_shares(self._setup_cost, _between(0.02, 0.001, done), rounds)
        self._give_paths(1.0)
        self._adjust_prices(0.0, 0.001, 1)

    def settle_setups(self, duration: float) -> Flags:
        """[item, period], after `price_paths`. Likely setups get cheaper and the rest dearer, until sure."""
        likely = self._paths.outcomes["setup"].copy()
        for done, rounds in self._steps(duration, 250, 6, self._work):
            pull = _LAST_PULL * done**2 * (1 - 2 * likely)
            self._adjust_shares(self._setup_cost * (1 + pull), 0.003, rounds)
            likely += (1 - 0.9**rounds) * (self._paths.outcomes["setup"] - likely)
        # Merged paths need only a fraction of a setup, where a plan needs all of it.
        setups, choices = likely > 0.02, self._market.choices
        # The paths overlook how little the parts in stock allow, so the next period is offered too.
        setups[:, 1:] |= (choices["need"] + choices["most_ahead"] < choices["need"][:, -1:])[:, :-1]
        return np.asarray(setups[self._row_of_item])

    def price_all(self, duration: float) -> None:
        """Steps shrink as the time or the rounds run out; the fewer rounds there are, the less.

        The prices of hours have far to go. Given the rounds to settle again, steps grow for a while first.
        """
        self._give_paths(0.35)
        work = self._work + self._run.plant.demand.size / _ITEM_CELLS_PER_WORK_UNIT
        expected = min(max(duration / work, 10), _MOST_ROUNDS)
        boldest = max(expected / _MOST_ROUNDS * bool(self._run.plant.steps), _FIRST_STEP)
        last_step = max(0.7 / expected, 0.0005)
        for done, rounds in self._steps(duration, _MOST_ROUNDS, 40, work):
            softness = _between(0.01, 0.0007 + last_step / 8, done)
            step = min(_FIRST_STEP + 4 * done, _between(boldest, last_step, done))
            self._adjust_prices(step, softness, rounds)

    def _give_paths(self, part: float) -> None:
        self._market.budget["value"] = part * self._setup_cost
        self._market.holding["value"] = part * np.maximum(self._shop.terms["holding_cost"], 0.0)

    def _adjust_shares(self, setup_cost: Floats, softness: float, rounds: int) -> None:
        """This gives no bound, since it has holding costs below 0 where an item's parts cost more to hold."""
        self._market.budget["value"] = setup_cost
        self._market.holding["value"] = self._shop.terms["holding_cost"]
        adjust_prices(self._shop, self._market, self._paths, 0.0, softness, rounds)

    def _adjust_prices(self, step: float, softness: float, rounds: int) -> None:
        bound = adjust_prices(self._shop, self._market, self._paths, step, softness, rounds)
        self.bound = self._undecided + bound
        self._run.offer_bound(self.bound, self._leeway)

    def _steps(
        self, duration: float, most_rounds: int, at_once: int, work: float
    ) -> Iterator[tuple[float, int]]:
        """How much of the time or of the rounds has gone, and the rounds to make now, of this much work."""
        run, duration = self._run, max(duration, 1e-3)
        rounds = max(min(int(min(_LONGEST_CALL, duration / 20) / work), at_once), 1)
        began, made = run.spent, 0
        while not run.is_over and (done := max((run.spent - began) / duration, made / most_rounds)) < 1:
            yield done, rounds
            run.charge(rounds * work)
            made += rounds


def _between(first: float, last: float, done: float) -> float:
    return float(first * (last / first) ** done)
