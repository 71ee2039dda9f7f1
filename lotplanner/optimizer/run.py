"""One planning run: its clock, its stop signal, and the best plan and bound so far."""

import threading
import time
from dataclasses import dataclass

from lotplanner.model import Options, Plan, Plant, Problem, Result
from lotplanner.model.lots import Lots
from lotplanner.model.result import is_proved
from lotplanner.model.unavoidable import Unavoidable
from lotplanner.optimizer.bounds.ledger import Bounds, disproves
from lotplanner.optimizer.bounds.leeway import Goal, Leeway
from lotplanner.optimizer.candidate import Candidate
from lotplanner.optimizer.plans.surplus import without_surplus


@dataclass(frozen=True)
class Progress:
    seconds: float
    fraction: float  # of the time or work limit
    cost: float | None
    bound: float | None  # for a short plan, at its shortages
    is_short: bool
    activity: str


class Run:
    """Shared by all threads of a method. Plans reach the result only through `offer`."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        stop: threading.Event,
        began: float,
        anchored: Plant | None = None,
    ) -> None:
        self._began = began
        self.problem, self.plant, self.options = problem, anchored or problem.plant, options
        self.lots = Lots(self.plant)
        self.unavoidable = Unavoidable(self.lots)
        self.bounds = Bounds()
        self.given: Candidate | None = None  # the planner's own plan, if the search starts from it
        self.activity = "Making a first plan"
        self.impossible = False
        self.is_solved = False  # neither fewer shortages nor a lower cost are possible
        self.is_abandoned = False
        self._stop = stop
        self._lock = threading.Lock()
        self._best: Candidate | None = None
        self._cheaper: list[Candidate] = []  # were best, until a dearer plan had fewer shortages
        self._notices: list[str] = []
        self._work = 0.0
        self._sure_bound = 0.0  # at the least shortages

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

    def abandon(self) -> None:
        self.is_abandoned = True

    @property
    def is_stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def is_over(self) -> bool:
        return self.is_stopped or self.left <= 0 or self.is_solved or self.is_abandoned

    @property
    def has_plan(self) -> bool:
        return self._best is not None

    @property
    def has_plan_with_least_shortages(self) -> bool:
        return self._best is not None and not self.open_goals(self._best)

    @property
    def best(self) -> Candidate:
        assert self._best is not None, "every method begins with a first plan"
        return self._best

    def open_goals(self, candidate: Candidate) -> list[Goal]:
        """The kinds of shortage of which the plan has more than the unavoidable."""
        return Leeway.of(self.unavoidable, candidate.evaluation).open_goals if candidate.is_short else []

    def judge(self, plan: Plan) -> Candidate:
        """The plan, checked and costed, without what it makes to no purpose."""
        return without_surplus(self.lots, Candidate.of(self.plant, plan))

    def offer(self, plan: Plan | Candidate) -> bool:
        """Keeps the plan if the shop can make it and it is the best so far. A Candidate is from `judge`."""
        candidate = plan if isinstance(plan, Candidate) else self.judge(plan)
        with self._lock:
            before = self._best
            if not (candidate.beats(before) if before else candidate.evaluation.can_be_made):
                return False
            self._best = candidate
            if before:
                self._cheaper = [c for c in (*self._cheaper, before) if candidate.is_a_bad_bargain_beside(c)]
        self._see_if_solved()
        return True

    def offer_bound(self, bound: float, leeway: Leeway) -> None:
        """One of our own. A solver's go straight to `bounds`, since they end a run only once confirmed."""
        self.bounds.add(leeway.totals, bound, leeway.totals)
        if not leeway.open_goals:
            self._sure_bound = max(self._sure_bound, bound)
            self._see_if_solved()

    def _see_if_solved(self) -> None:
        best = self.best
        if is_proved(best.cost, self._sure_bound) and not disproves(best.cost, self._sure_bound):
            self.is_solved |= not self.open_goals(best)

    @property
    def bound(self) -> float | None:
        """On every plan that falls short by no more than the best."""
        return self.bound_for(self._best) if self._best else None

    def bound_for(self, candidate: Candidate) -> float | None:
        bound = self.bounds.beneath(candidate)
        return bound if bound > 0 or candidate.cost == 0 else None

    def is_within(self, gap: float) -> bool:
        """Whether the best plan is proved to be no further than this from the optimum."""
        return (self.bound or 0.0) >= (1 - gap) * self.best.cost

    @property
    def bound_meets_cost(self) -> bool:
        best = self.best
        return is_proved(best.cost, self.bounds.beneath(best))

    def notify(self, notice: str) -> None:
        with self._lock:
            if notice not in self._notices:
                self._notices.append(notice)

    def progress(self) -> Progress:
        shown = self.choice() if self._best else None
        return Progress(
            self.seconds,
            min(self.spent / self.limit, 1.0),
            shown.cost if shown else None,
            self.bound_for(shown) if shown else None,
            shown is not None and shown.is_short,
            self.activity,
        )

    def result(self) -> Result:
        return self.result_with(self.choice())

    def result_with(self, chosen: Candidate) -> Result:
        bound = self.bound_for(chosen)
        return Result(
            self.problem,
            chosen.plan,
            str(self.options.method),
            None if chosen.is_short else bound,
            self.seconds,
            self.impossible and chosen.is_short,
            tuple(self._notices),
            bound_at_these_shortages=bound if chosen.is_short else None,
        )

    def choice(self) -> Candidate:
        """The best plan, unless it buys a trifle less shortage at a far higher cost.

        That is mostly a plan whose cost there was no time to bring down. A proved one stands, except
        against the plan that the planner already had.
        """
        with self._lock:
            best, cheaper = self.best, [] if self.is_solved else list(self._cheaper)
        if self.given and best.is_a_bad_bargain_beside(self.given):
            cheaper.append(self.given)
        return min([best, *cheaper], key=lambda each: each.cost)
