"""The first plans and the compiled code, against `evaluate` and the exact method."""

import numpy as np
import pytest

from lotplanner.model import Item, Plan, Release, Resource, Result, Steadiness, evaluate
from lotplanner.model.steadiness import anchored
from lotplanner.optimizer.candidate import Candidate
from lotplanner.optimizer.compiled.moves import anneal
from lotplanner.optimizer.compiled.shop import Layout
from lotplanner.optimizer.plans.annealer import Annealer
from lotplanner.optimizer.plans.batches import batched_plan
from lotplanner.optimizer.plans.easing import Easing, Hints
from lotplanner.optimizer.plans.latest import latest_plan
from lotplanner.optimizer.plans.rationing import rationed_plan
from tests.optimizer.runs import run_for
from tests.problems import problem_of, random_problem, random_shop

both_kinds = pytest.mark.parametrize("generate", [random_problem, random_shop])


@both_kinds
def test_whatever_is_wished_the_shop_can_make_the_rationed_plan(generate):
    for seed in range(150):
        run = run_for(generate(seed, 5, 6, rules=0.5))
        wish = Plan.of(np.random.default_rng(seed).uniform(0, 30, run.plant.shape))
        assert evaluate(run.plant, rationed_plan(run.lots, wish)).can_be_made, seed


@both_kinds
def test_batching_breaks_no_rule_and_saves_on_the_whole(generate):
    before = after = 0.0
    for seed in range(150):
        run = run_for(generate(seed, 5, 8, rules=0.25))
        batched = evaluate(run.plant, batched_plan(run.lots, run.best))
        assert batched.can_be_made, seed
        assert (np.array(batched.shortfall) <= np.array(run.best.shortfall) + 1e-6).all(), seed
        before, after = before + run.best.cost, after + batched.cost
    assert after < before


@both_kinds
@pytest.mark.parametrize("is_released", [False, True])
def test_the_cost_that_the_moves_keep_count_of_is_the_real_one(generate, is_released):
    checked = 0
    for seed in range(200):
        run = run_for(generate(seed, 4, 8, rules=0.2))
        if run.best.is_short:
            continue
        if is_released:
            release = Release(Result(run.problem, batched_plan(run.lots, run.best), "auto"))
            run = run_for(run.problem, anchored(run.problem, release, Steadiness.NORMAL))
        layout = Layout(run.lots)
        setup, quantity = layout.rows_of(run.best.plan)
        change = anneal(layout.tempered(run.best.plan), layout.draft(seed), setup, quantity, 1.0, 3000)
        after = Candidate.of(run.plant, layout.plan_of(setup, quantity))
        assert not after.is_short, seed
        assert after.cost == pytest.approx(run.best.cost + change, abs=1e-4), seed
        checked += 1
    assert checked > 50


@both_kinds
@pytest.mark.parametrize("threads", [1, 3])
def test_annealing_keeps_every_hard_rule_and_never_adds_a_late_delivery(generate, threads):
    for seed in range(40):
        run = run_for(generate(seed, 6, 30, rules=0.3))
        after = run.judge(Annealer(run, Layout(run.lots), seed, threads).cool(run.best.plan, 0.5, 0.004))
        assert after.evaluation.can_be_made, seed
        assert after.shortfall[0] == pytest.approx(run.best.shortfall[0])
        assert after.is_short <= run.best.is_short, seed
        assert after.shortfall[1] <= run.best.shortfall[1] + 1e-6, seed


@both_kinds
def test_an_eased_cooling_keeps_every_hard_rule_whatever_the_hints(generate):
    for seed in range(30):
        run, rng = run_for(generate(seed, 6, 12, rules=0.3)), np.random.default_rng(seed)
        hints = Hints(50 * rng.random(run.plant.hours.shape), rng.random(run.plant.shape))
        easing = Easing(run.lots, hints, 0.95)
        after = run.judge(Annealer(run, Layout(run.lots), seed).cool(run.best.plan, 0.2, 0.004, easing))
        assert after.evaluation.can_be_made, seed
        assert after.shortfall[1] <= run.best.shortfall[1] + 1e-6, seed


def test_easing_begins_with_priced_hours_and_ends_at_the_true_costs():
    press, routing = [Resource("Press", 10, 5, 100)], [("A", "Press", 2, 3)]
    run = run_for(problem_of([Item("A", setup_cost=7)], {"A": [1, 1]}, resources=press, routing=routing))
    shop, hints = Layout(run.lots).shop, Hints(np.array([[10.0, 0.0]]), np.zeros((1, 2)))
    easing = Easing(run.lots, hints, 0.9)
    hot = easing.eased(shop, 0.0)
    assert hot.terms["setup_cost"][0] == pytest.approx([7 + 0.9 * 3 * 10, 7])
    assert hot.terms["carrying_cost"][0] == pytest.approx([0.9 * 2 * 10, 0])
    assert hot.resources["overtime_cost"] == pytest.approx([10])
    assert easing.eased(shop, 0.8).terms["setup_cost"].tolist() == [[7, 7]]
    assert easing.eased(shop, 0.8).resources["overtime_cost"].tolist() == [100]


def test_annealing_works_off_an_overload():
    items = [Item(code, setup_cost=1, holding_cost=1) for code in "ABC"]
    routing = [(code, "Press", 1, 4) for code in "ABC"]
    demand = {code: [0, 0, 2, 2, 2, 2] for code in "ABC"}
    run = run_for(problem_of(items, demand, resources=[Resource("Press", 10)], routing=routing))
    overloading = latest_plan(run.lots, share_hours=False)
    assert not run.judge(overloading).evaluation.can_be_made
    assert not run.judge(Annealer(run, Layout(run.lots), 0).relieve(overloading, 0.2)).is_short


def test_annealing_alone_gathers_a_family_and_takes_the_cheaper_route():
    items = [Item(code, setup_cost=1, holding_cost=1, family="Paint") for code in "AB"]
    problem = problem_of(
        [*items, Item("C", setup_cost=1, holding_cost=9)],
        {"A": [5, 0, 5, 0], "B": [0, 5, 0, 5], "C": [4, 4, 4, 4]},
        resources=[Resource("Press", 0, 100, 10)],
        routing=[("C", "Press", 1, 0)],
        alternatives=[("C", "Outside", 0, 2)],
        families=[("Paint", 100)],
    )
    run = run_for(problem)
    plan = Annealer(run, Layout(run.lots), 0).cool(run.best.plan, 0.2, 0.02)
    assert plan.by_route(run.plant)[1].tolist() == [[10, 0, 0, 0], [10, 0, 0, 0], [0] * 4, [4] * 4]
