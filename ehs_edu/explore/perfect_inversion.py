"""The explorers of lesson 13."""

from __future__ import annotations

import math
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from .. import error_rate, histogram, invert, psnr, reversible, specify, targets
from .._arrays.types import Array, Counts, Levels
from ..reversible import by_hand
from ..theory import predict
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Numbers, Picture, Plot, View
from .kit.pointing import picking
from .kit.style import ACCENT, GUIDE, RESULT, SOURCE, TARGET

__all__ = ["choosing_results", "splits_and_merges", "key_size"]

_PAIRS = list(combinations(range(4), 2))  # the black pixels of each result
# For each original, by the place of its black pixel: the pixel that turns black too
_RULES = {"the next pixel": (1, 2, 3, 0), "raster order": (1, 0, 0, 0), "your own": None}


def choosing_results() -> Explorer:
    """Choose an optimal result for each of four originals, so that no two share one."""
    controls = {
        "rule": Choice("Ties are broken by", _RULES),
        "own": Held("Own", (1, 0, 0, 0), [(3, 0, 1, 2)]),
    }
    alt = "Four originals, each with lines to three of six results. One line of each is chosen."
    return Explorer(_choosing_results, controls, alt=alt, heights=[220])


def _choosing_results(rule: tuple[int, ...] | None, own: tuple[int, ...]) -> View:
    also = rule or own
    links = [(i, j) for i in range(4) for j in range(4) if i != j]
    results = [_PAIRS.index((min(link), max(link))) for link in links]
    ends = np.array([[0.25 + 1.5 * i, 1, x, 0] for (i, _), x in zip(links, results, strict=True)])
    chosen = np.array([also[i] == j for i, j in links])
    clash = chosen & (np.bincount(results, weights=chosen)[results] > 1)
    marks: list[Mark] = [
        Segments(ends, width=1, color=GUIDE, label="an optimum"),
        Segments(ends[chosen], width=3, color=RESULT, label="the chosen one"),
        Segments(ends[clash], "--", 4, color=ACCENT, label="chosen for two originals"),
        *(Text(0.25 + 1.5 * i, 1.13, _as_digits([i]), size=12, color=SOURCE) for i in range(4)),
        *(Text(x, -0.13, _as_digits(pair), size=12) for x, pair in enumerate(_PAIRS)),
    ]

    def choose(x: float, y: float) -> dict[str, Any]:
        i, j = links[np.abs(ends[:, 2] + np.clip(y, 0, 1) * (ends[:, 0] - ends[:, 2]) - x).argmin()]
        return {"rule": "your own", "own": (*also[:i], j, *also[i + 1 :])}

    pairs = [f"{_as_digits([i])} → {_as_digits([i, j])}" for i, j in enumerate(also)]
    axes = Axis(-0.5, 5.5, ticks={}), Axis(-0.28, 1.28, ticks={-0.13: "result", 1.13: "original"})
    alt = f"The chosen results are {', '.join(pairs)}."
    click = picking(choose, "Click a line.", kind="click", at=(0.2, 0.7), step=(0.1, 0.1))
    plot = Plot("Each original and its three optima", marks, *axes, alt=alt, pointing=click)
    verdict = "Two share a result, so they cannot" if clash.any() else "All differ, so they can"
    return View([[plot]], f"{', '.join(pairs)}. {verdict} be undone.")


def _as_digits(black: Any) -> str:
    return "".join("0" if place in black else "1" for place in range(4))


_Z = np.array([3, 1, 3, 2, 0, 3, 3, 1, 3, 2, 3, 3])
_TARGETS = {"flat: 3, 3, 3, 3": np.full(4, 3), "narrow: 0, 6, 6, 0": np.array([0, 6, 6, 0])}
_State = tuple[list[str], int, set[int], str]  # the line, the stack, the walls, and what happened


def splits_and_merges(*, done: int = 4, capitals: bool = False) -> Explorer:
    """Step through the moves on twelve pixels, there and back, and watch the stack.

    Parameters
    ----------
    done
        How many moves are made at the start: 4 reach the result, and 8 the original again.
    capitals
        Whether the pixels are named A to L, or a to l.
    """
    controls = {
        "done": Slider("Moves made", 0, 8, done, live=False),
        "g": Choice("Target", _TARGETS),
        "shuffle": Slider("Original number", 0, 20, 0, live=False),
    }
    alt = "A line of twelve lettered pixels after each move, with its walls and the stack."
    names = np.array(list("ABCDEFGHIJKL" if capitals else "abcdefghijkl"))
    return Explorer(partial(_splits_and_merges, names), controls, alt=alt, heights=[170, 240])


def _splits_and_merges(names: Array, done: int, g: Counts, shuffle: int) -> View:
    z = np.random.default_rng(shuffle).permutation(_Z) if shuffle else _Z
    h = np.bincount(z)
    forward = by_hand.moves(h, g)
    moves = (forward + by_hand.way_back(forward))[:done]
    states = _states(names[z.argsort(kind="stable")].tolist(), h, moves)
    line, _, _, readout = states[-1]
    title, levels = "No result yet" if done < 4 else "On the way back", np.full(12, np.nan)
    if ends := {0: ("The original", h), 4: ("The result", g), 8: ("Restored", h)}.get(done):
        title, counts = ends
        levels[np.searchsorted(names, line)] = np.arange(4).repeat(counts)
    images = [_lettered_image("Original", names, z), _lettered_image(title, names, levels)]
    return View([images, [_lines_plot(states, moves, g)]], readout)


def _states(line: list[str], h: Counts, moves: list[by_hand.Move]) -> list[_State]:
    states = [(line, 0, set(h.cumsum()[:-1].tolist()), "The segments are the old bars.")]
    for move in moves:
        (before, N, walls, _), (kind, start, wall, end) = states[-1], move
        line, new = by_hand.apply_move(move, before, N)
        m = math.comb(end - start, end - wall)
        if kind == "merge":
            upper, r = " ".join(before[wall:end]), new % m
            said = f"Merge: “{upper}” is subset {r} of {m}, so N = {N} × {m} + {r} = {new}."
        else:
            upper, r = " ".join(line[wall:end]), N % m
            said = f"Split: {N} = {new} × {m} + {r}, so subset {r}, “{upper}”, goes up. N = {new}."
        states.append((line, new, walls ^ {wall}, said))
    return states


def _lettered_image(title: str, names: Array, levels: Array) -> Numbers:
    labels = [f"{n}: {v:g}" if v >= 0 else n for n, v in zip(names, levels, strict=True)]
    return Numbers(title, levels.reshape(3, 4), limits=(0, 3), labels=np.reshape(labels, (3, 4)))


def _lines_plot(states: list[_State], moves: list[by_hand.Move], g: Counts) -> Plot:
    """The line after each move, one below another. The way back starts again at the top."""
    title = "The line"
    if len(moves) > 4:
        title, states, moves = "The line, on the way back", states[4:], moves[4:]
    marks: list[Mark] = [
        Bars([0.8], [(start + end) / 2], -row - 0.4, end - start, color=ACCENT, alpha=0.4)
        for row, (_, start, _, end) in enumerate(moves, 1)
    ]
    marks += [Segments([[x, -5, x, 1] for x in g.cumsum()], ":", 1, color=GUIDE)]
    for row, (line, N, walls, _) in enumerate(states):
        marks += [Text(place + 0.5, -row, name, size=12) for place, name in enumerate(line)]
        marks += [Segments([[x, -row - 0.4, x, -row + 0.4] for x in walls], width=3, color=TARGET)]
        marks += [Text(12.3, -row, f"N = {N}", "left", 12)]
    kinds = ["start", *(kind for kind, *_ in moves)]
    rows = Axis(-4.5, 0.5, ticks={-row: kind for row, kind in enumerate(kinds)})
    alt = f"It now reads {' '.join(line)}, with walls at {sorted(walls)}, and N is {N}."
    return Plot(title, marks, Axis(0, 13.7, "place in the line", range(13)), rows, alt=alt)


_WIDTHS = [8, 16, 24, 32, 40, 48, 64, 128]


def key_size(image: PhotoSource = "camera") -> Explorer:
    """Widen the target until the key is only the histogram, beside the published inverses.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "std": Steps("Target's width", _WIDTHS, 64, live=False),
        "photo": PhotoChoice(image, most=270_000),
    }
    alt = "The key shrinks as the target widens. Unlike two guesses, it gets every pixel back."
    return Explorer(_key_size, controls, alt=alt, heights=[250, 230])


def _key_size(std: int, photo: Photo) -> View:
    z, target = photo.pixels, targets.gaussian(128, std)
    y, key = reversible.specify(z, target)
    backs = {
        f"{name} approach": invert(specify(z, target, ordering=o), photo.histogram, ordering=o)
        for name, o in [("Random", "random"), ("Stable", "raster")]
    } | {"With the key": reversible.restore(y, key)}
    maps = [
        Picture(f"{name}: {error_rate(z, back):.0%} wrong", back != z, limits=(0, 1))
        for name, back in backs.items()
    ]
    note, least, keys = photo.kept(_sizes) / 1000
    marks: list[Mark] = [
        Line(_WIDTHS, note, ":", color=GUIDE, label="plain note"),
        Line(_WIDTHS, least, "--", color=TARGET, label="shortfall"),
        Points(_WIDTHS, keys, color=RESULT, label="key"),
        Points(std, len(key) / 1000, "s", 13, True, color=ACCENT),
    ]
    top = 1.1 * max(note.max(), keys.max())
    axes = Axis(0, 132, "target's width"), Axis(-top / 20, top, "kilobytes")
    plot = Plot(f"The key: {len(key):,} bytes", marks, *axes)
    at = _WIDTHS.index(std)
    readout = (
        f"White marks the wrong pixels. A plain note would take {1000 * note[at]:,.0f} bytes, and "
        f"the shortfall is {1000 * least[at]:,.0f}. The result's PSNR is {psnr(z, y):.2f} dB, and "
        f"with raster order it is {psnr(z, photo.specify(target, 'raster')):.2f} dB."
    )
    return View([[Picture("Result y", y), plot], maps], readout)


def _sizes(z: Levels) -> Array:
    """For each width, in bytes: log₂ s′, what it exceeds log₂ s by, and the real key."""
    rows = []
    for target in (targets.gaussian(128, std) for std in _WIDTHS):
        p = predict(histogram(z), target)
        lost, room = p.log2_reconstructions / 8, p.log2_optima / 8
        rows.append([lost, max(lost - room, 0), len(reversible.specify(z, target)[1])])
    return np.transpose(rows)
