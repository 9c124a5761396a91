"""The ``ehs-edu`` command: open the course, copy it, or specify the histograms of files."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from ._specify_command import add_specify_command
from .classroom.copies import copy_course
from .classroom.launch import open_course


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
            return open_course(arguments)
        options = _parser().parse_args(arguments)
        return int(options.run(options))
    except (OSError, ValueError) as error:
        print(f"ehs-edu: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130  # what a shell expects after Ctrl+C


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ehs-edu",
        description="With no command, copy the course to ./ehs-course and open it in JupyterLab. "
        "Files that are already there are kept. Options such as --port=8890 go to JupyterLab.",
    )
    commands = parser.add_subparsers(title="commands", required=True)
    copy = commands.add_parser("copy", help="copy the notebooks to a folder, overwriting nothing")
    copy.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")
    copy.add_argument(
        "--lessons", nargs="+", type=int, metavar="N", help="only these, as in --lessons 1 2 3"
    )
    edition = copy.add_mutually_exclusive_group()
    edition.add_argument("--no-solutions", action="store_true", help="leave out worked solutions")
    edition.add_argument("--nbgrader", action="store_true", help="write nbgrader source notebooks")
    copy.set_defaults(run=_copy)
    add_specify_command(commands)
    return parser


def _copy(options: argparse.Namespace) -> int:
    edition = "homework" if options.nbgrader else "student" if options.no_solutions else "full"
    written, kept = copy_course(options.folder, options.lessons, edition)
    print(f"Wrote {len(written)} notebook(s) to {options.folder}.")
    if kept:
        print(f"Already there, and left as they were: {', '.join(kept)}")
    if kept and edition != "full":
        print("Those may hold solutions. For a clean set, copy to a new folder.", file=sys.stderr)
        return 1
    return 0
