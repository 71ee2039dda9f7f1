"""What all models of one plant share."""

import numpy as np

from lotplanner.model import Evaluation, Flags, Floats, Plan, Plant, evaluate
from lotplanner.model.lots import Lots
from lotplanner.model.plant import NONE
from lotplanner.model.unavoidable import Unavoidable
from lotplanner.optimizer.bounds.useful_lots import most_useful

_COARSE = 2.0  # of what a period uses


def has_coarse_multiple(lots: Lots) -> Flags:
    """[item]: whether rounding its lots would change a plan too much to be left until after solving."""
    return lots.plant.lot_multiple > _COARSE * lots.volume


class Groundwork:
    def __init__(self, plant: Plant) -> None:
        self.plant, self.lots = plant, Lots(plant)
        self.unavoidable = Unavoidable(self.lots)
        self.has_coarse_multiple = has_coarse_multiple(self.lots)
        # Solvers' tolerances are absolute, so each item is counted in a unit that suits its lots.
        volume = self.lots.volume
        self.unit: list[float] = (2.0 ** np.floor(np.log2(volume / np.clip(volume, 1, 1000)))).tolist()
        self._most_useful: dict[bytes, Floats] = {}
        self._last: tuple[Plan, Evaluation] | None = None

    def has_own_setup(self, route: int, counts_cost: bool = True) -> bool:
        """Whether being set up forces a quantity, takes time or costs anything, its family aside."""
        plant, item = self.plant, self.plant.route_item[route]
        if self.lots.smallest[item] or any(step.setup_time for step in plant.steps_of_route[route]):
            return True
        costs = self.lots.setup_cost[item] + self.lots.growth[item] + plant.extra_setup_cost[route]
        return counts_cost and bool(costs.any() or plant.anchor)

    def family_with_setup(self, route: int, counts_cost: bool = True) -> int:
        """The route's family if its setup takes time or costs anything, or NONE."""
        if (number := self.lots.family_of(route)) == NONE:
            return NONE
        family = self.plant.families[number]
        return number if family.setup_time or (counts_cost and family.setup_cost) else NONE

    def most_useful(self, may_be_late: Flags) -> Floats:
        if (key := may_be_late.tobytes()) not in self._most_useful:
            self._most_useful = dict(list(self._most_useful.items())[-2:])
            self._most_useful[key] = most_useful(self.lots, may_be_late)
        return self._most_useful[key]

    def evaluation_of(self, plan: Plan) -> Evaluation:
        """Most jobs start from the same plan as the one before."""
        if self._last is None or self._last[0] != plan:
            self._last = plan, evaluate(self.plant, plan)
        return self._last[1]
