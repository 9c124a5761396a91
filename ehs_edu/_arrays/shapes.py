"""Shapes that can be read in more than one way.

(rows, columns, 3) may be a color photograph or a volume three pixels thick. Nothing is guessed.
A last axis of length 1 says that there is one channel, and so that all other axes are space.
"""

from .types import Array

Shape = tuple[int, ...]

RGB_LAST = (
    "The color functions need red, green and blue on the last axis: np.moveaxis(image, 0, -1) "
    "puts them there, and image[..., :3] leaves out alpha."
)


def likely_channel_axis(shape: Shape) -> int | None:
    """The axis that may well hold channels: the last, or the one before rows and columns."""
    if len(shape) < 3 or shape[-1] == 1:
        return None
    if shape[-1] <= 4:
        return -1
    return -3 if shape[-3] in (3, 4) else None


def as_one_channel(z: Array) -> Array:
    """An array that is known to be gray, in a shape that says so."""
    return z if likely_channel_axis(z.shape) is None else z[..., None]


def require_gray(z: Array, name: str) -> None:
    """Refuse a shape that may be color, with an example of each way to say what it is."""
    if (axis := likely_channel_axis(z.shape)) is not None:
        raise ValueError(
            f"The {name} has shape {z.shape}, so it may be in color. Say what you mean:\n"
            "  specify color, keeping hues: ehs.color.specify(image, target)\n"
            f"  match channel by channel: ehs.match(image, reference, channel_axis={axis})\n"
            f"  pass its gray version: ehs.color.intensity({name})\n"
            f"  pass it as one gray volume: {name}[..., None]\n{RGB_LAST}"
        )


def require_two_axes(z: Array) -> None:
    """Refuse anything but rows and columns."""
    if z.ndim != 2:
        raise ValueError(
            f"This function needs a gray image of rows and columns, not shape {z.shape}. "
            "For color, see ehs.color.specify, or pass ehs.color.intensity(image). For a series "
            "or a spare axis, pass np.atleast_2d(np.squeeze(image)). For a volume, there are "
            "ehs.specify, ehs.equalize and ehs.match."
        )
