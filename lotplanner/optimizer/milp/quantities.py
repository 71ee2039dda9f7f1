"""The cheapest quantities for given setups: an LP that stays in HiGHS, to be solved after each change."""

from collections import defaultdict
from math import inf
from typing import NamedTuple

import highspy
import numpy as np

from lotplanner.model import Flags, Floats, Plan
from lotplanner.optimizer.milp.algebra import Value, Variable
from lotplanner.optimizer.milp.formulation import LotModel
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.highs import pass_model
from lotplanner.optimizer.milp.job import Job, WholeNumbers
from lotplanner.optimizer.milp.repair import repaired_solution

_FOR_MANY_SMALL_CHANGES = {
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,  # the model is in each item's own unit already
    "dual_simplex_cost_perturbation_multiplier": 0.0,
    "simplex_dual_edge_weight_strategy": 2,  # steepest edge
    "simplex_price_strategy": 1,  # by rows
    "simplex_iteration_limit": 20_000,  # nothing else could end a solve that cycles
}


class _Range(NamedTuple):
    variable: Variable
    low: float
    high: float


class _Unlinked(LotModel):
    """A setup that is given needs no rows: it only sets the bounds of its lots."""

    def __init__(self, groundwork: Groundwork, start: Plan) -> None:
        self.lots_of_setup: dict[Variable, list[_Range]] = defaultdict(list)
        super().__init__(groundwork, Job(start, inf, whole_numbers=WholeNumbers.NONE))

    def _link(self, item: int, lot: Value, setup: Value, most: float) -> None:
        least = self.lots.smallest[item]
        if isinstance(lot, tuple) and isinstance(setup, tuple):
            self.lots_of_setup[setup[0]].append(_Range(lot[0], least / lot[1], most / lot[1]))


class Quantities:
    """Plans that fall short by no more than `start`. For one thread."""

    def __init__(self, groundwork: Groundwork, start: Plan) -> None:
        model = self._model = _Unlinked(groundwork, start)
        model.finish()
        self._highs = highspy.Highs()
        self._highs.silent()
        for name, value in _FOR_MANY_SMALL_CHANGES.items():
            self._highs.setOptionValue(name, value)
        columns = {variable: index for index, variable in enumerate(model.variables)}
        pass_model(self._highs, model, columns, is_mip=False)
        # By route and period: the columns to change, and their bounds without and with the setup.
        self._switches: dict[tuple[int, int], tuple[np.ndarray, Floats]] = {}
        for route, setups in model.setup_on.items():
            for period, setup in enumerate(setups):
                if isinstance(setup, tuple) and (lots := model.lots_of_setup.pop(setup[0], None)) is not None:
                    indices = [columns[setup[0]], *(columns[lot.variable] for lot in lots)]
                    off = [(0.0, 0.0), *((lot.variable.lowBound, 0.0) for lot in lots)]
                    on = [(1.0, 1.0), *((max(lot.low, lot.variable.lowBound), lot.high) for lot in lots)]
                    self._switches[route, period] = np.array(indices, np.int32), np.array([off, on]).mT.copy()
        self._is_switch: Flags = np.zeros((len(model.plant.route_item), model.plant.periods), np.bool_)
        self._is_switch[tuple(np.array(list(self._switches), np.int64).reshape(-1, 2).T)] = True
        self._setups = np.full(self._is_switch.shape, -1, np.int8)

    def cost(self, setups: Flags, most: float) -> float:
        """`setups` are by route. Infinite if they do not suffice, or cost more than `most`."""
        for route, period in np.argwhere(self._is_switch & (setups != self._setups)).tolist():
            indices, bounds = self._switches[route, period]
            self._highs.changeColsBounds(len(indices), indices, *bounds[int(setups[route, period])])
        self._setups[:] = setups
        self._highs.setOptionValue("objective_bound", most)
        self._highs.run()
        is_solved = self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        cost: float = self._highs.getObjectiveValue()
        return cost if is_solved and cost <= most else inf

    def hour_prices(self) -> Floats:
        """[resource, period], after a finite cost."""
        prices, duals = np.zeros(self._model.plant.hours.shape), self._highs.getSolution().row_dual
        for place, row in self._model.hours_rows.items():
            prices[place] = max(-duals[row], 0.0)
        return prices

    def plan(self) -> Plan:
        """After a finite cost."""
        self._model.take(self._highs.getSolution().col_value)
        return repaired_solution(self._model)
