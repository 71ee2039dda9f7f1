from itertools import product

import numpy as np
import pytest

from lotplanner.model import Item, Plan, Resource, Result, Rule, evaluate
from tests.optimizer.brute_force import setup_costs
from tests.problems import problem_of


def judged(problem, *rows):
    return evaluate(problem.plant, Plan.of(np.array(rows, dtype=float)))


def test_linear_setup_growth_equals_the_papers_definition():
    item = Item("A", setup_cost=7, accrued_growth=100)
    plant = problem_of([item], {"A": [0] * 6}, setup_growth={"A": [1, 2, 4, 8, 16, 32]}).plant
    for setups in product((False, True), repeat=6):
        cost = evaluate(plant, Plan(np.array([setups]), np.zeros((1, 6)))).cost
        assert cost == setup_costs(plant, 0, setups)


def test_each_part_of_the_cost():
    item = Item("A", setup_cost=10, holding_cost=2, setup_growth=1, unit_cost=3, late_cost=5)
    press = Resource("Press", 8, overtime_limit=5, overtime_cost=7)
    problem = problem_of([item], {"A": [4, 2, 3]}, resources=[press], routing=[("A", "Press", 1, 1)])
    evaluation = judged(problem, [0, 9, 0])
    assert evaluation.meets_every_rule
    assert list(evaluation.costs.by_name().values()) == [10, 1, 6, 27, 20, 14]


@pytest.mark.parametrize(
    ("item", "lots", "breach"),
    [
        (Item("A", capacity=8), [10, 0], (Rule.CAPACITY, 0, 0, 2)),
        (Item("A", min_lot=12), [10, 0], (Rule.MIN_LOT, 0, 0, 2)),
        (Item("A", lot_multiple=3), [10, 0], (Rule.LOT_MULTIPLE, 0, 0, 1)),
        (Item("A", lead_time=1, opening_stock=10), [0, 4], (Rule.HORIZON, 0, 1, 4)),
        (Item("A"), [3, 7], (Rule.LATE, 0, 0, 2)),
        (Item("A", late_cost=1), [0, 9], (Rule.LATE, 0, 1, 1)),
        (Item("A", safety_stock=1), [10, 0], (Rule.SAFETY_STOCK, 0, 1, 1)),
    ],
)
def test_a_broken_rule_is_named_with_its_place_and_amount(item, lots, breach):
    assert judged(problem_of([item], {"A": [5, 5]}), lots).breaches() == [breach]


def test_a_parent_cannot_use_a_component_that_may_only_be_late_itself():
    problem = problem_of([Item("A"), Item("B", late_cost=1)], {"A": [3, 0], "B": [5, 0]}, [("A", "B", 1)])
    assert judged(problem, [3, 0], [3, 5]).meets_every_rule
    assert judged(problem, [3, 0], [0, 8]).breaches() == [(Rule.COMPONENT, 1, 0, 3)]


@pytest.mark.parametrize(
    ("bound", "status", "words"),
    [
        (100, "optimal", "the best possible plan"),
        (99.69, "feasible", "at most 0.4% above"),
        (None, "feasible", "not known"),
    ],
)
def test_the_gap_in_words_is_never_flattering(bound, status, words):
    result = Result(
        problem_of([Item("A", setup_cost=100)], {"A": [1]}), Plan.of(np.ones((1, 1))), "by hand", bound
    )
    assert result.status == status
    assert words in result.verdict
