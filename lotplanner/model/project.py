"""Everything that a planner keeps in one .lotplan file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lotplanner.model.options import Options
from lotplanner.model.problem import Problem
from lotplanner.model.result import Result


@dataclass(frozen=True)
class Scenario:
    """A named plan. Its result carries the data that it was made for."""

    name: str
    result: Result


@dataclass(frozen=True)
class Project:
    problem: Problem
    options: Options = field(default_factory=Options)
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()
    # How files were imported before, by their header; only lotplanner.files interprets these.
    import_mappings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def plan_is_out_of_date(self) -> bool:
        return self.result is not None and self.result.problem != self.problem
