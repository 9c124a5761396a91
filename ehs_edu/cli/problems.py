"""``ehs-edu problems``: write a sheet of problems, and its answers."""

import argparse
import secrets
from pathlib import Path

from ..classroom.problems import write_problems


def add_command(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Declare the command and its options."""
    problems = commands.add_parser("problems", help="write problems to print, with answers")
    problems.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")
    problems.add_argument(
        "--seed",
        type=int,
        metavar="N",
        help="the same seed gives the same sheet, so whoever guesses it has the answers. "
        "By default, a long random one",
    )
    problems.add_argument("--lessons", nargs="+", type=int, metavar="N", help="any of 1 to 4")
    problems.set_defaults(run=_problems)


def _problems(options: argparse.Namespace) -> int:
    seed = secrets.randbelow(10**15) if options.seed is None else options.seed
    sheet, answers = write_problems(options.folder, seed, options.lessons)
    print(f"The sheet is {sheet}, and the answers are in {answers} (seed {seed}).")
    print("Open them in a browser, and print from there.")
    return 0
