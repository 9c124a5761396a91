"""Open the course with ``python start.py``, or test it with ``python start.py test``.

The first run installs the project into ``.venv``. Further options go to JupyterLab or pytest,
and a command, as in ``python start.py copy DIR --lab``, goes to ``ehs-edu``.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(project: str) -> None:
    """Install, unless that was done for this folder and these dependencies."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{project}".encode()
    done = VENV / f"installed-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if done.exists() and Path(PYTHON).exists():
        return
    print("Installing into .venv. This takes a few minutes, the first time only.", flush=True)
    pip = [PYTHON, "-m", "pip", "--disable-pip-version-check", "--quiet"]
    usable = Path(PYTHON).exists() and subprocess.call([*pip, "--version"]) == 0
    if not usable and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    if subprocess.call([*pip, "install", "--editable", project], cwd=ROOT):
        sys.exit(
            "The installation failed; pip's message is above. If it could not connect, check the "
            "network. If it could not find or build a package, see docs/troubleshooting.md."
        )
    done.touch()


def exec_python(*arguments: str) -> None:
    """Replace this process by the Python of .venv, so that it receives Ctrl+C and other signals."""
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([PYTHON, *arguments]))


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if sys.argv[1:2] == ["test"]:
        install(".[test]")
        os.chdir(ROOT)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the two workers fill two cores
        # A notebook's cells must stay on one worker, and the slow browser tests must start first.
        workers = ["-n", "2", "--dist", "loadscope", "--no-loadscope-reorder"]
        exec_python("-m", "pytest", *workers, *sys.argv[2:])
    else:
        install(".")
        exec_python("-m", "ehs_edu", *sys.argv[1:])
