"""The planning methods. Each takes a Run, and offers it plans and bounds until it is over."""

from lotplanner.optimizer.methods import baseline, by_rule, prepare, shut_down, solve
from lotplanner.optimizer.run import Progress

__all__ = ["Progress", "baseline", "by_rule", "prepare", "shut_down", "solve"]
