"""Calls each compiled entry point once, which loads it from the cache or else compiles it."""

import threading
import time

import numpy as np

from lotplanner.model import Calendar, Item, Problem
from lotplanner.optimizer.bounding import market_of
from lotplanner.optimizer.compiled.cache import mark_busy, mark_ready
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.pricing import adjust_prices
from lotplanner.optimizer.compiled.shop import draft_for, shop_of
from lotplanner.optimizer.lots import Lots
from lotplanner.optimizer.processes import take_pipes


def warm_up() -> None:
    lots = Lots(Problem(Calendar.numbered(2), (Item("A"),)).plant)
    shop = shop_of(lots)
    anneal(shop, draft_for(shop, 0), np.zeros((1, 2), dtype=bool), np.zeros((1, 2)), 0.0, 0)
    adjust_prices(shop, market_of(lots), 0.0, 0)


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
