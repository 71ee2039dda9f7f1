"""Plans each workbook of a folder with a `lotplanner solve` of its own, as a user would.

    python -m tests.benchmarks.fresh FOLDER PATTERN [FLAGS OF SOLVE]

Unlike `lotplanner bench`, every run pays for starting. The folder's reference.csv has the best known costs.
A plan that beats one is given, with its workbook, to the script that the variable REFEREE names, if any.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median

HAS_A_PLAN = (0, 3)
SAME = 1e-6


def solve(workbook, flags):
    """The plan as JSON, and the seconds of the whole command."""
    command = [sys.executable, "-m", "lotplanner", "solve", workbook, "--json", "-", *flags]
    started = time.perf_counter()
    run = subprocess.run(command, capture_output=True, check=False)
    if run.returncode not in HAS_A_PLAN:
        sys.exit(run.stderr.decode(errors="replace"))
    return json.loads(run.stdout), time.perf_counter() - started


def check(workbook, plan):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "plan.json").write_text(json.dumps(plan), "utf-8")
        run = subprocess.run(
            [sys.executable, os.environ["REFEREE"], workbook, file], capture_output=True, check=False
        )
    if run.returncode:
        sys.exit(f"{workbook.stem}: {(run.stdout + run.stderr).decode(errors='replace')}")


def main(folder, pattern, flags):
    with (folder / "reference.csv").open(encoding="utf-8", newline="") as file:
        best = {row["name"]: float(row["best cost"]) for row in csv.DictReader(file)}
    above, gaps, proved = [], [], 0
    for workbook in sorted(folder.glob(f"{pattern}.xlsx")):
        (plan, seconds), reference = solve(workbook, flags), best[workbook.stem]
        excess, bound = plan["cost"] / reference - 1, plan["bound"] or 0
        gaps.append(1 - bound / plan["cost"])
        proved += plan["status"] == "optimal"
        line = (
            f"{workbook.stem:22}{plan['status']:9}{excess:9.4%} above, gap {gaps[-1]:6.2%}, {seconds:.1f} s"
        )
        if bound > reference * (1 + SAME):
            line += f"; left out, since the bound is {bound / reference - 1:.3%} above the reference"
        else:
            above.append(excess)
        print(line, flush=True)
        if excess < -SAME and "REFEREE" in os.environ:
            check(workbook, plan)
    below = sum(excess < -SAME for excess in above)
    if above:
        print(f"Above: mean {mean(above):.4%}, worst {max(above):.4%}; {below} of {len(above)} below")
    print(f"Gap: mean {mean(gaps):.2%}, median {median(gaps):.2%}; {proved} of {len(gaps)} proved")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
