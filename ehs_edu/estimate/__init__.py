"""A closer inverse than the published ones, at the price of the exact histogram (lesson 11)."""

from .inference import Belief, belief, estimate_original

__all__ = ["Belief", "belief", "estimate_original"]
