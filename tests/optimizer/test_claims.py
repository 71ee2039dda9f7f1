"""Problems on which a solver, a tightening or a rounding can lead to a wrong plan or a false claim."""

import threading
import time
from pathlib import Path

import numpy as np
import pytest

import lotplanner
from lotplanner import files, optimizer
from lotplanner.model import Item, Method, Options, Plan, Status
from lotplanner.optimizer.run import Run
from tests.benchmarks.agreement import METHODS
from tests.optimizer.corner_cases import HUGE_UNITS, TINY_UNITS, corner_case, in_other_units
from tests.problems import problem_of

FOLDER = Path(__file__).parent / "faults"
every_prover = pytest.mark.parametrize("options", METHODS.values(), ids=METHODS)


def solved(name, options):
    return optimizer.solve(lotplanner.read(FOLDER / f"{name}.xlsx"), options)


@every_prover
@pytest.mark.parametrize(
    ("name", "cost"),
    [("late-component", 150), ("cbc-false-optimum", 2520.75), ("highs-false-optimum", 1888.2)],
)
def test_optimal_means_optimal(name, cost, options):
    result = solved(name, options)
    assert (result.status, result.cost) == (Status.OPTIMAL, pytest.approx(cost))


@every_prover
@pytest.mark.parametrize(
    ("name", "late", "dips", "cost"),
    [
        ("plan-thrown-away", 24.75, 0, 2999.26),
        ("avoidable-dip-cbc", 4900, 1_900_000, 397),
        ("avoidable-dip-highs", 114, 12, 1914.4),
        ("opening-dip", 0, 5, 205),
    ],
)
def test_a_short_plan_is_as_little_short_as_can_be_and_has_a_bound(name, late, dips, cost, options):
    result = solved(name, options)
    assert result.evaluation.shortfall == pytest.approx((0, late, dips))
    assert (result.cost, result.bound_at_these_shortages) == pytest.approx((cost, cost), abs=0.005)
    assert (result.bound, result.impossible) == (None, True)


@every_prover
def test_tiny_units_beside_huge_ones_are_no_reason_to_find_no_plan(options):
    assert optimizer.solve(in_other_units(corner_case(18, 5, 4), 18), options).cost == pytest.approx(235)


@pytest.mark.parametrize("method", [Method.WAGNER_WHITIN, Method.PERIODS_OF_SUPPLY, Method.SILVER_MEAL])
def test_the_rules_use_what_a_minimum_lot_leaves_over(method):
    assert solved("min-lot-rules", Options(method)).cost == 500


def test_a_tight_plant_that_has_a_full_plan_gets_one():
    stop = threading.Event()

    def stop_once_full(progress):
        if progress.cost and not progress.is_short:
            stop.set()

    problem = lotplanner.read(FOLDER / "tight-200.xlsx")
    result = optimizer.solve(problem, Options(work_limit=60, threads=1), progress=stop_once_full, stop=stop)
    assert result.evaluation.meets_every_rule


@pytest.mark.parametrize("method", [Method.AUTO, Method.EXACT, Method.FIX_AND_OPTIMIZE])
def test_surplus_is_left_unmade_even_if_the_run_is_stopped_at_once(method):
    stored, stop = files.read([FOLDER / "surplus.lotplan"]).project.result, threading.Event()
    stop.set()
    result = optimizer.solve(stored.problem, Options(method), stop=stop, start=stored.plan)
    plant = stored.problem.plant
    one_lot = plant.safety_stock[:, -1] + plant.min_lot + plant.lot_multiple + 1e-6
    assert (stored.evaluation.stock[:, -1] > one_lot).sum() > 10
    assert (result.evaluation.stock[:, -1] < one_lot).all()
    assert result.evaluation.shortfall <= stored.evaluation.shortfall


@pytest.mark.parametrize(("extra", "is_taken"), [(0.1, False), (50, True)])
def test_a_far_dearer_plan_is_taken_only_if_it_is_noticeably_less_short(extra, is_taken):
    problem = problem_of([Item("A", setup_cost=100, holding_cost=1, capacity=100)], {"A": [0, 300]})
    run = Run(problem, Options(), threading.Event(), time.monotonic())
    cheap, less_short = Plan.of(np.array([[0, 100.0]])), Plan.of(np.array([[extra, 100.0]]))
    run.offer(cheap)
    run.offer(less_short)
    assert run.result().plan == (less_short if is_taken else cheap)


@pytest.mark.parametrize(
    ("seed", "shape", "options", "expected"),
    [
        # CBC's least dip leans on a tolerance, so no plan kept to it exactly.
        (1434, (6, 4), Options(Method.EXACT, "cbc"), (0, 0.78, 0.19, 1479.2)),
        # A millionth of a part that is not there would make a thousandth of its parent.
        (1608, (4, 6), Options(work_limit=3, threads=1), (6, 8, 0, 423)),
    ],
)
def test_a_tolerance_buys_no_smaller_shortage_at_a_higher_cost(seed, shape, options, expected):
    result = optimizer.solve(in_other_units(corner_case(seed, *shape), seed, TINY_UNITS), options)
    assert (*result.evaluation.shortfall, result.cost) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("seed", "shape", "units", "cost"), [(18, (5, 4), TINY_UNITS, 235), (165, (5, 4), HUGE_UNITS, 403.1)]
)
def test_a_rounding_error_more_of_shortage_buys_no_lower_cost(seed, shape, units, cost):
    problem = in_other_units(corner_case(seed, *shape), seed, units)
    for search in range(3):
        result = optimizer.solve(problem, Options(work_limit=3, threads=1, seed=search))
        assert result.cost == pytest.approx(cost, rel=5e-7)


def test_the_digits_that_cbcs_file_leaves_off_a_shortage_rule_out_no_plan():
    problem = in_other_units(corner_case(1539, 6, 4), 1539, HUGE_UNITS)
    assert optimizer.solve(problem, Options(Method.EXACT, "cbc")).cost == pytest.approx(706.5)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_part_whose_setup_costs_nothing_forces_no_setup_on_its_parent(solver):
    items = [Item("A", setup_cost=7), Item("B", holding_cost=5)]
    problem = problem_of(items, {"A": [1, 1, 1]}, [("A", "B", 1)])
    result = optimizer.solve(problem, Options(Method.EXACT, solver))
    assert (result.cost, result.bound) == pytest.approx((7, 7))
