"""The instructor guide's examples of a teacher's own material, as they are printed."""

import ast
import re

from tools.catalog import ROOT


def test_the_explorer_the_question_and_the_exercise_work(capsys):
    guide = (ROOT / "docs" / "instructors.md").read_text(encoding="utf-8")
    section = guide.partition("## Add your own material")[2].partition("\n## ")[0]
    names, shown = {}, []
    for block in re.findall(r"```python\n(.*?)```", section, re.S):
        cell = ast.parse(block)
        last = cell.body.pop() if isinstance(cell.body[-1], ast.Expr) else None
        exec(ast.unparse(cell), names)
        shown.append(last and eval(ast.unparse(last), names))
    explorer, asked, _, _ = shown
    original, result = (picture.pixels for picture in explorer.shown.rows[0])
    assert (result > original).all()
    assert "The answer is: Brightens it." in asked._repr_mimebundle_()[0]["text/html"]
    assert capsys.readouterr().out == "negative: correct on all 2 inputs.\n"
