import threading
from collections.abc import Callable

from lotplanner.model import MRP_RULES, Method, Options, Plan, Problem, Result
from lotplanner.model.validation import require_valid
from lotplanner.optimizer.first_plan import latest_plan, rationed_plan
from lotplanner.optimizer.lots import Lots
from lotplanner.optimizer.rules import plan_by_rule
from lotplanner.optimizer.run import Progress, Run


def by_rule(problem: Problem, method: Method, supply_periods: int = 4) -> Result:
    return Result(problem, plan_by_rule(problem.plant, method, supply_periods), str(method))


def solve(problem: Problem, options: Options, *, progress: Callable[[Progress], None] | None = None, stop: threading.Event | None = None, start: Plan | None = None) -> Result:
    require_valid(problem)
    if options.method in MRP_RULES:
        return by_rule(problem, options.method, options.supply_periods)
    run, lots = Run(problem, options, stop or threading.Event()), Lots(problem.plant)
    latest = latest_plan(lots, True)
    run.offer(latest)
    run.offer(rationed_plan(lots, [latest.quantity]))
    if progress:
        progress(run.progress())
    return run.result()


def prepare() -> None: ...
def shut_down() -> None: ...
