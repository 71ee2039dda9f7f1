"""How far single cells can fall short, in plans whose shortages add up to no more than given totals.

What the totals leave beyond the unavoidable shortages may fall anywhere. Where they leave nothing, as
with stock that opens below safety stock, a short plan is bounded as tightly as any other.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from math import inf

import numpy as np

from lotplanner.model import YIELDING_RULES, Evaluation, Floats
from lotplanner.model.latest_lots import LatestLots, latest_lots
from lotplanner.model.lots import Lots
from lotplanner.model.netting import own_requirement
from lotplanner.model.unavoidable import Unavoidable
from lotplanner.optimizer.candidate import Shortfall, exceeds


class Goal(IntEnum):
    """What to minimise, with every earlier goal kept at its level. As YIELDING_RULES, and then cost."""

    FIRM_ORDERS = 0
    DELIVERIES = 1
    SAFETY_STOCK = 2
    COST = 3


@dataclass(frozen=True)
class Leeway:
    lots: Lots
    totals: Shortfall
    spare: Shortfall  # how much of each total is not known to be unavoidable
    # [item, period]: the most
    backlog: Floats
    dip: Floats

    @classmethod
    def of(
        cls,
        unavoidable: Unavoidable,
        evaluation: Evaluation,
        goal: Goal = Goal.COST,
        items: list[int] | slice = slice(None),
        allowance: float = 0.0,
    ) -> "Leeway":
        """Among the plans that do as well as this one on `items`, up to and including the goal."""
        lots, broken = unavoidable.lots, evaluation.broken
        totals, spare, most = [], list[float](), []
        for kind, rule in enumerate(YIELDING_RULES):
            total = inf if kind > goal else float(broken[rule][items].sum()) if rule in broken else 0.0
            is_open = 0 < total < inf
            least = _least(unavoidable, kind, not any(spare)) if is_open else np.zeros(lots.plant.shape)
            floor = float(least[items].sum())
            total += allowance if exceeds(total, floor) else 0.0
            totals.append(total)
            spare.append(total - floor if exceeds(total, floor) else 0.0)
            most.append(least + spare[-1])
        due = np.cumsum(lots.plant.demand, axis=1)
        backlog = np.maximum(np.minimum(most[Goal.DELIVERIES], due), unavoidable.allowed_backlog)
        dip = np.minimum(most[Goal.SAFETY_STOCK], lots.plant.safety_stock)
        return cls(lots, tuple(totals), tuple(spare), backlog, dip)

    @property
    def required(self) -> Floats:
        """As `own_requirement`, but what all of these plans meet."""
        return own_requirement(self.lots.plant) - self.backlog - self.dip

    def latest_lots(self, fixed: Floats | None = None) -> LatestLots:
        """The cells of `fixed` that are not NaN are taken as given."""
        lots = self.lots
        given = np.where(lots.is_firm & (not self.spare[Goal.FIRM_ORDERS]), lots.firm, np.nan)
        given = given if fixed is None else np.where(np.isnan(fixed), given, fixed)
        return latest_lots(lots, self.required, given)

    @cached_property
    def need(self) -> Floats:
        """[item, period]: the latest lots, which all of these plans keep up with."""
        return self.latest_lots().quantity

    @property
    def open_goals(self) -> list[Goal]:
        """The kinds of shortage of which there might be less."""
        return [Goal(kind) for kind, spare in enumerate(self.spare) if spare]


def _least(unavoidable: Unavoidable, kind: int, others_are_least: bool) -> Floats:
    if kind == Goal.FIRM_ORDERS:
        return unavoidable.missing_from_firm
    if kind == Goal.DELIVERIES:
        return unavoidable.late
    return unavoidable.dips_if_delivering if others_are_least else unavoidable.dips
