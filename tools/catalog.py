"""Every lesson and every explorer, found by looking, so that a new one is tested at once."""

import importlib
import pkgutil
from collections.abc import Callable
from pathlib import Path

from ehs_edu import explore
from ehs_edu.explore.kit import Explorer

ROOT = Path(__file__).resolve().parent.parent
LAB = ROOT / "notebooks" / "teaching" / "lab.ipynb"


def lessons(*starts: str) -> list[Path]:
    """The notebooks; given ``starts``, those whose names begin with one of them."""
    found = sorted((ROOT / "notebooks").glob("*.ipynb"))
    return [path for path in found if path.name.startswith(starts or "")]


def explorers(*only: str) -> dict[str, Callable[..., Explorer]]:
    """The function that makes each explorer, by ``module.name``; or those of some modules."""
    names = only or [found.name for found in pkgutil.iter_modules(explore.__path__)]
    modules = {name: importlib.import_module(f"ehs_edu.explore.{name}") for name in names}
    return {
        f"{name}.{function}": getattr(module, function)
        for name, module in modules.items()
        if name != "kit"
        for function in getattr(module, "__all__", [])
    }
