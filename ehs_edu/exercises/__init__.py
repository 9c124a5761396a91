"""The checker for the lessons' exercises, and one module of exercises a lesson."""

from .checker import check

__all__ = ["check"]
