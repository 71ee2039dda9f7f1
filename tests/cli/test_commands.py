import json
import signal
import subprocess
import sys

import pytest

import lotplanner
from lotplanner import files, paths
from lotplanner.cli import main
from lotplanner.model import Item
from tests.problems import problem_of, random_problem

STOOL = str(paths.SAMPLES / "stool.xlsx")


def workbook(path, problem):
    files.write_problem(problem, path)
    return str(path)


def test_solve_writes_only_json_to_standard_output_and_a_workbook_that_opens_again(tmp_path, capsys):
    source = workbook(
        tmp_path / "a.xlsx",
        problem_of([Item("A", setup_cost=10, holding_cost=1, capacity=100)], {"A": [0, 150]}),
    )
    assert main(["solve", source, "--json", "-", "--output", str(tmp_path / "plan.xlsx")]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["status"], plan["cost"], plan["periods"], plan["shortages"]) == (
        "optimal",
        70,
        ["P1", "P2"],
        [],
    )
    assert plan["items"] == {"A": {"setup": [1, 1], "quantity": [50, 100]}}
    assert lotplanner.read(tmp_path / "plan.xlsx") == lotplanner.read(source)


def test_shortages_exit_with_3_and_their_cause(tmp_path, capsys):
    source = workbook(tmp_path / "a.xlsx", problem_of([Item("A", capacity=100)], {"A": [0, 250]}))
    assert main(["solve", source, "--json", str(tmp_path / "plan.json")]) == 3
    (shortage,) = json.loads((tmp_path / "plan.json").read_text("utf-8"))["shortages"]
    assert (shortage["item"], shortage["period"], shortage["quantity"]) == ("A", "P2", 50)
    assert shortage["cause"] in capsys.readouterr().out


@pytest.mark.parametrize("command", ["solve", "check"])
def test_refused_input_exits_with_2_and_names_the_cell(tmp_path, capsys, command):
    source = workbook(tmp_path / "a.xlsx", problem_of([Item("Wheel")], {"Wheel": [1]}, [("Wheel", "Hub", 1)]))
    assert main([command, source]) == 2
    error = capsys.readouterr().err
    assert all(word in error for word in ("a.xlsx", "BOM", "B2", "Hub"))


@pytest.mark.parametrize("flags", [["--time-limit", "nan"], ["--threads", "0"], ["--method", "best"]])
def test_a_wrong_flag_exits_with_1(flags):
    with pytest.raises(SystemExit) as ending:
        main(["solve", STOOL, *flags])
    assert ending.value.code == 1


def test_an_input_is_never_overwritten(tmp_path, capsys):
    source = workbook(tmp_path / "a.xlsx", problem_of([Item("A")], {"A": [1]}))
    before = (tmp_path / "a.xlsx").read_bytes()
    assert main(["solve", source, "--output", source]) == 1
    assert "also an input" in capsys.readouterr().err
    assert (tmp_path / "a.xlsx").read_bytes() == before


def test_convert_there_and_back_changes_no_data(tmp_path):
    project, back = str(tmp_path / "a.lotplan"), str(tmp_path / "back.xlsx")
    assert main(["convert", str(paths.SAMPLES / "bicycles.xlsx"), project]) == 0
    assert main(["convert", project, back]) == 0
    assert lotplanner.read(back) == lotplanner.read(paths.SAMPLES / "bicycles.xlsx")


def test_bench_compares_methods_with_the_reference(tmp_path, capsys):
    workbook(tmp_path / "one.xlsx", problem_of([Item("A", setup_cost=10, holding_cost=1)], {"A": [6, 6]}))
    (tmp_path / "reference.csv").write_text("name,best cost,lower bound\none,16,16\n")
    assert main(["bench", str(tmp_path), "--method", "exact:highs:published", "--method", "lot-for-lot"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert rows[1][:6] == ["one", "exact:highs:published", "optimal", "16.00", "0.0000%", "0.0000%"]
    assert rows[2][:6] == ["one", "lot-for-lot", "feasible", "20.00", "25.0000%", "-"]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C needs a console of its own there")
def test_ctrl_c_keeps_the_best_plan(tmp_path):
    source = workbook(tmp_path / "a.xlsx", random_problem(2, 30, 20, rules=0))
    command = [sys.executable, "-m", "lotplanner", "solve", source, "--json", "-"]
    command += ["--method", "exact", "--formulation", "published", "--time-limit", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert "cost" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        plan = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, plan["status"]) == (0, "feasible")


def test_a_script_without_a_main_guard_plans_and_never_loads_qt(tmp_path):
    script = f"""
import sys, lotplanner, lotplanner.cli
result = lotplanner.solve(lotplanner.read({STOOL!r}), method="exact")
lotplanner.write(result, {str(tmp_path / "plan.xlsx")!r})
lotplanner.cli.main(["solve", {STOOL!r}, "--method", "lot-for-lot"])
print(result.status, "PySide6" in sys.modules)
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.splitlines()[-1] == "optimal False"
    assert (tmp_path / "plan.xlsx").exists()
