import runpy
import threading

import pytest

from lotplanner import paths
from lotplanner.files import read, samples
from lotplanner.model import Options
from lotplanner.optimizer import baseline, solve

each_sample = pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.path.stem)


@each_sample
def test_a_sample_is_what_its_script_makes_and_opens_without_a_word(sample):
    reading = read([sample.path])
    make = runpy.run_path(str(paths.SAMPLES / "make_samples.py"))[sample.path.stem]
    assert (reading.project.problem, reading.notices) == (make(), ())


@each_sample
def test_a_sample_has_a_plan_that_meets_every_rule_and_clearly_beats_lot_for_lot(sample):
    problem = read([sample.path]).project.problem
    target, stop = 0.7 * baseline(problem).cost, threading.Event()

    def stop_at_target(progress):
        if progress.cost is not None and progress.cost < target and not progress.is_short:
            stop.set()

    result = solve(problem, Options(time_limit=20), progress=stop_at_target, stop=stop)
    assert result.evaluation.meets_every_rule
    assert result.cost < target
