"""Hands a PuLP model to HiGHS, and passes on each plan and bound as it is found."""

from collections.abc import Callable, Iterable
from math import inf
from typing import Any

import highspy
import numpy as np
import pulp

from lotplanner.model import Formulation, Plan
from lotplanner.optimizer.milp.formulation import LotModel
from lotplanner.optimizer.milp.job import Ending, WholeNumbers
from lotplanner.optimizer.milp.session import Session

_ENDINGS = {
    highspy.HighsModelStatus.kOptimal: Ending.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Ending.INFEASIBLE,
    highspy.HighsModelStatus.kTimeLimit: Ending.CUT_SHORT,
    highspy.HighsModelStatus.kSolutionLimit: Ending.CUT_SHORT,
    highspy.HighsModelStatus.kInterrupt: Ending.CUT_SHORT,
}
# A subproblem is solved sooner by branching than by the machinery that pays on a whole one.
_FOR_SMALL_STEPS = {
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
}

_CAUTIOUS = {
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_feasibility_tolerance": 1e-8,
}


def solve(model: LotModel, session: Session, report_solution: Callable[[], Plan]) -> Ending:
    job, columns = session.job, {variable: index for index, variable in enumerate(model.variables)}
    is_mip = job.whole_numbers is not WholeNumbers.NONE and any(v.cat == pulp.LpInteger for v in columns)
    highs = highspy.Highs()
    highs.silent()
    pass_model(highs, model, columns, is_mip)
    for name, value in _settings(session).items():
        highs.setOptionValue(name, value)

    def sparse(plan: Plan) -> tuple[Any, Any]:
        variables, values = zip(*model.whole_numbers(plan), strict=True)
        return np.array([columns[v] for v in variables], np.int32), np.array(values, np.float64)

    def take(values: Iterable[float]) -> None:
        model.take(values)
        report_solution()

    def offer_better_plan(event: Any) -> None:
        plan, session.better_plan = session.better_plan, None
        if plan is not None:
            event.data_in.setSolution(*sparse(plan))
            event.data_in.repairSolution()

    if is_mip:
        indices, values = sparse(job.start)
        highs.setSolution(len(indices), indices, values)
        if job.is_whole:
            highs.cbMipImprovingSolution += lambda event: take(event.data_out.mip_solution.tolist())
            highs.cbMipInterrupt += lambda event: session.report_bound(event.data_out.mip_dual_bound)
            highs.cbMipUserSolution += offer_better_plan
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in _ENDINGS:
        raise RuntimeError(highs.modelStatusToString(status))
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        take(highs.getSolution().col_value)
    if _ENDINGS[status] is not Ending.INFEASIBLE and is_mip:
        session.report_bound(info.mip_dual_bound)
    elif _ENDINGS[status] is Ending.OPTIMAL:
        session.report_bound(info.objective_function_value)
    return _ENDINGS[status]


def _settings(session: Session) -> dict[str, Any]:
    job = session.job
    settings: dict[str, Any] = {
        "time_limit": session.seconds_left,
        "threads": 1,
        "random_seed": job.seed % 2**31,
        "mip_rel_gap": job.gap,
        "mip_abs_gap": 1e-9,
        "mip_feasibility_tolerance": 2e-7,
        # Every job brings a plan to start from.
        "mip_heuristic_run_feasibility_jump": False,
    }
    if job.nodes is not None:
        settings["mip_max_nodes"] = job.nodes
    if not job.is_whole:
        is_weak = job.formulation is Formulation.PUBLISHED
        settings |= _FOR_SMALL_STEPS | {"mip_heuristic_run_rins": is_weak, "mip_heuristic_run_rens": is_weak}
    return settings | (_CAUTIOUS if job.is_cautious else {})


def pass_model(highs: Any, model: LotModel, columns: dict[Any, int], is_mip: bool) -> None:
    rows = model.problem.constraints()
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.offset_ = len(columns), len(rows), model.objective_constant
    lp.col_cost_ = [model.problem.objective[variable] for variable in columns]
    lp.col_lower_ = [variable.lowBound for variable in columns]
    lp.col_upper_ = [inf if variable.upBound is None else variable.upBound for variable in columns]
    lp.row_lower_ = [-inf if row.sense == pulp.LpConstraintLE else -row.constant for row in rows]
    lp.row_upper_ = [inf if row.sense == pulp.LpConstraintGE else -row.constant for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row) for row in rows)])
    lp.a_matrix_.index_ = [columns[variable] for row in rows for variable in row.expr]
    lp.a_matrix_.value_ = [value for row in rows for value in row.expr.values()]
    if is_mip:
        kinds = {pulp.LpInteger: highspy.HighsVarType.kInteger}
        lp.integrality_ = [kinds.get(variable.cat, highspy.HighsVarType.kContinuous) for variable in columns]
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise RuntimeError("the numbers in the data are too far apart")
