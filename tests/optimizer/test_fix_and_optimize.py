from lotplanner import optimizer
from lotplanner.model import Item, Method, Options, Status
from lotplanner.optimizer.fix_and_optimize import Operators
from tests.problems import problem_of


def test_an_operator_frees_k_whole_rows_or_columns():
    operators, kinds = Operators((5, 7), seed=1), set()
    for _ in range(60):
        free = operators.free(2)
        rows, columns = free.all(axis=1).nonzero()[0], free.all(axis=0).nonzero()[0]
        assert (len(rows), len(columns), free.sum()) in [(2, 0, 14), (0, 2, 10)]
        first, second = rows if len(rows) else columns
        kinds.add((len(rows), second - first == 1))
    assert len(kinds) == 4


def test_k_max_is_tried_and_no_subproblem_gives_a_bound():
    items = [Item("A", setup_cost=10, holding_cost=3), Item("B", setup_cost=30, holding_cost=2)]
    problem = problem_of(items, {"A": [10, 10]}, [("A", "B", 1)])
    seen = []
    options = Options(Method.FIX_AND_OPTIMIZE, "cbc", k_max=2, n_max=12)
    result = optimizer.solve(problem, options, progress=seen.append)
    assert (result.cost, result.status, result.bound) == (70, Status.FEASIBLE, None)
    assert seen[-1].activity == "Fix-and-optimize, k = 2"
