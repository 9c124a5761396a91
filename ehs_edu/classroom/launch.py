"""Open a copy of the course in JupyterLab."""

import os
import sys
from pathlib import Path

from ..images import UPLOAD_LIMIT
from .copies import copy_course, is_root, sources
from .updates import update_course

FOLDER = "ehs-course"
# Jupyter's default is 10 MiB, and it answers a larger upload by dropping the connection.
WEBSOCKET_LIMIT = UPLOAD_LIMIT + 2**20  # binder/postBuild repeats this figure


def course_folder() -> Path:
    """The copy of the course that the command was run in, else ``./ehs-course``."""
    here = Path.cwd()
    above = (folder for folder in here.parents if any(folder.glob("[0-9][0-9]_*.ipynb")))
    return next((at for at in (here, *above) if at.name == FOLDER), (here / FOLDER).resolve())


def open_course(options: list[str]) -> int:
    """Make the copy or bring it up to date, then run JupyterLab until it is stopped."""
    from jupyterlab.labapp import LabApp  # slow to import, and only needed here

    folder = course_folder()
    if not folder.is_dir():
        copy_course(folder)
    else:
        try:
            print(update_course(folder, "start again", begin=True))
        except OSError as error:  # the old lessons are better than none
            print(f"ehs-edu: could not bring the copy up to date: {error}", file=sys.stderr)
    print(f"Your copy of the course is in {folder}. Stop with Ctrl+C.", flush=True)
    # No command-line option turns off the pop-up that offers Jupyter's news over the slides.
    config_folders = [os.environ.get("JUPYTER_CONFIG_PATH"), Path(__file__).with_name("jupyter")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(str(at) for at in config_folders if at)
    LabApp.launch_instance(lab_arguments(options))
    return 0


def lab_arguments(options: list[str]) -> list[str]:
    """The learner's options, and ours wherever they chose nothing else.

    Jupyter's own defaults, localhost and a token, stay as they are.
    """
    names = [source.name for source in sources().values()]
    first = next((name for name in names if (course_folder() / name).exists()), "")
    defaults = {
        ("--ServerApp.root_dir", "--notebook-dir"): course_folder(),
        ("--LabApp.default_url",): f"/lab/tree/{first}",
        ("--ServerApp.tornado_settings",): {"websocket_max_message_size": WEBSOCKET_LIMIT},
        ("--ServerApp.allow_root", "--allow-root"): is_root(),
    }
    given = {option.partition("=")[0] for option in options}
    return [
        f"{names[0]}={value}" for names, value in defaults.items() if given.isdisjoint(names)
    ] + options
