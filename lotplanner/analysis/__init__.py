"""Why a plan is as it is: shortage causes, pegging, comparisons, and rolling it forward."""

from lotplanner.analysis.shortages import Diagnosis, diagnose, explained

__all__ = ["Diagnosis", "diagnose", "explained"]
