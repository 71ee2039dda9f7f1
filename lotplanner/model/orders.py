"""A plan as the list of orders that a planner releases."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotplanner.model.result import Result


class Order(NamedTuple):
    item: str
    description: str
    quantity: float  # 0 is a setup that makes nothing
    start: str
    due: str


class OrderList:
    """Every lot and empty setup, by start and then by item. The arrays have one entry an order."""

    def __init__(self, result: Result) -> None:
        self._problem, plan = result.problem, result.plan
        self.start, self.item = np.nonzero((plan.setup | (plan.quantity > 0)).T)
        self.due = self.start + self._problem.plant.lead_time[self.item]
        self.quantity = plan.quantity[self.item, self.start]

    def __len__(self) -> int:
        return len(self.item)

    def __getitem__(self, row: int) -> Order:
        item, labels = self._problem.items[self.item[row]], self._problem.calendar.labels
        due = labels[self.due[row]] if self.due[row] < len(labels) else f"after {labels[-1]}"
        return Order(item.code, item.description, float(self.quantity[row]), labels[self.start[row]], due)

    def __iter__(self) -> Iterator[Order]:
        return (self[row] for row in range(len(self)))
