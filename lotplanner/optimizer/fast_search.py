"""The compiled annealing and bound as a run uses them, which is only once they have loaded."""

from functools import cached_property
from itertools import count

from lotplanner.model import Plan, Rule
from lotplanner.optimizer.compiled.loading import loader
from lotplanner.optimizer.compiled.shop import Shop, shop_of
from lotplanner.optimizer.first_plan import latest_plan, rationed_plan
from lotplanner.optimizer.run import Candidate, Run

USUAL_HEAT = 0.2


class FastSearch:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._seeds = count(run.options.seed * 1_000_003)

    @property
    def is_ready(self) -> bool:
        return loader.is_ready

    @property
    def is_compiling(self) -> bool:
        return loader.is_compiling

    def wait(self, compiling: bool) -> bool:
        """Waits while the code loads, and if asked also while it compiles. Returns whether it is ready."""
        while not loader.done.is_set() and not self._run.is_over:
            if loader.is_compiling:
                self._run.activity = "Compiling the fast search, once only"
                if not compiling:
                    break
            loader.done.wait(0.02)
        if loader.failure:
            self._run.notify(
                f"The fast search failed to load ({loader.failure}). Planning went on without it."
            )
        return self.is_ready

    def anneal(self, duration: float, threads: int = 1, heat: float = USUAL_HEAT) -> Candidate:
        """From the best plan; and while that is short, also from one that overloads resources instead."""
        run = self._run
        if run.is_over or not self.is_ready:
            return run.best
        from lotplanner.optimizer.annealing import Annealer

        annealer = Annealer(run, self._shop, next(self._seeds), threads)
        if run.best.is_short and self._overloading_plan is not None:
            duration /= 2
            eased = annealer.cool(self._overloading_plan, heat, duration)
            if not run.offer(eased) and not run.is_over:
                run.offer(rationed_plan(run.lots, eased.quantity))
        found = run.judge(annealer.cool(run.best.plan, heat, duration))
        run.offer(found)
        return found if found.evaluation.can_be_made else run.best

    def raise_bound(self, duration: float) -> None:
        if self._run.impossible or self._run.is_over or not self.is_ready:
            return
        from lotplanner.optimizer.bounding import raise_bound

        raise_bound(self._run, self._shop, max(duration, 1e-3))

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(self._run.lots)

    @cached_property
    def _overloading_plan(self) -> Plan | None:
        plan = latest_plan(self._run.lots, share_hours=False)
        return plan if Rule.HOURS in self._run.judge(plan).evaluation.broken else None
