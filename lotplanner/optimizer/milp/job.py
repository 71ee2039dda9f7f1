"""What passes between a run and its solver process."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from lotplanner.model import Flags, Formulation, Plan, Solver


class Goal(IntEnum):
    """What to minimise, keeping every earlier goal at the start plan's level. As YIELDING_RULES."""

    FIRM_ORDERS = 0
    DELIVERIES = 1
    SAFETY_STOCK = 2
    COST = 3


@dataclass(frozen=True)
class Job:
    start: Plan
    seconds: float
    formulation: Formulation = Formulation.STRONG
    goal: Goal = Goal.COST
    may_fall_short: bool = False
    # [item, period]: what may differ from the start plan. None is everything.
    free_setups: Flags | None = None
    free_quantities: Flags | None = None
    relaxed: bool = False  # solve only the LP, and round its lots down
    nodes: int | None = None
    seed: int = 0
    solver: Solver = Solver.HIGHS  # RemoteSolver sets this

    @property
    def is_whole(self) -> bool:
        return self.free_setups is None and self.free_quantities is None


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    CUT_SHORT = auto()
    FAILED = auto()


# To the solver process go the Plant once, then Jobs, and during a job any better Plan.
# From it come any number of Plans and Bounds, then Done.
class Pulse:
    """Sent every second, to show that the process is not frozen."""


@dataclass(frozen=True)
class Bound:
    value: float


@dataclass(frozen=True)
class Done:
    ending: Ending
    reason: str = ""
