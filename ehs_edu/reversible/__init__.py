"""Exact, optimal specification that can be undone, every pixel of it (lesson 13).

Many results have the target histogram and the least squared error. Which of them is chosen can
say what merging levels loses, and a short key holds the rest.

Read ``by_hand.py`` first: it is the whole idea, for a dozen pixels. The other files are its fast
form, and compute a stored format (docs/reversible.md), so no change may alter a bit of it:

- ``round_trip`` checks the input, and ``key`` packs the key's bytes;
- ``layers`` takes the image in interleaved parts, and ``line`` carries out each part's moves;
- ``schedule`` puts the splits and merges in order;
- ``subsets`` turns a choice of pixels into bits and back, and ``stack`` holds those bits;
- ``runs`` does arithmetic on many segments at once.

References
----------
T. Kalker and F. Willems, "Capacity bounds and constructions for reversible data-hiding", 2002.

F. Balado, "Optimum reversible data hiding and permutation coding", WIFS 2015.
"""

from .round_trip import restore, specify

__all__ = ["restore", "specify"]
