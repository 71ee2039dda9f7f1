"""A plan that has been checked and costed, and which of two is the better."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotplanner.model import Evaluation, Plan, Plant, evaluate
from lotplanner.model.steadiness import price_of_changes

Shortfall = tuple[float, ...]  # quantity × periods under each of YIELDING_RULES

_TRIFLE = 0.002  # of a shortfall
_FAR_DEARER = 1.05


@dataclass(frozen=True)
class Candidate:
    plan: Plan
    evaluation: Evaluation
    cost: float  # with the price of its changes, where the plant has an anchor

    @classmethod
    def of(cls, plant: Plant, plan: Plan) -> "Candidate":
        evaluation = evaluate(plant, plan)
        return cls(plan, evaluation, evaluation.cost + price_of_changes(plant, plan))

    @property
    def shortfall(self) -> Shortfall:
        return self.evaluation.shortfall

    @property
    def is_short(self) -> bool:
        return not self.evaluation.meets_every_rule

    @cached_property
    def seconds_to_explain(self) -> float:
        """Tracing very many shortages to their causes takes a while, which the time limit must allow for."""
        short_cells = sum(int(np.count_nonzero(amounts)) for amounts in self.evaluation.broken.values())
        return max(2e-5 * min(20 * short_cells, self.plan.setup.size) - 0.3, 0.0)

    def beats(self, other: "Candidate", by: float = 0.0) -> bool:
        """It must be possible to make. Then shortages decide, in their order, and then cost, `by` a share."""
        if not (self.evaluation.can_be_made and other.evaluation.can_be_made):
            return self.evaluation.can_be_made
        for mine, theirs in zip(self.shortfall, other.shortfall, strict=True):
            if exceeds(mine, theirs) or exceeds(theirs, mine):
                return mine < theirs
        return self.cost < other.cost * (1 - by - 1e-10)

    def is_a_bad_bargain_beside(self, other: "Candidate") -> bool:
        """Whether it is far dearer, and only a trifle less short."""
        return other.is_about_as_short_as(self) and self.cost > _FAR_DEARER * other.cost

    def is_about_as_short_as(self, other: "Candidate") -> bool:
        """Or less so."""
        pairs = zip(self.shortfall, other.shortfall, strict=True)
        return all(mine <= theirs * (1 + _TRIFLE) for mine, theirs in pairs)


def exceeds(shortfall: float, other: float) -> bool:
    """By more than rounding. Below one unit, a millionth of a unit would already buy a lower cost."""
    return shortfall > other + 1e-6 * min(shortfall, 1.0) + 1e-8 * other


def best_of(first: Candidate, *others: Candidate) -> Candidate:
    for other in others:
        first = other if other.beats(first) else first
    return first
