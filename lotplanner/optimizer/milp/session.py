"""A solver's line to the run while it works on one job."""

import time
from collections.abc import Callable

from lotplanner.model import Plan
from lotplanner.optimizer.milp.job import Bound, Job


class Session:
    def __init__(self, job: Job, send: Callable[[object], None]) -> None:
        self.job, self.send = job, send
        self.better_plan: Plan | None = None
        self._deadline = time.monotonic() + job.seconds
        self._bound = 0.0

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.01)

    def report_bound(self, bound: float) -> None:
        if bound > self._bound:
            self._bound = bound
            self.send(Bound(bound))
