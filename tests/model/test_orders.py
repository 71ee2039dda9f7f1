import numpy as np

from lotplanner.model import Item, Plan, Result
from lotplanner.model.orders import OrderList
from tests.problems import problem_of


def test_orders_are_by_start_with_empty_setups_and_lots_due_after_the_horizon():
    problem = problem_of([Item("A", "Axle", lead_time=1), Item("B")], {"A": (0, 5)})
    plan = Plan(np.array([[True, True], [True, False]]), np.array([[5.0, 2.0], [0.0, 0.0]]))
    assert list(OrderList(Result(problem, plan, "by hand"))) == [
        ("A", "Axle", 5, "P1", "P2"),
        ("B", "", 0, "P1", "P1"),
        ("A", "Axle", 2, "P2", "after P2"),
    ]
