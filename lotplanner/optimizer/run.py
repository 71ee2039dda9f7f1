"""One planning run: its clock, its stop signal, and the best plan and bound so far."""

import threading
import time
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from lotplanner.model import Evaluation, Options, Plan, Problem, Result, evaluate
from lotplanner.model.result import PROOF_GAP, is_proved
from lotplanner.optimizer.lots import Lots


@dataclass(frozen=True)
class Progress:
    seconds: float
    fraction: float  # of the time or work limit
    cost: float | None
    bound: float | None
    is_short: bool
    activity: str


@dataclass(frozen=True)
class Candidate:
    plan: Plan
    evaluation: Evaluation

    @property
    def is_short(self) -> bool:
        return not self.evaluation.meets_every_rule

    @cached_property
    def seconds_to_explain(self) -> float:
        """Tracing very many shortages to their causes takes a while, which the time limit must allow for."""
        short_cells = sum(int(np.count_nonzero(amounts)) for amounts in self.evaluation.broken.values())
        return max(2e-5 * min(20 * short_cells, self.plan.setup.size) - 0.3, 0.0)

    def beats(self, other: "Candidate") -> bool:
        """Shortages decide, in their order, and then cost."""
        for mine, theirs in zip(self.evaluation.shortfall, other.evaluation.shortfall, strict=True):
            if abs(mine - theirs) > 1e-6 + 1e-8 * theirs:
                return mine < theirs
        return self.evaluation.cost < other.evaluation.cost * (1 - 1e-10)


class Run:
    """Shared by all threads of a method. Plans reach the result only through `offer`."""

    def __init__(self, problem: Problem, options: Options, stop: threading.Event, began: float) -> None:
        self._began = began
        self.problem, self.plant, self.options = problem, problem.plant, options
        self.lots = Lots(self.plant)
        self.has_given_start = False
        self.activity = "Making a first plan"
        self.impossible = False
        self.finished = False  # nothing is left to gain, though there may be no bound to show it
        self._stop = stop
        self._lock = threading.Lock()
        self._best: Candidate | None = None
        self._bounds = [0.0]
        self._notices: list[str] = []
        self._work = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def counts_work(self) -> bool:
        """Whether steps are limited by their size instead of the clock, so that a run repeats."""
        return self.options.work_limit is not None

    @property
    def limit(self) -> float:
        return self.options.work_limit or self.options.time_limit

    @property
    def spent(self) -> float:
        """Seconds, or units of work."""
        return self._work if self.counts_work else self.seconds

    @property
    def left(self) -> float:
        best = self._best
        return self.limit - self.spent - (best.seconds_to_explain if best and not self.counts_work else 0.0)

    def charge(self, work: float) -> None:
        with self._lock:
            self._work += work

    @property
    def is_over(self) -> bool:
        return self._stop.is_set() or self.left <= 0 or self.finished or self.is_proved

    @property
    def is_proved(self) -> bool:
        return self.has_plan_without_shortages and is_proved(self.best.evaluation.cost, self.bound or 0.0)

    @property
    def has_plan_without_shortages(self) -> bool:
        return self._best is not None and not self._best.is_short

    @property
    def best(self) -> Candidate:
        assert self._best is not None, "every method begins with a first plan"
        return self._best

    def judge(self, plan: Plan) -> Candidate:
        return Candidate(plan, evaluate(self.plant, plan))

    def offer(self, plan: Plan | Candidate) -> bool:
        """Keeps the plan if the shop can make it and it is the best so far."""
        candidate = plan if isinstance(plan, Candidate) else self.judge(plan)
        with self._lock:
            if not candidate.evaluation.can_be_made or (self._best and not candidate.beats(self._best)):
                return False
            self._best = candidate
        return True

    def offer_bound(self, bound: float) -> None:
        """A lower bound on the cost of every plan that meets every rule; never a subproblem's."""
        if (self.bound or 0.0) < bound < inf:
            self._bounds.append(bound)

    @property
    def bound(self) -> float | None:
        best = self._best
        if best is None or best.is_short:
            return None
        # A solver in numerical trouble can report a bound that a checked plan then disproves.
        cost = best.evaluation.cost
        bound = min(max(b for b in self._bounds if b <= cost * (1 + PROOF_GAP) + 1e-9), cost)
        return bound if bound > 0 or cost == 0 else None

    def notify(self, notice: str) -> None:
        with self._lock:
            if notice not in self._notices:
                self._notices.append(notice)

    def progress(self) -> Progress:
        best = self._best
        return Progress(
            self.seconds,
            min(self.spent / self.limit, 1.0),
            best.evaluation.cost if best else None,
            self.bound,
            best is not None and best.is_short,
            self.activity,
        )

    def result(self) -> Result:
        return Result(
            self.problem,
            self.best.plan,
            str(self.options.method),
            self.bound,
            self.seconds,
            self.impossible and self.best.is_short,
            tuple(self._notices),
        )
