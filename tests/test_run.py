import shutil
import subprocess
import sys

import pytest

import run


def test_an_old_python_is_told_what_is_needed():
    pretend = f"import runpy, sys; sys.version_info = (3, 9); runpy.run_path({run.__file__!r})"
    done = subprocess.run([sys.executable, "-c", pretend], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Lot Planner needs Python 3.11 or later")


def test_a_missing_library_is_named_with_its_package():
    with pytest.raises(SystemExit, match=r"(?s)libabsent\.so\.1.*apt-get install libabsent1$"):
        run.require({"libabsent.so.1": "libabsent1"})


@pytest.mark.parametrize(
    ("arguments", "needed"),
    [
        ([], run.QT_LIBRARIES | run.X11_LIBRARIES),
        (["plant.xlsx"], run.QT_LIBRARIES | run.X11_LIBRARIES),
        (["package"], run.QT_LIBRARIES | run.X11_LIBRARIES),
        (["test", "-q"], run.QT_LIBRARIES),
        (["self-test"], run.QT_LIBRARIES),
        (["solve", "plant.xlsx"], {}),
    ],
)
def test_only_the_libraries_that_a_command_uses_are_asked_for(monkeypatch, arguments, needed):
    for name in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert run.libraries_for(arguments) == needed


def test_ci_installs_every_package_that_is_asked_for():
    words = (run.ROOT / ".ci" / "run").read_text("utf-8").split()
    assert set((run.QT_LIBRARIES | run.X11_LIBRARIES).values()) <= set(words)


class Checkout:
    """Records the steps of setting up, since the real ones need the internet."""

    def __init__(self, root, monkeypatch):
        self.root, self._monkeypatch, self._steps, self.is_online = root, monkeypatch, [], True
        (root / "packaging").mkdir(parents=True)
        for name in ("pyproject.toml", run.CONSTRAINTS):
            (root / name).write_text("first")
        monkeypatch.setattr(run, "step", self._step)

    def set_up(self, task=""):
        for name, path in (("ROOT", ""), ("ENVIRONMENT", ".venv"), ("PYTHON", ".venv/python")):
            self._monkeypatch.setattr(run, name, self.root / path)
        self._steps = []
        run.set_up(task)
        return self._steps

    def _step(self, advice, _python, flag, name, *_):
        self._steps.append(name if flag == "-m" else "compile")
        if name == "venv":
            shutil.rmtree(run.ENVIRONMENT, ignore_errors=True)
            run.ENVIRONMENT.mkdir()
            run.PYTHON.touch()
        elif name == "pip" and not self.is_online:
            sys.exit(advice)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    return Checkout(tmp_path / "checkout", monkeypatch)


def test_the_environment_is_set_up_once_for_each_task(checkout):
    assert checkout.set_up() == ["venv", "pip", "compile"]
    assert checkout.set_up("lint") == ["pip"]
    assert checkout.set_up() == checkout.set_up("lint") == []


@pytest.mark.parametrize("name", ["pyproject.toml", run.CONSTRAINTS])
def test_changed_requirements_are_installed(checkout, name):
    checkout.set_up()
    (checkout.root / name).write_text("second")
    assert checkout.set_up() == ["pip", "compile"]


def test_a_failed_installation_is_tried_again(checkout):
    checkout.is_online = False
    with pytest.raises(SystemExit, match="needs the internet"):
        checkout.set_up()
    checkout.is_online = True
    assert checkout.set_up() == ["pip", "compile"]


def test_a_moved_checkout_gets_a_new_environment(checkout):
    checkout.set_up()
    checkout.root = checkout.root.rename(checkout.root.with_name("moved"))
    assert checkout.set_up() == ["venv", "pip", "compile"]


@pytest.mark.parametrize("system", sorted({"win32", sys.platform}))
def test_the_exit_status_is_passed_on(system):
    script = (
        f"import run, sys; run.PYTHON = sys.executable; sys.platform = {system!r}; "
        "run.hand_over('-c', 'raise SystemExit(3)')"
    )
    assert subprocess.call([sys.executable, "-c", script], cwd=run.ROOT) == 3
