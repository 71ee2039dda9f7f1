"""The planner's data, as an immutable value. Edits make a new Problem that shares what is unchanged."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lotplanner.model.calendar import Calendar
from lotplanner.model.fields import BOM, ITEMS, RESOURCES, ROUTING, PeriodTable, RecordTable

if TYPE_CHECKING:
    from lotplanner.model.plant import Plant

Series = tuple[float | None, ...]  # one cell a period; None is blank


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    description: str = ""
    setup_cost: float = 0.0
    holding_cost: float = 0.0
    setup_growth: float = 0.0
    unit_cost: float = 0.0
    capacity: float | None = None
    lead_time: int = 0
    opening_stock: float = 0.0
    safety_stock: float = 0.0
    min_lot: float = 0.0
    lot_multiple: float = 0.0
    late_cost: float | None = None
    accrued_growth: float = 0.0


@dataclass(frozen=True, slots=True)
class BomLine:
    parent: str
    component: str
    quantity: float = 1.0


@dataclass(frozen=True, slots=True)
class Resource:
    code: str
    capacity: float | None = None
    overtime_limit: float = 0.0
    overtime_cost: float = 0.0


@dataclass(frozen=True, slots=True)
class RoutingStep:
    item: str
    resource: str
    run_time: float = 0.0
    setup_time: float = 0.0


ROW_TYPES: Mapping[str, type[Any]] = {
    ITEMS.key: Item,
    BOM.key: BomLine,
    RESOURCES.key: Resource,
    ROUTING.key: RoutingStep,
}


@dataclass(frozen=True)
class Problem:
    """May hold faults, so that it can be edited; `validate` lists them.

    `series` maps a period table's key to its rows by code. Change it through `with_series`, which
    leaves out blank rows and empty tables, so that equal data compares equal.
    """

    calendar: Calendar
    items: tuple[Item, ...] = ()
    bom: tuple[BomLine, ...] = ()
    resources: tuple[Resource, ...] = ()
    routing: tuple[RoutingStep, ...] = ()
    series: Mapping[str, Mapping[str, Series]] = field(default_factory=dict, repr=False)

    def records(self, table: RecordTable) -> tuple[Any, ...]:
        rows: tuple[Any, ...] = getattr(self, table.key)
        return rows

    def with_records(self, table: RecordTable, rows: tuple[Any, ...]) -> "Problem":
        changes: dict[str, Any] = {table.key: rows}
        return replace(self, **changes)

    def rows(self, table: PeriodTable) -> Mapping[str, Series]:
        return self.series.get(table.key, {})

    def row(self, table: PeriodTable, code: str) -> Series:
        return self.rows(table).get(code) or (None,) * len(self.calendar)

    def with_series(self, table: PeriodTable, rows: Mapping[str, Series]) -> "Problem":
        """With all of the table's rows replaced."""
        filled = {code: row for code, row in rows.items() if any(cell is not None for cell in row)}
        series = {**self.series, table.key: filled}
        return replace(self, series={key: value for key, value in series.items() if value})

    def with_cells(self, table: PeriodTable, cells: Mapping[tuple[str, int], float | None]) -> "Problem":
        """With the given (code, period) cells set, or blanked by None."""
        changed = {code: list(self.row(table, code)) for code in dict.fromkeys(code for code, _ in cells)}
        for (code, period), value in cells.items():
            changed[code][period] = value
        return self.with_series(table, {**self.rows(table), **{c: tuple(r) for c, r in changed.items()}})

    @cached_property
    def item_index(self) -> Mapping[str, int]:
        return {item.code: index for index, item in enumerate(self.items)}

    @cached_property
    def resource_index(self) -> Mapping[str, int]:
        return {resource.code: index for index, resource in enumerate(self.resources)}

    @cached_property
    def plant(self) -> "Plant":
        """The data as arrays, with defaults and overrides resolved. Only for a problem without errors."""
        from lotplanner.model.plant import Plant

        return Plant.of(self)
