from dataclasses import replace

from lotplanner.model import Calendar, Item, validate
from tests.problems import problem_of


def messages(problem):
    return [f"{fault.place(problem)}: {fault.cause}" for fault in validate(problem) if fault.is_error]


def test_all_faults_are_listed_at_once_with_their_places():
    items = [Item("Frame"), Item("Wheel", setup_cost=-1), Item("Hub", lead_time=1.5), Item("Frame")]
    bom = [("Frame", "Whel", 1), ("Wheel", "Hub", 1), ("Hub", "Wheel", 1)]
    assert messages(problem_of(items, {"Frame": [1, float("nan")]}, bom)) == [
        'Items, row 4, Item: Item "Frame" is listed twice',
        "Items, row 2, Setup cost: Setup cost cannot be negative (-1)",
        "Items, row 3, Lead time: Lead time must be a whole number of periods (1.5)",
        'BOM, row 1, Component: "Whel" is not in Items. Did you mean "Wheel"?',
        "Demand, Frame, P2: Demand must be a number",
        "BOM, row 3, Component: The BOM has a loop: Wheel → Hub → Wheel",
    ]


def test_a_code_without_its_leading_zeros_is_pointed_out():
    assert 'Did you mean "0017"?' in messages(problem_of([Item("0017")], {"17": [1]}))[0]


def test_limits_are_named():
    chain = problem_of(
        [Item(str(n)) for n in range(3000)], {"0": [1]}, [(str(n), str(n + 1), 1) for n in range(2999)]
    )
    assert messages(chain) == ["BOM: 3,000 BOM levels are more than the limit of 100"]
    assert messages(replace(chain, calendar=Calendar.numbered(521))) == [
        "Items: 521 periods are more than the limit of 520"
    ]
