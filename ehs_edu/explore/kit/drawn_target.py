"""A target that the reader can draw, and the photograph that follows it."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.ticker import EngFormatter, MaxNLocator

from ... import targets
from ..._arrays.types import Counts, Floats, Ordering
from ...histograms import histogram
from .controls import Choice, Control, Held
from .marks import Bars, Line, Mark, Text
from .panels import Axis, Picture, Plot, View
from .photo import Photo
from .pointing import DRAWN, drawing_over
from .presets import LEVELS, histogram_plot, too_tall
from .style import RESULT, TARGET

BLANK = "blank sheet"
EMPTY = "The drawing is empty, so the pixels have nowhere to go. Draw a line above the axis."


def drawn_heights(*, live: bool = True) -> Held:
    """The control ``drawn``: 256 heights from 0 to 1."""
    return Held("Drawing", (0.0,) * 256, [tuple(np.abs(np.sin(LEVELS / 40)).tolist())], live=live)


def target_controls(shapes: Mapping[str, Floats]) -> dict[str, Control]:
    """A menu of shapes to draw over, and the drawing."""
    # The top of the pad is 3.6 times a flat histogram, as on the plot of the cat beside it.
    heights = {name: w / max(w.max() / 0.9, 3.6 * w.mean()) for name, w in shapes.items()}
    menu = Choice("Target", heights | {BLANK: np.zeros(256), DRAWN: None})
    return {"target": menu, "drawn": drawn_heights()}


def drawn_target(
    target: Floats | None,
    drawn: tuple[float, ...],
    photo: Photo,
    ordering: Ordering = "variational",
) -> View:
    """The photograph and its result, above their histograms. The result's is the drawing pad."""
    z, heights = photo.pixels, np.array(drawn) if target is None else target
    y, h, readout = z, photo.histogram, EMPTY
    g = h_out = 0 * h
    if heights.any():
        y, g = photo.specify(heights, ordering), targets.counts(heights, z.size)
        h_out = histogram(y)
        readout = (
            f"The tallest bar must hold {g.max():,} pixels, and holds {h_out.max():,}. "
            f"{np.count_nonzero(h_out == g)} of the 256 bars have exactly the height asked for."
        )
    before = histogram_plot("Histogram of the original", h, 1.05 * h.max(), target=g)
    pictures = [Picture("Original", z), Picture("Result", y)]
    return View([pictures, [before, drawing_pad(heights, h_out)]], readout)


def drawing_pad(heights: Floats, h_out: Counts) -> Plot:
    """A histogram to draw on, scaled so that its area is that of the drawn ``heights``."""
    marks: list[Mark] = [Text(128, 0.7, "Draw here", size=16)]
    alt = EMPTY
    if heights.any() and h_out.any():
        unit = h_out.sum() / heights.sum()  # the pixels that a height of 1 stands for
        marks = [
            Bars(h_out / unit, color=RESULT),
            too_tall(h_out / unit, 1.02),
            *_count_ticks(unit),
        ]
        alt = f"The result's bars under the dashed target, tallest at level {h_out.argmax()}."
    marks.append(Line(LEVELS, heights, "--", color=TARGET, label="target"))
    pixels = Axis(0, 1.02, "pixels", {0: "0".rjust(7)})  # the spaces leave room for the counts
    pad = Plot("Histogram of the result", marks, Axis(-3, 258, "gray level"), pixels, alt=alt)
    pad.pointing = drawing_over(heights, 1)
    return pad


class _Tick(Text):
    """Text that may stand outside the axes."""

    def artist(self) -> Artist:
        text = super().artist()
        text.set_clip_on(False)
        return text


def _count_ticks(unit: float) -> list[Mark]:
    """The pad's scale changes with each stroke. Marks redraw fast, and true ticks would not."""
    counts = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, unit)[1:]
    short = EngFormatter(sep="")
    return [_Tick(-2, c / unit, f"{short(c)} -", "right", 8) for c in counts if c <= unit]
