"""Lot Planner: what to make, when and how much, at the lowest setup and holding cost."""

__version__ = "1.0.0"
