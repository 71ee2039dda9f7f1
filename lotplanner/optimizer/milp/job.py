"""What passes between a run and its solver process."""

from dataclasses import dataclass
from enum import Enum, auto

from lotplanner.model import Flags, Formulation, Plan, Solver
from lotplanner.model.result import PROOF_GAP
from lotplanner.optimizer.bounds.leeway import Goal


class WholeNumbers(Enum):
    """Which decisions the solver keeps whole. The rest are rounded afterwards; a bound holds either way."""

    NONE = auto()
    COARSE = auto()  # setups, and lots whose multiple is large beside them
    ALL = auto()


@dataclass(frozen=True)
class Job:
    """The goal is minimised among the plans that do no worse than `start` on it and on the earlier goals."""

    start: Plan
    seconds: float
    formulation: Formulation = Formulation.STRONG
    goal: Goal = Goal.COST
    # [item, period]: what may differ from the start plan. None is everything.
    free_setups: Flags | None = None
    free_quantities: Flags | None = None
    whole_numbers: WholeNumbers = WholeNumbers.COARSE
    is_cautious: bool = False  # without the shortcuts by which solvers err; slower, and a second opinion
    gap: float = PROOF_GAP / 2  # the share above the bound at which a plan is good enough
    allowance: float = 0.0  # on top of each kind of shortage that the start plan has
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
    """Sent once the process has loaded, and then every second, to show that it is not frozen."""


@dataclass(frozen=True)
class Bound:
    value: float


@dataclass(frozen=True)
class Done:
    ending: Ending
    reason: str = ""
