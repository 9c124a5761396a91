"""help() on any public function is short at the top, and explains the rest."""

import inspect
import pkgutil
import re

import pytest

from tools.surface import surface

PUBLIC = {
    name: pkgutil.resolve_name(name) for name in surface() if re.fullmatch(r"[a-z\d_.]+", name)
}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=\n\n\w[\w ]*\n---|\Z)", text, re.S | re.M)
    return found[1] if found else ""


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_signature_is_short(name):
    assert len(str(inspect.signature(FUNCTIONS[name]))) < 300


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if ".plain." not in name])
def test_options_result_and_neighbors_are_explained(name):
    function = FUNCTIONS[name]
    text, signature = inspect.getdoc(function), inspect.signature(function)
    headings = re.findall(r"^\S.*", section(text, "Parameters"), re.M)
    explained = re.findall(r"\w+", " ".join(line.split(":")[0] for line in headings))
    assert sorted(explained) == sorted(signature.parameters)
    if signature.return_annotation != "Explorer":
        assert section(text, "See Also")
        assert section(text, "Returns") or signature.return_annotation == "None"
