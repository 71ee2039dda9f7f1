"""The first plans and the compiled code, against `evaluate` and the exact method."""

import threading
import time

import numpy as np
import pytest

from lotplanner import optimizer
from lotplanner.model import Item, Method, Options, Plan, Resource, Status, evaluate
from lotplanner.optimizer.annealing import Annealer
from lotplanner.optimizer.batching import batched_plan
from lotplanner.optimizer.bounding import raise_bound
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.shop import draft_for, shop_of, tempered
from lotplanner.optimizer.first_plan import latest_plan, rationed_plan
from lotplanner.optimizer.limits import latest_lots
from lotplanner.optimizer.run import Run
from tests.problems import problem_of, random_problem


def run_for(problem):
    run = Run(problem, Options(work_limit=100), threading.Event(), time.monotonic())
    latest = latest_plan(run.lots, share_hours=True)
    run.offer(latest)
    run.offer(rationed_plan(run.lots, latest.quantity))
    return run


def test_whatever_is_wished_the_shop_can_make_the_rationed_plan():
    for seed in range(200):
        run = run_for(random_problem(seed, 5, 6, rules=0.5))
        wish = np.random.default_rng(seed).uniform(0, 30, run.plant.shape)
        assert evaluate(run.plant, rationed_plan(run.lots, wish)).can_be_made, seed


def test_batching_breaks_no_rule_and_saves_on_the_whole():
    before = after = 0.0
    for seed in range(200):
        run = run_for(random_problem(seed, 5, 8, rules=0.25))
        batched = evaluate(run.plant, batched_plan(run.lots, run.best.plan, run.best.evaluation))
        assert batched.can_be_made, seed
        assert (np.array(batched.shortfall) <= np.array(run.best.evaluation.shortfall) + 1e-6).all(), seed
        before, after = before + run.best.evaluation.cost, after + batched.cost
    assert after < before


def test_the_cost_that_the_moves_keep_count_of_is_the_real_one():
    checked = 0
    for seed in range(150):
        run = run_for(random_problem(seed, 4, 8, rules=0.2))
        if run.best.is_short:
            continue
        shop, order = tempered(shop_of(run.lots), run.lots, run.best.plan), run.plant.top_down
        draft = draft_for(shop, seed)
        draft.reach[:] = 1000
        setup, quantity = run.best.plan.setup[order], run.best.plan.quantity[order]
        change = anneal(shop, draft, setup, quantity, 1.0, 3000)
        after = evaluate(run.plant, Plan(setup[np.argsort(order)], quantity[np.argsort(order)]))
        assert after.meets_every_rule, seed
        assert after.cost == pytest.approx(run.best.evaluation.cost + change, abs=1e-4), seed
        checked += 1
    assert checked > 50


@pytest.mark.parametrize("threads", [1, 3])
def test_annealing_keeps_every_hard_rule_and_never_adds_a_late_delivery(threads):
    for seed in range(40):
        run = run_for(random_problem(seed, 6, 30, rules=0.3))
        after = run.judge(Annealer(run, shop_of(run.lots), seed, threads).cool(run.best.plan, 0.5, 0.004))
        assert after.evaluation.can_be_made, seed
        assert after.evaluation.shortfall[0] == pytest.approx(run.best.evaluation.shortfall[0])
        assert after.is_short <= run.best.is_short, seed
        assert after.evaluation.shortfall[1] <= run.best.evaluation.shortfall[1] + 1e-6, seed


def test_annealing_works_off_an_overload():
    items = [Item(code, setup_cost=1, holding_cost=1) for code in "ABC"]
    routing = [(code, "Press", 1, 4) for code in "ABC"]
    demand = {code: [0, 0, 2, 2, 2, 2] for code in "ABC"}
    run = run_for(problem_of(items, demand, resources=[Resource("Press", 10)], routing=routing))
    overloading = latest_plan(run.lots, share_hours=False)
    assert not run.judge(overloading).evaluation.can_be_made
    assert not run.judge(Annealer(run, shop_of(run.lots), 0).cool(overloading, 0.2, 0.02)).is_short


@pytest.mark.parametrize("seed", range(16))
def test_the_priced_bound_and_the_latest_lots_are_below_the_optimum(seed):
    problem = random_problem(seed, 4, 7, rules=0.15)
    best, run = optimizer.solve(problem, Options(Method.EXACT, "highs")), run_for(problem)
    latest = latest_lots(run.lots)
    if best.status is Status.SHORT:
        assert best.impossible
        return
    bounds = []
    run.offer_bound = bounds.append
    raise_bound(run, shop_of(run.lots), 1)
    assert not latest.impossible
    assert (np.cumsum(latest.quantity - best.plan.quantity, axis=1) < 1e-6).all()
    assert max(bounds, default=0) <= best.cost + 1e-6


def test_the_priced_bound_is_exact_for_one_item_with_growth():
    run = run_for(
        problem_of([Item("A", setup_cost=50, holding_cost=2, setup_growth=5)], {"A": [10, 3, 0, 0, 10]})
    )
    raise_bound(run, shop_of(run.lots), 1)
    assert run.bound == pytest.approx(50 + 6 + 15 + 50)
