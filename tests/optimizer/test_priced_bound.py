"""The bound from prices and paths, against plans found by other means."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lotplanner import optimizer
from lotplanner.model import Item, Method, Options, Resource, evaluate
from lotplanner.optimizer.bounds.leeway import Leeway
from lotplanner.optimizer.bounds.pegging import paths_of
from lotplanner.optimizer.bounds.prices import Pricing
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.plans.annealer import Annealer
from lotplanner.optimizer.plans.latest import latest_plan
from tests.optimizer.brute_force import best_outcome, plain_outcome
from tests.optimizer.corner_cases import corner_case, in_other_units
from tests.optimizer.runs import run_for
from tests.problems import problem_of

ALL_PATHS, MERGED_PATHS = 1, 0  # the time that Pricing is told it has


def highest_bound(run, paths=ALL_PATHS):
    """Of all stages, and without the check that a run makes against its plan."""
    bounds = []
    run.offer_bound = lambda bound, _: bounds.append(bound)
    pricing = Pricing(run, Layout(run.lots).shop, paths)
    pricing.price_paths(1)
    pricing.settle_setups(1)
    pricing.price_all(1)
    assert np.isfinite(bounds).all()
    return max(bounds)


def layered(seed, width=3, levels=3, periods=8, stock=0, capacity=None, value_added=2.5):
    """Every item goes into two of the level above, and the BOM is what makes it hard."""
    rng = random.Random(seed)
    codes = [[f"{level}-{place}" for place in range(width)] for level in range(levels)]
    items = [
        Item(
            code,
            setup_cost=rng.randint(20, 150),
            holding_cost=value_added ** (1 - level) * rng.uniform(0.9, 1.1),
            lead_time=rng.randint(0, 1) * bool(level),
            opening_stock=rng.randint(0, stock * 2**level),
            capacity=capacity and capacity * 3**level,
        )
        for level in range(levels)
        for code in codes[level]
    ]
    bom = [
        (p, code, 1)
        for level in range(1, levels)
        for code in codes[level]
        for p in rng.sample(codes[level - 1], 2)
    ]
    demand = {code: [rng.randint(0, 12) * (t >= levels) for t in range(periods)] for code in codes[0]}
    return problem_of(items, demand, bom)


@pytest.mark.parametrize("seed", range(60))
def test_the_bound_and_the_latest_lots_are_below_the_optimum_under_every_rule(seed):
    problem = corner_case(seed, 4, 5)
    run = run_for(problem)
    run.offer(optimizer.solve(problem, Options(Method.EXACT, "highs")).plan if seed < 10 else run.best.plan)
    latest = Leeway.of(run.unavoidable, run.best.evaluation).latest_lots()
    assert (np.cumsum(latest.quantity - run.best.plan.quantity, axis=1) < 1e-6).all()
    assert highest_bound(run, seed % 2) <= min(run.best.cost, plain_outcome(run.plant)[3]) + 1e-3


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_below_the_best_of_all_patterns_in_any_units(seed):
    problem = corner_case(seed, 2, 3)
    *shortages, cost = best_outcome(problem.plant)
    run = run_for(problem if any(shortages) else in_other_units(problem, seed))
    assert highest_bound(run) <= cost * (1 + 1e-6) + 1e-4


@pytest.mark.parametrize(("stock", "capacity"), [(0, None), (15, None), (15, 16)])
def test_with_shared_parts_the_bound_is_close_to_the_optimum_and_below_it(stock, capacity):
    for seed in range(2):
        problem = layered(seed, stock=stock, capacity=capacity)
        best = optimizer.solve(problem, Options(Method.EXACT, "highs"))
        (run := run_for(problem)).offer(best.plan)
        for paths in (ALL_PATHS, MERGED_PATHS):
            assert 0.85 * best.cost < highest_bound(run, paths) <= best.cost + 1e-4


def stocked_web(seed):
    """Stock that lasts for some periods, and setups that are cheap only before or after its end."""
    rng, codes = random.Random(seed), "ABCDE"
    bom = [(p, c, rng.randint(1, 2)) for n, c in enumerate(codes) for p in codes[:n] if rng.random() < 0.45]
    items = [
        Item(
            code,
            holding_cost=0.2**number,
            lead_time=rng.randint(0, 1) * (code == "E"),
            opening_stock=rng.choice([0, 1, 1]) * rng.randint(0, 20 * number),
        )
        for number, code in enumerate(codes)
    ]
    demand = {code: [rng.randint(0, 9) * (t > 0) for t in range(6)] for code in ("A", "B", rng.choice("BCD"))}
    setup_cost = {code: [rng.choice([1, 500, 500]) for _ in range(6)] for code in codes}
    return problem_of(items, demand, bom, setup_cost=setup_cost)


@pytest.mark.parametrize("seed", range(60))
def test_stock_that_an_early_parent_uses_out_of_turn_lifts_no_bound_past_the_optimum(seed):
    run = run_for(stocked_web(seed))
    assert highest_bound(run) <= plain_outcome(run.plant)[3] + 1e-4


def test_a_parent_that_uses_up_its_parts_stock_pays_for_their_earlier_lot():
    items = [
        Item("A", setup_cost=100, holding_cost=1),
        Item("B", setup_cost=30, holding_cost=0.5, opening_stock=20),
    ]
    run = run_for(problem_of(items, {"A": [10] * 4}, [("A", "B", 1)]))
    paths = paths_of(Leeway.of(run.unavoidable, run.best.evaluation), run.best.plan, 1000)
    assert paths.soonest[1, 2:].tolist() == [-1, -1]
    assert highest_bound(run) == pytest.approx(100 + 60 + 30, rel=1e-3)


def test_setups_that_take_only_time_still_give_a_bound():
    items = [Item(code, holding_cost=cost) for code, cost in zip("ABC", (1, 2, 3), strict=True)]
    demand = {code: [0, 0, 4, 4, 4, 4] for code in "ABC"}
    routing = [(code, "Press", 1, 2) for code in "ABC"]
    run = run_for(problem_of(items, demand, resources=[Resource("Press", 14, 9, 50)], routing=routing))
    assert 0.5 < highest_bound(run) / plain_outcome(run.plant)[3] <= 1


@pytest.mark.parametrize("seed", range(4))
def test_the_paths_point_to_a_plan_that_a_quench_alone_misses(seed):
    run = run_for(layered(seed, width=4, levels=4, periods=14, value_added=5))
    run.offer(Annealer(run, Layout(run.lots), 0).cool(run.best.plan, 0.0, 0.002))
    pricing = Pricing(run, Layout(run.lots).shop, ALL_PATHS)
    pricing.price_paths(1)
    plan = latest_plan(run.lots, share_hours=False, setups=pricing.settle_setups(1))
    found = evaluate(run.plant, Annealer(run, Layout(run.lots), 0).cool(plan, 0.0, 0.002))
    assert found.meets_every_rule
    assert run.bound <= found.cost < min(1.02 * run.bound, run.best.cost)


def test_paths_are_merged_to_fit_and_still_carry_all_that_is_due():
    run = run_for(layered(0, width=4, levels=12, periods=20))
    paths = paths_of(Leeway.of(run.unavoidable, run.best.evaluation), run.best.plan, 30_000)
    assert 20_000 < len(paths.quantity) <= 30_000
    for item, lots in zip(paths.items, run.best.plan.quantity[run.plant.top_down], strict=True):
        firsts = paths.nodes["cells"][item["nodes"] : item["nodes_end"]]
        assert sum(paths.quantity[first : first + 20] for first in firsts) == pytest.approx(lots)


def test_the_bound_is_exact_for_one_item_with_growth():
    item = Item("A", setup_cost=50, holding_cost=2, setup_growth=5)
    assert highest_bound(run_for(problem_of([item], {"A": [10, 3, 0, 0, 10]}))) == pytest.approx(
        50 + 6 + 15 + 50
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_is_exact_for_one_item_within_capacities(seed):
    rng = random.Random(seed)
    item = Item("A", setup_cost=60, holding_cost=1, setup_growth=rng.choice([0, 4]))
    demand, capacity = ({"A": [rng.randint(*ends) for _ in range(9)]} for ends in ((0, 12), (12, 25)))
    run = run_for(problem_of([item], demand, capacity=capacity))
    unlimited = replace(run.plant, capacity=run.plant.capacity + np.inf)
    assert (
        plain_outcome(unlimited)[3]
        < plain_outcome(run.plant)[3]
        == pytest.approx(highest_bound(run), rel=1e-3)
    )


def test_stock_that_just_covers_the_demand_calls_for_no_setup():
    items = [Item("A", setup_cost=50, holding_cost=1, opening_stock=0.3), Item("B", setup_cost=7)]
    run = run_for(problem_of(items, {"A": [0.1, 0.2, 0], "B": [0, 1, 0]}))
    assert highest_bound(run) == pytest.approx(7.2)
