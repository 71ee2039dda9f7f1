"""Rows and objectives for PuLP, from terms that may be variables or plain numbers.

A subproblem fixes most decisions; as numbers, they never reach the solver.
"""

from collections.abc import Iterable
from itertools import count
from math import inf
from typing import Any

import pulp

Variable = Any  # PuLP has no type annotations to rely on
# A number, or a variable and the amount that one of it stands for.
Value = float | tuple[Variable, float]
Terms = Iterable[tuple[float, Value]]


class Algebra:
    def __init__(self) -> None:
        self.problem = pulp.LpProblem("lots", pulp.LpMinimize)
        self.variables: list[Variable] = []
        self.objective_constant = 0.0
        self._row_numbers = count()

    def new(
        self, symbol: str, low: float = 0.0, high: float = inf, unit: float = 1.0, whole: bool = False
    ) -> Value:
        """A variable that counts in `unit`s; the bounds are amounts."""
        low, high = (round(low / unit), round(high / unit)) if whole else (low / unit, high / unit)
        category = pulp.LpInteger if whole else pulp.LpContinuous
        name = f"{symbol}{len(self.variables)}"
        self.variables.append(self.problem.add_variable(name, low, high if high < inf else None, category))
        return self.variables[-1], unit

    def binary(self, symbol: str) -> Value:
        return self.new(symbol, high=1, whole=True)

    def at_least(self, terms: Terms, bound: float, unit: float = 1.0) -> None:
        self._row(terms, pulp.LpConstraintGE, bound, unit)

    def at_most(self, terms: Terms, bound: float, unit: float = 1.0) -> int | None:
        """Returns the row's number, if it has any variable."""
        return self._row(terms, pulp.LpConstraintLE, bound, unit)

    def equal(self, terms: Terms, value: float, unit: float = 1.0) -> None:
        self._row(terms, pulp.LpConstraintEQ, value, unit)

    def minimise(self, terms: Terms) -> None:
        costs, self.objective_constant = _collect(terms, 1.0)
        # Naming every variable keeps those that are in no row in the model.
        self.problem.setObjective(pulp.LpAffineExpression(dict.fromkeys(self.variables, 0.0) | costs))

    def take(self, solution: Iterable[float]) -> None:
        """A value for each of `variables`, in their order."""
        for variable, value in zip(self.variables, solution, strict=True):
            variable.varValue = value

    def _row(self, terms: Terms, sense: int, bound: float, unit: float) -> int | None:
        coefficients, constant = _collect(terms, unit)
        if not coefficients:
            return None
        row = pulp.LpAffineExpression(coefficients)
        self.problem.addConstraint(pulp.LpConstraint(row, sense, rhs=(bound - constant) / unit))
        return next(self._row_numbers)


def is_variable(value: Value) -> bool:
    return isinstance(value, tuple)


def value_of(value: Value, are_whole: bool) -> float:
    """In the solution that the variables hold; with `are_whole`, an integer variable's is rounded."""
    if not isinstance(value, tuple):
        return value
    variable, unit = value
    is_whole = are_whole and variable.cat == pulp.LpInteger
    return float(unit * (round(variable.varValue) if is_whole else variable.varValue))


def _collect(terms: Terms, unit: float) -> tuple[dict[Variable, float], float]:
    coefficients: dict[Variable, float] = {}
    constant = 0.0
    for factor, value in terms:
        if not isinstance(value, tuple):
            constant += factor * value
        elif factor:
            coefficients[value[0]] = coefficients.get(value[0], 0.0) + factor * value[1] / unit
    return coefficients, constant
