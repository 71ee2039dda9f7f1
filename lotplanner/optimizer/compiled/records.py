"""The annealer's view of a plant and of a plan being changed, as arrays of records.

Items are renumbered from the top of the BOM down, so that a lower number is never a component of a
higher one. Everything is by the period in which a lot starts, except where it says arrival.
A pair such as `steps` and `steps_end` is a range in the Shop's array of that name.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotplanner.model import Floats, Ints

Records = NDArray[Any]
NONE = -1


def record(floats: str, ints: str = "") -> np.dtype[Any]:
    columns = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.dtype(columns)


# An item's steps are those of all its routes. log_entries is the most that one period can add to a log.
ITEM = record(
    "smallest multiple late_cost shortage_price noise temperature setup_worth worth_below",
    "lead_time may_be_late has_growth has_choice loads_resources family log_entries "
    "components components_end parents parents_end routes routes_end steps steps_end",
)
# setup_cost is net of the growth that the setup saves; growth_so_far is charged at the last setup.
# The terms' holding_cost is what starting a unit a period earlier adds, net of its components'.
TERMS = record("largest setup_cost carrying_cost holding_cost", "is_firm")
DETAILS = record("growth_so_far own_requirement demand holding_cost safety_stock route_setup_cost")
ANCHOR = record("quantity price")
LINK = record("quantity", "item")
# row: of the draft's cells, where an item with a choice of routes keeps this one's lots.
ROUTE = record("extra_setup_cost extra_unit_cost", "row family steps steps_end")
STEP = record("run_time setup_time", "item resource")
RESOURCE = record("overtime_limit overtime_cost", "steps steps_end")
# row: of the draft's load, which counts the members that are set up.
FAMILY = record("setup_cost setup_time", "resource row members members_end")

# made: started so far. target: the least that `made` may be, given the later lots.
# By arrival: required, what must have arrived so far; excused, how much of that may be missing
# (below 0, how much more to have).
CELL = record("quantity made target required excused shortage_cost", "setup")
# What a move has in store for an item: the periods to look at, and the setups to drop and add.
# gone and grown are its parents' changes; relief is the holding cost that their delay could save it.
PENDING = record("relief", "first last drop add grown gone hours_mode is_queued can_fall_short")
# The move in progress. Effort counts the items sized; cells, loads and queued are the lists' lengths.
CURSOR = record(
    "cost overload most_overload acceptable eagerness",
    "hours_mode effort cells loads queued crowded_resource crowded_period",
)

LOG_SIZE = 1 << 14


class Shop(NamedTuple):
    """Never changes while it is annealed; all threads share one."""

    items: Records
    terms: Records  # [item, period]
    details: Records  # [item, period]
    anchor: Records  # as a draft's cells; no rows without a released plan
    components: Records
    parents: Records
    routes: Records  # by item, the usual one first
    steps: Records  # by route
    users: Records  # the same, by resource
    resources: Records
    families: Records
    members: Records
    hours: Floats
    overload_price: Floats  # [resource, period]: of an hour beyond the overtime limit


class Draft(NamedTuple):
    """One thread's plan, with the log that undoes the move in progress."""

    cells: Records  # [row, period]: the items, and then the routes of those that have a choice
    load: Floats  # [row, period]: the resources, and then the families
    pending: Records
    queue: Ints
    cursor: Records  # one record
    cell_log: Records
    cell_log_places: Ints
    load_log: Floats
    load_log_places: Ints
    reach: Ints  # [period]: where this thread's stretch of periods ends; the period itself if not its own
    random: NDArray[np.uint64]
