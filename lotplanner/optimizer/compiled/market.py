"""The prices of the Lagrangian bound, and what the items choose at those prices."""

from typing import NamedTuple

from lotplanner.model import Floats
from lotplanner.optimizer.compiled.records import Records, record

# `slope` averages by how much the priced rule was broken lately, and `drift` over a long time.
# A price moves by `scale` times those.
PRICE = record("value slope drift scale most")
CHOICE = record("required need most_ahead quantity made setup")
# thrifty: the period so far in which a unit costs least. room: the most to leave to earlier ones.
SCRATCH = record("unit setup cheapest room", "source thrifty")
PREMIUM = record("unit setup")
# A way to plan the periods from one on, that leaves a quantity to be made earlier.
LABEL = record("left cost lot waived", "source setup")
MOST_LABELS = 256


class Market(NamedTuple):
    stock: Records  # PRICE [item, arrival] of not running out
    hours: Records  # PRICE [resource, period]
    family: Records  # PRICE [item, period] of being set up while the family is not
    budget: Records  # PRICE [item, period]: the part of a setup's cost that the paths may share out
    holding: Records  # PRICE [item, period]: their part of the cost of having started a unit by then
    choices: Records  # CHOICE [item, period]; `need` is the latest possible lots, summed
    family_setups: Floats  # [family, period]
    surplus: Floats  # [item]: the most that a best plan makes beyond that
    felt_surplus: Floats  # [item]: how much of it counts when prices move; all of it would throw them far off
    load: Floats
    scratch: Records  # SCRATCH [period], with the least that a setup and a unit cost on any route
    premiums: Records  # PREMIUM [the item's route, period]: what they cost there beyond that
    labels: Records  # LABEL [period and one more, MOST_LABELS]
