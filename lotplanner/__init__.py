"""Lot Planner: what to make, when and how much, at the lowest setup and holding cost.

    result = lotplanner.solve(lotplanner.read("plant.xlsx"), time_limit=10)

The names here are the public interface, as docs/commands.md describes it. The subpackages are not.
"""

from lotplanner.api import read, solve, write
from lotplanner.model import InputError, Problem, Result

__version__ = "1.0.0"
__all__ = ["InputError", "Problem", "Result", "read", "solve", "write"]
