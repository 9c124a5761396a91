"""The lessons' explorers: one module a lesson, all built from the parts in ``kit``."""

from .kit.sliders import sliders
from .kit.static import show, table

__all__ = ["show", "sliders", "table"]
