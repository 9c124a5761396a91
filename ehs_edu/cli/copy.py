"""``ehs-edu copy``: hand out the notebooks."""

import argparse
import sys
from pathlib import Path


def add_command(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Declare the command and its options."""
    copy = commands.add_parser("copy", help="copy the notebooks to a folder, or update a copy")
    copy.add_argument("folder", type=Path, metavar="DIR", help="gets every lesson and the lab")
    copy.add_argument("--lessons", nargs="+", type=int, metavar="N", help="only these lessons")
    copy.add_argument("--lab", action="store_true", help="the lab, and only what else is named")
    copy.add_argument("--lecture", action="store_true", help="the slides, likewise")
    copy.add_argument(
        "--colab", metavar="SOURCE", help="add a first cell that runs pip install --no-deps SOURCE"
    )
    edition = copy.add_mutually_exclusive_group()
    edition.add_argument("--no-solutions", action="store_true", help="leave out worked solutions")
    edition.add_argument("--nbgrader", action="store_true", help="write nbgrader source notebooks")
    edition.add_argument(
        "--update",
        action="store_true",
        help="replace the outdated notebooks that nobody has edited, and add missing ones. "
        "Without this, nothing is overwritten",
    )
    copy.set_defaults(run=_copy)


def _copy(options: argparse.Namespace) -> int:
    # Importing nbformat can take seconds, which the other commands should not have to wait for.
    from ..classroom.copies import copy_course
    from ..classroom.updates import update_course

    if options.colab is not None and not options.colab.strip():
        raise ValueError("--colab is empty. Say where pip finds the package, such as its address.")
    choices = {"lab": options.lab, "lecture": options.lecture, "colab": options.colab}
    if options.update:
        if options.lessons or any(choices.values()):
            raise ValueError("--update keeps the choices that made the copy. Give it alone.")
        print(update_course(options.folder, "run this command again"))
        return 0
    edition = "homework" if options.nbgrader else "student" if options.no_solutions else "full"
    written, kept = copy_course(options.folder, options.lessons, edition, **choices)
    print(f"Wrote {len(written)} notebook(s) to {options.folder}.")
    if kept:
        print(f"Already there, and left as they were: {', '.join(kept)}")
        print("--update replaces those that are out of date and unedited.")
    if kept and edition != "full":
        print("Those may hold solutions. For a clean set, copy to a new folder.", file=sys.stderr)
        return 1
    return 0
