"""The compiled annealing and bound as a run uses them, which is only once they have loaded."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING

from lotplanner.model import Plan, Plant, Rule, evaluate
from lotplanner.optimizer.candidate import Candidate, best_of
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.plans.batches import batched_plan
from lotplanner.optimizer.plans.easing import Easing, Hints
from lotplanner.optimizer.plans.first_plans import plan_without_hours, topped_up
from lotplanner.optimizer.plans.latest import latest_plan
from lotplanner.optimizer.plans.rationing import rationed_plan
from lotplanner.optimizer.processes.loader import loader
from lotplanner.optimizer.run import Run

if TYPE_CHECKING:  # importing it would load numba
    from lotplanner.optimizer.bounds.prices import Pricing
    from lotplanner.optimizer.plans.annealer import Annealer
    from lotplanner.optimizer.plans.pattern_search import PatternSearch

USUAL_HEAT = 0.2
GENTLE_HEAT = 0.03  # keeps the plan's pattern
CLOSE = 0.01  # a gap
_MENDING_HEAT = 0.02
_FEWEST_PERIODS_PER_THREAD, _FEWEST_LOTS_PER_THREAD = 8, 3.5


class FastSearch:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._seeds = count(run.options.seed * 1_000_003)
        self._hints = Hints.none(run.plant)

    @property
    def is_ready(self) -> bool:
        return loader.is_ready

    def begin(self) -> bool:
        """Batches lots by a simple rule if there is waiting to do. Returns whether it is ready."""
        run = self._run
        loader.start()
        if not (self.is_ready or run.counts_work):
            run.offer(batched_plan(run.lots, run.best))
        return self.wait(compiling=run.counts_work)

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

    def anneal(
        self, duration: float, threads: int = 1, heat: float = USUAL_HEAT, ease: float = 0.0
    ) -> Candidate:
        """From the best plan. Returns what it cooled to, which need not be better.

        As many threads share a cooling as the horizon has room for. The rest make coolings of their own.
        """
        run, start = self._run, self._run.best.plan
        if run.is_over or not self.is_ready:
            return run.best
        easing = Easing(run.lots, self._hints, ease) if ease else None
        sharing = min(threads, _most_stretches(run.plant, start))

        def cool(annealer: "Annealer") -> Candidate:
            run.offer(found := run.judge(annealer.cool(start, heat, duration, easing)))
            return found

        first, *others = (self._annealer(sharing) for _ in range(threads // sharing))
        with ThreadPoolExecutor(threads) as pool:
            beside = pool.map(cool, others)
            found = best_of(cool(first), *beside)
        return found if found.evaluation.can_be_made else run.best

    def relieve(self, duration: float) -> None:
        """Where the best plan is short for want of hours: overloads them instead, and works that off."""
        run = self._run
        if run.plant.anchor and self.is_ready:
            self._mend_released(duration := duration / 2)
        if run.is_over or not self.is_ready or not run.plant.steps or not run.open_goals(run.best):
            return
        if (overloading := self._overloading_plan) is not None:
            run.activity = "Fitting the lots into the hours"
            relieved = self._annealer(1).relieve(overloading, duration)
            if not run.offer(relieved) and not run.is_over:
                run.offer(rationed_plan(run.lots, relieved))

    def _mend_released(self, duration: float) -> None:
        """What it now lacks may not fit. Even so, it is nearer to a steady plan than any sound one is."""
        run, annealer = self._run, self._annealer(1)
        released = Candidate.of(run.plant, plan := topped_up(run.lots))
        if run.is_over or (released.evaluation.can_be_made and not run.open_goals(released)):
            return
        if Rule.HOURS in released.evaluation.broken:
            plan = annealer.relieve(plan, duration / 2, _MENDING_HEAT)
        plan = annealer.cool(plan, USUAL_HEAT, duration / 2)
        if not run.offer(plan) and not run.is_over:
            run.offer(rationed_plan(run.lots, plan))

    def follow_paths(self, duration: float) -> None:
        """A bound from the BOM alone, and the plan that it points to. It is for plants with room to spare."""
        run = self._run
        if pricing := self._pricing(duration):
            pricing.price_paths(duration * 0.5)
            setups = pricing.settle_setups(duration * 0.4)[run.plant.route_item]
            if not run.is_over:
                self.refine(latest_plan(run.lots, share_hours=False, setups=setups), duration * 0.1)

    def refine(self, plan: Plan, duration: float) -> None:
        """A plan with good setups, whose lots may be poor or even break a rule."""
        run = self._run
        if run.is_over:
            return
        if not evaluate(run.plant, plan).can_be_made:
            plan = rationed_plan(run.lots, plan)
        run.offer(self._annealer(1).cool(plan, GENTLE_HEAT, duration))

    def raise_bound(self, duration: float) -> None:
        if not self._run.is_within(CLOSE) and (pricing := self._pricing(duration)):
            pricing.price_all(duration)
            if pricing.bound > 0:
                self._hints = Hints(pricing.hour_prices, pricing.setups)

    def pattern_search(self, duration: float) -> "PatternSearch":
        from lotplanner.optimizer.plans.pattern_search import PatternSearch

        return PatternSearch(self._run, self._layout.shop, duration)

    def _pricing(self, duration: float) -> "Pricing | None":
        if self._run.is_over or not self.is_ready:
            return None
        from lotplanner.optimizer.bounds.prices import Pricing

        return Pricing(self._run, self._layout.shop, duration)

    def _annealer(self, threads: int) -> "Annealer":
        from lotplanner.optimizer.plans.annealer import Annealer

        return Annealer(self._run, self._layout, next(self._seeds), threads)

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self._run.lots)

    @cached_property
    def _overloading_plan(self) -> Plan | None:
        plan = plan_without_hours(self._run.lots)
        return plan if Rule.HOURS in evaluate(self._run.plant, plan).broken else None


def _most_stretches(plant: Plant, plan: Plan) -> int:
    """A lot cannot change if it, or the use of it, reaches beyond its thread's periods."""
    lots_per_item = plan.setup.sum() / max(plan.setup.any(axis=1).sum(), 1)
    periods = max(_FEWEST_LOTS_PER_THREAD * plant.periods / max(lots_per_item, 1), _FEWEST_PERIODS_PER_THREAD)
    return max(int(plant.periods / (periods + plant.lead_time.max())), 1)
