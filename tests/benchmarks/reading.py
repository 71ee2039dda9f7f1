"""How reading, saving and exporting grow from 500 to 5,000 items.

    python tests/benchmarks/reading.py [FOLDER]

FOLDER holds plant-500x52.xlsx and plant-5000x52.xlsx. `lotplanner check` on the larger may take at most 12
times the time and the memory. Memory is measured on Linux and macOS only.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LARGE = Path(__file__).resolve().parents[3] / "shared" / "benchmarks" / "large"
MOST_GROWTH = 12
RUNS = 3


def check(path):
    """Seconds and peak megabytes of `lotplanner check`, start-up included."""
    command = [sys.executable, "-c", "import sys, lotplanner.cli as cli; sys.exit(cli.main())", "check", path]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"lotplanner check failed on {path}")
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def steps(path, folder):
    """Seconds for each step, without start-up."""
    # Imported late: on Linux, a child's peak memory starts at its parent's.
    from lotplanner import files, model, optimizer

    seconds = {}

    def timed(name, function, *arguments):
        started = time.perf_counter()
        value = function(*arguments)
        seconds[name] = time.perf_counter() - started
        return value

    problem = timed("read the workbook", files.read, [path]).project.problem
    result = optimizer.by_rule(problem, model.Method.PERIODS_OF_SUPPLY)
    timed("save the project", files.save_project, model.Project(problem, result=result), folder / "p.lotplan")
    timed("open the project", files.load_project, folder / "p.lotplan")
    timed("export the plan", files.write_plan, result, folder / "plan.xlsx")
    return seconds


def main(folder):
    paths = [folder / f"plant-{items}x52.xlsx" for items in (500, 5000)]
    times, memory = zip(*(min(check(path) for _ in range(RUNS)) for path in paths), strict=True)
    rows = {"check, seconds": times, "check, peak MB": memory}
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (steps(path, Path(scratch)) for path in paths)
    rows |= {f"{name}, seconds": (small[name], large[name]) for name in small}
    print(f"{'':28}{'500':>9}{'5,000':>9}{'ratio':>8}")
    for name, (of_500, of_5000) in rows.items():
        print(f"{name:28}{of_500:9.2f}{of_5000:9.2f}{of_5000 / of_500:8.1f}")
    return any(of_5000 > MOST_GROWTH * of_500 for of_500, of_5000 in (times, memory))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else LARGE))
