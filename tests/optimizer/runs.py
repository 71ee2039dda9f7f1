import threading
import time

from lotplanner.model import Options
from lotplanner.optimizer.plans.first_plans import offer_first_plans
from lotplanner.optimizer.run import Run


def run_for(problem, anchored=None):
    """With its first plans. It counts work, so what is done with it repeats."""
    run = Run(problem, Options(work_limit=100), threading.Event(), time.monotonic(), anchored)
    offer_first_plans(run)
    return run
