"""Why a plan is as it is: shortage causes, pegging, comparisons, and rolling it forward."""
