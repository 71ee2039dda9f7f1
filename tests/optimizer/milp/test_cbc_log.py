import pytest

from lotplanner.optimizer.milp.cbc import _bounds_in

# From the CBC in cbcbox 2.937, which only Apple Silicon runs.
NEWER_LOG = """\
  Bound tightening: 1050 bounds tightened (12 fixed) in 0.013 s.
✔ LP Stopped — Frac: 705/1280 (55.1%)   Obj: 47615.5   Iters: 2992   Time: 2.02s
✔ LP Optimal — Frac: 660/1445 (45.7%)   Obj: 21237.4   Iters: 1864   Time: 0.399s
▶ MIPStart ... ✔ Solution with cost 121159.9145 found in 0.023 s
✔ Stopped (time limit) — BestSol: 121159.9100   Bound: 21237.3630   Gap: 82.47%   Nodes: 0   Iters: 0
"""


def test_the_newer_log_gives_bounds_and_an_unfinished_lp_is_not_one():
    bounds = list(_bounds_in(NEWER_LOG.splitlines()))
    assert bounds == pytest.approx([21237.363] * 2, rel=2e-5)
    assert max(bounds) <= 21237.363
