"""Chooses the command, and turns its failures into messages and exit statuses."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from lotplanner import __version__
from lotplanner.cli.terminal import Exit, tell
from lotplanner.model import InputError

# Each has a module here with `add_arguments` and `run`, imported only when it is used.
_COMMANDS = {
    "solve": "plan without a window",
    "check": "list every problem in the input",
    "convert": "turn workbooks into a project, or a project into a workbook",
    "bench": "solve a folder of workbooks and compare with its reference.csv",
    "self-test": "check that this installation works",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Status 2, argparse's own, is kept for refused input."""
        self.print_usage(sys.stderr)
        self.exit(Exit.FAILED, f"{self.prog}: {message}\n")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has a code page that lacks most of Unicode.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if arguments and arguments[0] in _COMMANDS:
            return _run_command(arguments[0], arguments[1:])
        return _open_window(arguments)
    except InputError as error:
        tell(*error.messages)
        return Exit.REFUSED
    except OSError as error:
        tell(str(error))
    except KeyboardInterrupt:
        tell("Interrupted.")
    return Exit.FAILED


def _run_command(name: str, arguments: Sequence[str]) -> int:
    command = import_module(f"lotplanner.cli.{name.replace('-', '_')}")
    parser = _Parser(
        prog=f"lotplanner {name}", description=f"{_COMMANDS[name].capitalize()}.", allow_abbrev=False
    )
    command.add_arguments(parser)
    return int(command.run(parser.parse_intermixed_args(arguments)))


def _open_window(arguments: Sequence[str]) -> int:
    parser = _Parser(
        prog="lotplanner",
        usage="lotplanner [FILE]\n       lotplanner COMMAND ...",
        description="Works out what to make, when and how much. Without a command, opens the window.",
        epilog="commands (each has its own --help):\n"
        + "\n".join(f"  {name:10} {summary}" for name, summary in _COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project or workbook to open")
    parser.add_argument("--version", action="version", version=f"Lot Planner {__version__}")
    path = parser.parse_args(arguments).file
    from lotplanner.gui.app import run

    return run(path)
