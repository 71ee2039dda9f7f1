"""Annealing on the setups alone: its LP, its sieve, and what it finds."""

import random
from math import inf

import numpy as np
import pytest

from lotplanner import optimizer
from lotplanner.model import Item, Method, Options, Resource, SetupFamily, evaluate
from lotplanner.optimizer.bounds.opening_prices import sieve_of
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.compiled.sieve import rules_out
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.quantities import Quantities
from lotplanner.optimizer.plans.fast_search import FastSearch
from lotplanner.optimizer.plans.pattern_search import PatternSearch
from lotplanner.optimizer.plans.patterns import Patterns, spliced
from tests.optimizer.brute_force import plain_outcome
from tests.optimizer.corner_cases import corner_case
from tests.optimizer.runs import run_for
from tests.problems import problem_of


def crowded(seed, periods=6, products=4, multiple=0):
    """Pairs of products share a long changeover, and so do their parts. The last period has hours for all."""
    rng = random.Random(seed)
    numbers = range(products)
    items = [
        Item(
            f"P{n}", holding_cost=2, late_cost=rng.randint(5, 12), family=f"P{n // 2}s", lot_multiple=multiple
        )
        for n in numbers
    ]
    items += [Item(f"C{n}", holding_cost=1, family=f"C{n // 2}s", lot_multiple=multiple) for n in numbers]
    return problem_of(
        items,
        {f"P{n}": [rng.randint(6, 14) for _ in range(periods - 1)] + [0] for n in numbers},
        [(f"P{n}", f"C{n}", 1) for n in numbers],
        [Resource("P"), Resource("C")],
        [(item.code, item.code[0], 1, 0) for item in items],
        families=[SetupFamily(name, 0, name[0], 12) for name in sorted({item.family for item in items})],
        resource_capacity={name: [13 * products] * (periods - 1) + [1000] for name in "PC"},
    )


def tried_patterns(run, count):
    """Each as setups by route, with the LP that has solved it and its cost."""
    groundwork, chance = Groundwork(run.plant), random.Random(0)
    patterns, lp = Patterns(groundwork), Quantities(groundwork, run.best.plan)
    pattern = patterns.of(run.best.plan)
    for _ in range(count if pattern.size else 0):
        setups = patterns.setups(changed := patterns.changed(pattern, chance))
        if (cost := lp.cost(setups, inf)) < inf:
            pattern = changed
            yield setups, lp, cost


def is_ruled_out(run, setups, cost):
    is_open = run.plant.by_item(setups)[run.plant.top_down]
    return rules_out(
        Layout(run.lots).shop, sieve_of(run.plant), is_open, np.zeros(run.plant.hours.shape), cost
    )


def test_members_whose_own_setups_cost_nothing_share_a_row():
    run = run_for(crowded(0))
    assert Patterns(Groundwork(run.plant)).of(run.best.plan).shape == (4, 6)


def test_the_lp_costs_its_plans_as_evaluate_does_and_the_sieve_comes_close():
    run, checked = run_for(crowded(0)), 0
    for setups, lp, cost in tried_patterns(run, 60):
        found = evaluate(run.plant, lp.plan())
        assert found.meets_every_rule
        assert found.cost == pytest.approx(cost)
        assert is_ruled_out(run, setups, 0.9 * cost)
        assert not is_ruled_out(run, setups, cost + 1e-6)
        assert lp.cost(setups, 0.99 * cost) == inf
        checked += 1
    assert checked > 20


@pytest.mark.parametrize("seed", range(20))
def test_under_any_rules_the_search_only_improves_the_plan(seed):
    run = run_for(corner_case(seed, 4, 5))
    first = run.best
    PatternSearch(run, Layout(run.lots).shop, 0.1).join(0)
    assert run.best is first or run.best.beats(first)
    assert evaluate(run.plant, run.best.plan).can_be_made


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_optimum_of_a_crowded_shop(seed):
    run = run_for(crowded(seed))
    optimum = plain_outcome(run.plant)[3]
    assert run.best.cost > 1.1 * optimum
    PatternSearch(run, Layout(run.lots).shop, 3).join(0)
    assert run.best.cost == pytest.approx(optimum)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_the_milp_with_shared_setups_has_the_same_optimum_and_no_empty_setups(solver):
    problem = crowded(0, periods=5)
    result = optimizer.solve(problem, Options(Method.EXACT, solver))
    assert (result.cost, result.gap) == pytest.approx((plain_outcome(problem.plant)[3], 0))
    assert (result.plan.setup == (result.plan.quantity > 0)).all()


def test_auto_repeats_itself_on_a_crowded_shop_and_is_as_good_as_the_search_alone():
    problem, options = crowded(1, periods=10, products=6), Options(work_limit=1.5, threads=1)
    first, second = (optimizer.solve(problem, options) for _ in range(2))
    assert first.plan == second.plan
    run = run_for(problem)
    PatternSearch(run, Layout(run.lots).shop, 3).join(0)
    assert first.cost < 1.05 * run.best.cost


def test_a_splice_takes_one_stretch_of_whole_periods_from_the_other_pattern():
    chance, (none, every) = random.Random(0), (np.full((3, 8), value) for value in (False, True))
    splices = [spliced(none, every, chance) for _ in range(50)]
    for pattern in splices:
        assert (pattern == pattern[0]).all()
        assert (np.diff(np.flatnonzero(pattern[0])) == 1).all()
    assert len({pattern.tobytes() for pattern in splices}) > 10
    assert not none.any()


@pytest.mark.parametrize("seed", range(3))
def test_setups_found_without_multiples_are_refined_into_whole_lots(seed):
    run = run_for(crowded(seed, multiple=4))
    first, fast = run.best, FastSearch(run)
    fast.begin()
    fast.refine(fast.pattern_search(2).join(0), 0.1)
    assert run.best.evaluation.meets_every_rule
    assert not (run.best.plan.quantity % 4).any()
    assert plain_outcome(run.plant)[3] - 1e-6 <= run.best.cost < 0.95 * first.cost
