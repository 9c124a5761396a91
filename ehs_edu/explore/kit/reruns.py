"""Free the explorers of a cell when it is run again.

The kernel holds on to every widget until it is closed, even after its output is gone.
"""

from collections.abc import Callable

from IPython import get_ipython

_by_cell: dict[str, tuple[str, list[Callable[[], None]]]] = {}


def close_on_rerun(close: Callable[[], None]) -> None:
    """Call ``close`` when a later run of the current cell makes an explorer."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else {}
    if "code" not in request.get("content", {}):
        return
    cell = request.get("metadata", {}).get("cellId") or request["content"]["code"]
    run = request["header"]["msg_id"]
    last_run, closers = _by_cell.get(cell, (run, []))
    while last_run != run and closers:
        closers.pop()()
    _by_cell[cell] = (run, [*closers, close])
