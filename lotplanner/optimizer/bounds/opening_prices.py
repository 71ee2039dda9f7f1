"""What the priced bound and the sieve begin with, and how fast each of their prices moves."""

import numpy as np

from lotplanner.model import Floats, Plant
from lotplanner.model.lots import Lots, in_any_period
from lotplanner.model.netting import own_requirement
from lotplanner.optimizer.bounds.leeway import Leeway
from lotplanner.optimizer.bounds.net_demand import netted
from lotplanner.optimizer.bounds.supply import most_ahead
from lotplanner.optimizer.bounds.useful_lots import most_useful
from lotplanner.optimizer.compiled.market import CHOICE, LABEL, MOST_LABELS, PREMIUM, PRICE, SCRATCH, Market
from lotplanner.optimizer.compiled.records import Records
from lotplanner.optimizer.compiled.sieve import DEMAND, HOURS, Sieve


def market_of(leeway: Leeway) -> Market:
    lots = leeway.lots
    plant, order = lots.plant, lots.plant.top_down
    per_setup = np.repeat(setup_worth(lots)[order, None], plant.periods, axis=1)
    per_unit = per_setup / lots.volume[order, None] ** 2
    need = np.cumsum(leeway.need, axis=1)
    useful = most_useful(lots, in_any_period(leeway.backlog > 0))[:, 0]
    surplus = np.maximum(useful - need[:, -1], 0.0)

    # Late delivery that the rules allow is a way out, at its price.
    is_priced = plant.may_be_late[:, None] & (np.arange(plant.periods) < plant.periods - 1)
    most = np.where(is_priced, plant.holding_cost + plant.late_cost[:, None], np.inf)
    choices = np.zeros(plant.shape, CHOICE)
    choices["need"], choices["most_ahead"] = need[order], most_ahead(leeway)[order]
    choices["required"] = np.where(is_priced, own_requirement(plant), leeway.required)[order]
    return Market(
        stock=_prices(0.5 * per_unit, most=most[order]),
        hours=_prices(6.0 * _per_hour(lots)),
        family=_prices(per_setup, lots.family_share[order, None]),
        budget=_prices(2.5 * per_setup),
        holding=_prices(0.3 * per_unit),
        choices=choices,
        family_setups=np.zeros((len(plant.families), plant.periods)),
        surplus=surplus[order],
        felt_surplus=np.minimum(surplus, lots.volume * plant.periods / 3)[order],
        load=np.zeros(plant.hours.shape),
        scratch=np.zeros(plant.periods, SCRATCH),
        premiums=np.zeros((max(map(len, plant.routes_of_item)), plant.periods), PREMIUM),
        labels=np.zeros((plant.periods + 1, MOST_LABELS), LABEL),
    )


def sieve_of(plant: Plant) -> Sieve:
    required, order = own_requirement(plant), plant.top_down
    net = netted(plant, required)
    demand, hours = np.zeros(plant.shape, DEMAND), np.zeros(plant.hours.shape, HOURS)
    demand["own"], demand["unstocked"] = net.own[order], net.unstocked[order]
    usual = np.nan_to_num(plant.hours, posinf=0.0).max(axis=1, initial=0.0) + plant.overtime_limit
    hours["weight"] = 1 / np.maximum(usual[:, None], 1e-9) ** 2
    return Sieve(demand, net.stock_ends[order], hours, undecided_cost(plant))


def undecided_cost(plant: Plant) -> float:
    """The holding cost that no decision affects, beside the lots' carrying cost."""
    return float((plant.holding_cost * (plant.safety_stock - own_requirement(plant))).sum())


def setup_worth(lots: Lots) -> Floats:
    """[item]: the usual cost of a setup, with a share of its family's. Prices move in proportion to it.

    So where a setup takes only time, a little of a period's holding cost stands in.
    """
    holding = lots.plant.holding_cost.mean(axis=1) * lots.volume
    return np.asarray(np.maximum(lots.setup_cost.mean(axis=1) + lots.family_share, 0.3 * holding))


def _per_hour(lots: Lots) -> Floats:
    plant, worth = lots.plant, setup_worth(lots)
    per_hour = np.zeros(plant.hours.shape)
    for resource, steps in enumerate(plant.steps_on_resource):
        items = plant.route_item[[step.route for step in steps]]
        hours = sum(
            s.run_time * lots.volume[item] + s.setup_time for s, item in zip(steps, items, strict=True)
        )
        per_hour[resource] = worth[items].sum() / max(hours, 1e-9) ** 2
    return per_hour


def _prices(scale: Floats, first: Floats | float = 0.0, most: Floats | float = np.inf) -> Records:
    prices = np.zeros(scale.shape, PRICE)
    prices["scale"], prices["most"], prices["value"] = scale, most, first
    return prices
