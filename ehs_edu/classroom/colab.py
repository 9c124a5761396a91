"""The cell that installs the package in Google Colab."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

# No shell or %pip, which would expand quotes, $ and braces in the source. After "--", pip reads
# no options. A grader, who has the package already, installs nothing.
_CODE = """\
# Run this first. Colab has all else that the course needs, and upgrading that breaks its widgets.
import subprocess
import sys
from importlib import invalidate_caches, metadata

if not any(metadata.distributions(name="ehs_edu")):
    command = [sys.executable, "-m", "pip", "install", "--no-deps", "--", {source!r}]
    pip = subprocess.run(command, capture_output=True, text=True)
    if pip.returncode:
        raise RuntimeError("The course could not be installed. " + pip.stderr)
    invalidate_caches()"""


def install_cell(source: str) -> NotebookNode:
    """A code cell that has pip install the package from ``source``, without its dependencies."""
    hidden_in_slides = {"slideshow": {"slide_type": "skip"}}
    return new_code_cell(_CODE.format(source=source), id="install", metadata=hidden_in_slides)
