"""What to make: a setup and a quantity for each item and period."""

from dataclasses import dataclass

import numpy as np

from lotplanner.model.plant import Flags, Floats


@dataclass(frozen=True, eq=False)
class Plan:
    """Both arrays are [item, period], by the period in which the lot starts."""

    setup: Flags
    quantity: Floats

    def __post_init__(self) -> None:
        self.setup.flags.writeable = False
        self.quantity.flags.writeable = False

    @classmethod
    def of(cls, quantity: Floats) -> "Plan":
        """With a setup wherever something is made."""
        return cls(quantity > 0, quantity)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Plan)
            and np.array_equal(self.setup, other.setup)
            and np.array_equal(self.quantity, other.quantity)
        )
