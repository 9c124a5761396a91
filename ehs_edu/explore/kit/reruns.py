"""Free the explorers of a cell when it is run again.

The kernel holds on to every widget until it is closed, even after its output is gone. IPython 9
also keeps every output that it has shown, snapshots included.
"""

import gc
from collections.abc import Callable
from functools import partial
from typing import Any

from IPython import get_ipython

_by_cell: dict[str, tuple[str, list[Callable[[], None]]]] = {}


def close_on_rerun(close: Callable[[], None]) -> None:
    """Call ``close`` when a later run of the current cell makes an explorer."""
    shell: Any = get_ipython()
    kernel = getattr(shell, "kernel", None)
    request = kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else {}
    if "code" not in request.get("content", {}):
        return
    cell = request.get("metadata", {}).get("cellId") or request["content"]["code"]
    run = request["header"]["msg_id"]
    last_run, closers = _by_cell.get(cell, (run, []))
    if last_run != run:
        while closers:
            closers.pop()()
        gc.collect()  # figures refer to themselves, so they would otherwise linger
    outputs = getattr(shell.history_manager, "outputs", {})
    forget = partial(outputs.pop, shell.displayhook.prompt_count, None)
    _by_cell[cell] = (run, [*closers, close, forget])
