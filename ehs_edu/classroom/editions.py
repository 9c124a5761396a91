"""A lesson without its solutions, and a lesson as an nbgrader source notebook."""

import ast
import re

from nbformat import NotebookNode

EDITIONS = ("student", "homework", "full")  # from the one that gives least away
_STUB_BODY = "    raise NotImplementedError"


def tagged(notebook: NotebookNode, tag: str) -> list[NotebookNode]:
    """The cells that have this tag."""
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def function_name(source: str) -> str:
    """The name of the function that ``source`` defines."""
    return _definition(source).name


def printed_solutions(notebook: NotebookNode) -> dict[str, str]:
    """The source of each function that a solution cell prints, by its name."""
    text = "\n".join(cell.source for cell in tagged(notebook, "solution"))
    return {
        function_name(code): code for code in re.findall(r"```python\n(def .*?)```", text, re.S)
    }


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Hints stay, and so do the answers that explain what an explorer shows."""
    solutions = tagged(notebook, "solution")
    notebook.cells = [cell for cell in notebook.cells if cell not in solutions]
    return notebook


def as_homework(notebook: NotebookNode) -> NotebookNode:
    """Each stub holds its solution between nbgrader's markers, and each check is worth a point.

    An optional exercise is worth none. A written answer is worth two, given by hand.
    """
    solutions = printed_solutions(notebook)
    for stub, test in zip(tagged(notebook, "exercise"), tagged(notebook, "check"), strict=True):
        name = function_name(stub.source)
        marked = f"    ### BEGIN SOLUTION\n{_body(solutions[name])}\n    ### END SOLUTION"
        stub.source = stub.source.replace(_STUB_BODY, marked)
        stub.metadata.nbgrader = _role(name, solution=True)
        if "optional" not in stub.metadata.tags:
            test.source = _graded(test.source, name, notebook)
            test.metadata.nbgrader = _role(f"check_{name}", grade=True, locked=True, points=1)
        test.outputs, test.execution_count = [], None
    for number, cell in enumerate(tagged(notebook, "written"), 1):
        model = notebook.cells[notebook.cells.index(cell) + 1].source  # nbgrader takes it out
        cell.source = model.partition("</summary>")[2].removesuffix("</details>").strip()
        cell.metadata.nbgrader = _role(f"written_{number}", grade=True, solution=True, points=2)
    return without_solutions(notebook)


def _graded(source: str, name: str, notebook: NotebookNode) -> str:
    """The source of a cell that ends in a call of ``check``, made strict.

    It trusts no name that an earlier cell could have given to something else, so it imports
    anew. A check with a reference of its own repeats all of the notebook's first code cell.
    """
    first = next(cell.source for cell in notebook.cells if cell.cell_type == "code")
    start = first if "like=" in source else "from ehs_edu.exercises import check"
    call = source.removesuffix(")").rstrip(",\n")
    return f'{start}\n\n{call}, strict=True, exercise="{name}")'


def _role(grade_id: str, **role: int) -> dict[str, object]:
    plain = {"grade": False, "solution": False, "locked": False, "task": False}
    return {"grade_id": grade_id, "schema_version": 3, **plain, **role}


def _definition(source: str) -> ast.FunctionDef:
    return next(node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))


def _body(source: str) -> str:
    """A function without its ``def`` line."""
    return "\n".join(source.splitlines()[_definition(source).lineno :])
