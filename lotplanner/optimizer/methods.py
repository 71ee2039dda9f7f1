"""The one way in: a problem and options in, a checked result out."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from lotplanner.model import MRP_RULES, Method, Options, Plan, Problem, Result, Status, fields
from lotplanner.model.validation import require_valid
from lotplanner.optimizer.auto import auto
from lotplanner.optimizer.compiled.loading import loader
from lotplanner.optimizer.exact import exact
from lotplanner.optimizer.first_plan import latest_plan, rationed_plan
from lotplanner.optimizer.fix_and_optimize import fix_and_optimize
from lotplanner.optimizer.limits import latest_lots
from lotplanner.optimizer.rules import plan_by_rule
from lotplanner.optimizer.run import Progress, Run

_SEARCHES = {Method.AUTO: auto, Method.EXACT: exact, Method.FIX_AND_OPTIMIZE: fix_and_optimize}
_REPORT_EVERY = 0.1


def solve(
    problem: Problem,
    options: Options,
    *,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    start: Plan | None = None,
) -> Result:
    """Setting `stop`, as Ctrl-C does, returns the best plan so far. `start` is a plan to improve on."""
    began = time.monotonic()
    require_valid(problem)
    report = progress or (lambda _: None)
    if options.method in MRP_RULES:
        result = by_rule(problem, options.method, options.supply_periods)
        result = replace(result, seconds=time.monotonic() - began)
        report(Progress(result.seconds, 1.0, result.cost, None, result.status is Status.SHORT, "Done"))
        return result
    if options.method is Method.AUTO:
        loader.start()
    stop = stop or threading.Event()
    run = Run(problem, options, stop, began)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(_search, run, start)
        try:
            while not wait([search], _REPORT_EVERY).done:
                report(run.progress())
        except KeyboardInterrupt:
            stop.set()
        finally:
            run.finished = True
    search.result()
    report(run.progress())
    return run.result()


def by_rule(problem: Problem, method: Method, supply_periods: int = Options.supply_periods) -> Result:
    """One of MRP_RULES, for a valid problem."""
    return Result(problem, plan_by_rule(problem.plant, method, supply_periods), str(method))


def baseline(problem: Problem) -> Result:
    """What savings are measured against: plain MRP, which knows no pins."""
    return by_rule(problem.with_series(fields.PINS, {}), Method.LOT_FOR_LOT)


def prepare(wait: bool = False) -> None:
    """Begins loading the compiled search, so that the first run need not wait for it."""
    loader.start()
    if wait:
        loader.done.wait()


def shut_down() -> None:
    """Ends a first compilation, which would otherwise finish on its own."""
    loader.shut_down()


def _search(run: Run, start: Plan | None) -> None:
    _make_first_plan(run, start)
    if not run.is_over:
        _SEARCHES[run.options.method](run)


def _make_first_plan(run: Run, start: Plan | None) -> None:
    lots = run.lots
    latest = latest_plan(lots, share_hours=False)
    run.offer(latest)
    if run.plant.steps and not run.has_plan_without_shortages:
        run.offer(latest := latest_plan(lots, share_hours=True))
    if not run.has_plan_without_shortages:
        run.impossible = latest_lots(lots).impossible
        urgent = plan_by_rule(run.plant, Method.LOT_FOR_LOT, 1)
        run.offer(rationed_plan(lots, latest.quantity, urgent.quantity))
    if start is not None and start.quantity.shape == run.plant.shape:
        # The data or the pins may have changed since; then the plan's setups are what is kept.
        refitted = latest_plan(lots, share_hours=False, setups=start.setup | ~np.isnan(run.plant.firm))
        run.has_given_start = any([run.offer(start), run.offer(refitted)])
