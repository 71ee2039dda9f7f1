import pytest

from lotplanner.model import MRP_RULES, Item, Method, Status
from lotplanner.optimizer import by_rule
from tests.optimizer.brute_force import best_outcome
from tests.problems import problem_of, random_problem


def lots(problem, method, **more):
    return by_rule(problem, method, **more).plan.quantity.tolist()


def test_lot_for_lot_nets_stock_offsets_lead_times_and_rounds_lots():
    items = [Item("A", lead_time=1, opening_stock=12, safety_stock=2), Item("B", min_lot=25, lot_multiple=10)]
    problem = problem_of(items, {"A": [5, 10, 0, 10]}, [("A", "B", 2)], receipts={"A": [0, 0, 3, 0]})
    assert lots(problem, Method.LOT_FOR_LOT) == [[5, 0, 7, 0], [30, 0, 0, 0]]


def test_lot_for_lot_lists_the_capacity_that_it_breaks():
    result = by_rule(problem_of([Item("A", capacity=100)], {"A": [0, 150]}), Method.LOT_FOR_LOT)
    assert result.status is Status.SHORT
    assert result.broken_rules == ["A, P2: over capacity (50)"]


def test_periods_of_supply_count_from_each_first_need():
    problem = problem_of([Item("A")], {"A": [0, 1, 2, 0, 0, 4, 8, 16]})
    assert lots(problem, Method.PERIODS_OF_SUPPLY, supply_periods=2) == [[0, 3, 0, 0, 0, 12, 0, 16]]


def test_silver_meal_stops_when_the_cost_per_period_rises():
    # 100, then (100 + 40) / 2 = 70, then (140 + 2 × 40) / 3 = 73.
    problem = problem_of([Item("A", setup_cost=100, holding_cost=1)], {"A": [40, 40, 40, 10]})
    assert lots(problem, Method.SILVER_MEAL) == [[80, 0, 50, 0]]


@pytest.mark.parametrize("seed", range(8))
def test_wagner_whitin_is_optimal_for_one_item(seed):
    base = random_problem(seed, 1, 6, rules=0)
    item = Item(
        "A", setup_cost=20 + seed, holding_cost=1 + seed % 3, setup_growth=seed % 4, lead_time=seed % 2
    )
    problem = problem_of([item], {"A": [0, *base.plant.demand[0, 1:]]}, unit_cost={"A": [1, 3, 0, 2, 4, 1]})
    assert by_rule(problem, Method.WAGNER_WHITIN).cost == pytest.approx(best_outcome(problem.plant)[3])


@pytest.mark.parametrize("method", MRP_RULES)
def test_firm_orders_stand_and_a_forbidden_period_is_covered_earlier(method):
    problem = problem_of(
        [Item("A", setup_cost=5, holding_cost=1)], {"A": [0, 10, 10]}, firm_orders={"A": [None, 0, 25]}
    )
    assert lots(problem, method) == [[10, 0, 25]]


@pytest.mark.parametrize("method", MRP_RULES)
def test_what_is_overdue_starts_in_the_first_open_period(method):
    problem = problem_of(
        [Item("A", setup_cost=5, holding_cost=1)], {"A": [10, 0, 0]}, firm_orders={"A": [0, None, None]}
    )
    assert lots(problem, method) == [[0, 10, 0]]
