import shlex

import numpy as np
import pytest
from PIL import Image

import ehs_edu as ehs
from ehs_edu.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs specify, checks that it worked or failed as expected, and returns its notes."""
    monkeypatch.chdir(tmp_path)
    Image.fromarray(ehs.sample("camera")[:384:8, ::8]).save("gray.png")
    Image.fromarray(np.pad(np.ones((32, 32), bool), [(8, 8), (16, 16)])).save("mask.png")

    def command(line, status=0):
        found = main(["specify", "--force", *shlex.split(line)])
        out, err = capsys.readouterr()
        assert found == status and (status or "histogram exact" in out), out + err
        return "".join(part for part in err.replace("\r", "\n").split("\n") if "ehs-edu:" in part)

    return command
