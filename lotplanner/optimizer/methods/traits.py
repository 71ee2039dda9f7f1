"""What `auto` looks at, in a plant and its best plan so far, to choose a search."""

from lotplanner.optimizer.run import Run

_FEW_HELD_BACK = 0.05  # of the lots
_FINE_MULTIPLE = 0.05  # of what a period uses
_MUCH = 0.1  # of the cost


def has_room_to_spare(run: Run) -> bool:
    """Whether the BOM is nearly all that ties lots together. Then the paths down it lead to a best plan."""
    plant, best = run.plant, run.best
    if plant.anchor or pays_much_for_lack_of_hours(run):
        return False
    is_held_back = best.plan.quantity > 0.99 * run.lots.largest
    is_full = best.evaluation.load > 0.99 * plant.hours
    for step in plant.steps:
        is_held_back[plant.route_item[step.route]] |= is_full[step.resource]
    return bool((is_held_back & best.plan.setup).sum() < _FEW_HELD_BACK * best.plan.setup.sum())


def may_trade_hours_for_lateness(run: Run) -> bool:
    """And an LP can weigh the two: it does not know the price of changing a released lot."""
    plant = run.plant
    return bool(plant.steps and plant.may_be_late.any() and not plant.anchor)


def rounds_well(run: Run) -> bool:
    """Whether lots that an LP has sized lose little when they are rounded to their multiples."""
    return bool((run.plant.lot_multiple <= _FINE_MULTIPLE * run.lots.volume).all())


def pays_much_for_lack_of_hours(run: Run) -> bool:
    """In late delivery and overtime, in a plan that keeps every rule."""
    best, costs = run.best, run.best.evaluation.costs
    return costs.late + costs.overtime > _MUCH * best.cost and not best.is_short
