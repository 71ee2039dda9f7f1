import pytest

from lotplanner.model import BomLine

ITEMS = [["Item"], ["Bike"], ["Trike"], ["Wheel"], ["Spoke"]]
BOM = {BomLine("Bike", "Wheel", 2), BomLine("Trike", "Wheel", 3), BomLine("Wheel", "Spoke", 36)}
EXPLODED = [
    ["Bike", 1, 1],
    ["Wheel", 2, 2],
    ["Spoke", 36, 72],
    ["Trike", 1, 1],
    ["Wheel", 3, 3],
    ["Spoke", 36, 108],
]
PAIRS = [["Bike", "Wheel", 2], ["Wheel", "Spoke", 36], ["Trike", "Wheel", 3]]


def bom_of(desk, rows, **options):
    lines = desk.read(desk.plant(Items=ITEMS, BOM=rows), **options).bom
    assert len(lines) == len(set(lines))
    return set(lines)


@pytest.mark.parametrize(
    "header",
    [
        ["Parent", "Component", "Quantity"],
        ["Assembly", "Child", "Qty per"],
        ["Item", "Component", "QTY."],
        ["parent_item", "Part Number", "Usage"],
    ],
)
def test_pairs_under_their_usual_names(desk, header):
    assert bom_of(desk, [header, *PAIRS]) == BOM


@pytest.mark.parametrize(
    "levels", [(0, 1, 2) * 2, (1, 2, 3) * 2, ("0", ".1", "..2") * 2, (1, 1.1, "1.1.1", 2, 2.1, "2.1.1")]
)
def test_an_assembly_listed_again_in_an_indented_bom_is_not_doubled(desk, levels):
    rows = [[level, *row] for level, row in zip(levels, EXPLODED, strict=True)]
    assert bom_of(desk, [["Level", "Item", "Qty per", "Quantity"], *rows]) == BOM
    assert "counted once" in desk.notices


def test_nor_is_it_doubled_in_exploded_pairs(desk):
    assert bom_of(desk, [["Parent", "Component", "Quantity"], *PAIRS, PAIRS[1]]) == BOM


def test_extended_quantities_are_used_only_where_there_are_no_others(desk):
    rows = [[level, *row] for level, row in zip((0, 1, 2) * 2, EXPLODED, strict=True)]
    assert bom_of(desk, [["Level", "Item", "Qty", "Extended qty"], *rows]) == BOM
    assert bom_of(desk, [["Level", "Item", "Weight", "Extended qty"], *rows]) == BOM


def test_two_lines_for_one_component_add_up_with_a_notice(desk):
    halves = [["Wheel", "Spoke", 18]] * 2
    assert bom_of(desk, [["Parent", "Component", "Quantity"], PAIRS[0], *halves, PAIRS[2]]) == BOM
    assert 'Rows 3 and 4 add up: "Wheel" uses 36 of "Spoke"' in desk.notices


def test_a_blank_parent_is_the_one_above(desk):
    rows = [["Parent", "Component", "Qty"], ["Bike", "Wheel", 2], [None, "Spoke", 4]]
    assert BomLine("Bike", "Spoke", 4) in bom_of(desk, rows)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[0, "Bike", 1], [2, "Spoke", 1]], 'cell B3: "Spoke" is on level 2, with no level 1 above it'),
        ([[0, "Bike", 1], ["x", "Spoke", 1]], "cell A3: Level must be a whole number"),
        ([[0, "Bikee", 1], [1, "Spoke", 1]], 'cell B2: "Bikee" is not in Items'),
        (
            [[0, "Bike", 1], [1, "Wheel", 2], [2, "Spoke", 36], [0, "Wheel", 1], [1, "Spoke", 32]],
            'cell B5: "Wheel" has other components or quantities in row 3',
        ),
    ],
)
def test_faults_of_an_indented_bom_name_their_cell(desk, rows, message):
    assert message in desk.refusal(desk.plant(Items=ITEMS, BOM=[["Level", "Item", "Qty"], *rows]))


@pytest.mark.parametrize("position", ["ITEM NO.", "Item"])
def test_a_parts_list_needs_its_parent_named_and_its_line_numbers_are_no_codes(desk, position):
    rows = [[position, "PART NUMBER", "QTY."], [1, "Wheel", 2], [2, "Spoke", 4]]
    assert "--parent CODE" in str(desk.question(desk.plant(Items=ITEMS, BOM=rows)))
    assert bom_of(desk, rows, parent="Bike") == {BomLine("Bike", "Wheel", 2), BomLine("Bike", "Spoke", 4)}


def test_line_numbers_such_as_1_1_give_the_levels(desk):
    rows = [["ITEM NO.", "PART NUMBER", "QTY."], [1, "Wheel", 2], [1.1, "Spoke", 36]]
    assert bom_of(desk, rows, parent="Bike") == BOM - {BomLine("Trike", "Wheel", 3)}


def test_a_bom_without_quantities_is_refused(desk):
    assert 'no column for "Quantity"' in desk.refusal(
        desk.plant(BOM=[["Parent", "Component"], ["Bike", "Wheel"]])
    )
