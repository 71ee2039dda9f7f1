"""Small plans for tests."""

import numpy as np

from lotplanner import optimizer
from lotplanner.analysis import explained
from lotplanner.model import MRP_RULES, Item, Method, Options, Plan, Project, Resource, Result
from tests.problems import problem_of


def planned(problem):
    return optimizer.solve(problem, Options(Method.EXACT, solver="highs", time_limit=20, threads=1))


def by_hand(problem, *rows):
    return Result(problem, Plan.of(np.array(rows, dtype=float)), "by hand")


def some_plans(problem, seed):
    """Good and bad plans: nothing at all, MRP rules, and those with lots struck out."""
    yield by_hand(problem, *np.zeros(problem.plant.shape))
    for rule in MRP_RULES[:2]:
        result = optimizer.by_rule(problem, rule)
        yield result
        yield by_hand(
            problem, *result.plan.quantity * (np.random.default_rng(seed).random(problem.plant.shape) < 0.7)
        )


def workshop(**series):
    """A project whose plan costs 2 × 100 + 2 × 30 + 10 for setups and 20 + 2 for stock: 292."""
    problem = problem_of(
        [
            Item("Bike", "City bike", setup_cost=100, holding_cost=2),
            Item("Wheel", setup_cost=30, holding_cost=1, capacity=40),
            Item("Bell", setup_cost=10, holding_cost=0.1, lead_time=1, opening_stock=20),
        ],
        {"Bike": (10, 10, 15, 0)},
        [("Bike", "Wheel", 2), ("Bike", "Bell", 1)],
        [Resource("Bench", 18, overtime_limit=4)],
        [("Bike", "Bench", 1, 0)],
        **series,
    )
    result = by_hand(problem, [20, 0, 15, 0], [40, 0, 30, 0], [0, 25, 0, 0])
    return Project(problem, result=explained(result))
