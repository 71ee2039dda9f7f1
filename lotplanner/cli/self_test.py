"""lotplanner self-test"""

import argparse
import os
import tempfile
from pathlib import Path

from lotplanner.cli.terminal import Exit, tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Opens the window off screen, plans a sample with each solver, and exports the plan."


def run(arguments: argparse.Namespace) -> Exit:
    with tempfile.TemporaryDirectory(prefix="lotplanner-", ignore_cleanup_errors=True) as folder:
        # The user's own settings and autosaves are left alone.
        os.environ.update(QT_QPA_PLATFORM="offscreen", LOTPLANNER_HOME=folder)
        os.environ["QT_LOGGING_RULES"] = "default.warning=false"  # off screen, Qt grumbles at each layout
        from lotplanner.gui.self_test import Failure, SelfTest

        try:
            for passed in SelfTest(Path(folder)).steps():
                print(f"ok  {passed}", flush=True)
        except Failure as failure:
            tell(f"The self-test failed. {failure}")
            return Exit.FAILED
    print("This installation works.")
    return Exit.DONE
