import pytest

from lotplanner import optimizer
from lotplanner.analysis import comparing
from lotplanner.analysis.comparing import Comparison, caveat
from lotplanner.model import Item, Method, fields
from tests.plans import by_hand, workshop
from tests.problems import problem_of


def test_costs_and_counts_stand_side_by_side():
    plan = workshop().result
    comparison = Comparison(optimizer.by_rule(plan.problem, Method.LOT_FOR_LOT), plan)
    measures = {measure.name: (measure.before, measure.after) for measure in comparison.measures()}
    assert measures["Total cost"] == pytest.approx((401, 292))
    assert measures["Number of setups"] == (7, 5)
    assert measures["Overtime, hours"] == (0, 2)
    assert comparison.change_rate == pytest.approx(-109 / 401)


def test_lots_are_matched_by_code_and_period_and_not_by_position():
    before = by_hand(problem_of([Item("A"), Item("Old")], {"A": (0, 0, 0)}), [1, 2, 3], [0, 7, 0])
    after = by_hand(problem_of([Item("New"), Item("A")], {"A": (0, 0)}), [4, 0], [1, 5])
    lots = Comparison(before, after).differing_lots()
    found = [(lots.codes[i], lots.labels[t], *pair) for i, t, *pair in zip(*lots[2:], strict=True)]
    assert found == [("New", "P1", 0, 4), ("A", "P2", 2, 5), ("Old", "P2", 7, 0)]


def test_a_plan_that_breaks_a_capacity_or_falls_short_is_said_to_be_flattered():
    problem = problem_of([Item("A", capacity=5, min_lot=2)], {"A": (8, 8)})
    assert caveat(by_hand(problem, [8, 8])) == "breaks a capacity 2 times, so its cost flatters it"
    assert caveat(by_hand(problem, [9, 1])) == (
        "breaks a capacity once and breaks another rule once and has 1 shortage, so its cost flatters it"
    )
    assert caveat(workshop().result) is None


def test_a_scenario_keeps_its_data_and_replaces_one_of_the_same_name():
    project = workshop()
    busier = by_hand(comparing.with_demand_scaled(project.problem, 1.2), *project.result.plan.quantity)
    project = comparing.with_scenario(comparing.with_scenario(project, "A", project.result), "A", busier)
    (kept,) = project.scenarios
    assert kept.result.problem.row(fields.DEMAND, "Bike") == (12, 12, 18, 0)
    assert Comparison(kept.result, project.result).differing_tables() == ["Demand"]
