"""Calls each compiled entry point once, which loads it from the cache or else compiles it."""

import threading
import time

import numpy as np

from lotplanner.model import Calendar, Item, Plan, Problem, evaluate
from lotplanner.model.lots import Lots
from lotplanner.model.unavoidable import Unavoidable
from lotplanner.optimizer.bounds.leeway import Leeway
from lotplanner.optimizer.bounds.opening_prices import market_of, sieve_of
from lotplanner.optimizer.bounds.pegging import paths_of
from lotplanner.optimizer.compiled.cache import mark_busy, mark_ready, mark_stale
from lotplanner.optimizer.compiled.jit import NotCached, only_loading
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.pricing import adjust_prices
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.compiled.sieve import rules_out
from lotplanner.optimizer.processes.children import take_pipes


def warm_up() -> None:
    lots = Lots(Problem(Calendar.numbered(2), (Item("A"),)).plant)
    layout, plan = Layout(lots), Plan.of(np.zeros((1, 2)))
    anneal(layout.shop, layout.draft(0), *layout.rows_of(plan), 0.0, 0)
    leeway = Leeway.of(Unavoidable(lots), evaluate(lots.plant, plan))
    market, paths = market_of(leeway), paths_of(leeway, plan, 0)
    rules_out(layout.shop, sieve_of(lots.plant), plan.setup.copy(), lots.plant.hours.copy(), 0.0)
    adjust_prices(layout.shop, market, paths, 0.0, 1.0, 0)


def load_from_cache() -> bool:
    """Returns whether all of it was there."""
    try:
        with only_loading():
            warm_up()
    except NotCached:
        mark_stale()
        return False
    return True


def main() -> None:
    """The compiler process."""

    def show_life() -> None:
        while True:
            mark_busy()
            time.sleep(1)

    take_pipes()  # the program that started this may be gone before it ends
    threading.Thread(target=show_life, daemon=True).start()
    warm_up()
    mark_ready()
