"""An explorer for any function from an image to an image, which need not work yet."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from traceback import walk_tb
from typing import Any

import numpy as np

from ... import targets
from ..._arrays.checks import as_numbers, as_weights, require_choice
from ..._arrays.scale import white
from ..._arrays.types import Counts, Levels
from ...exercises.judging import Wrong, numbers, require
from ...metrics import count_error, mse
from .controls import Choice, Control, Slider, Toggle
from .drawn_target import EMPTY, drawing_pad, target_controls
from .explorer import Explorer
from .panels import Picture, View
from .photo import Photo, PhotoChoice, PhotoSource
from .presets import TARGETS, histogram_plot
from .style import RESULT


def sliders(function: Callable[..., Any], image: PhotoSource = "camera", **ranges: Any) -> Explorer:
    """Show ``function(z, ...)`` beside the photograph ``z``, each above its histogram.

    If the function fails, the reason stands under the pictures, and the controls go on working.

    Parameters
    ----------
    function
        Takes a gray ``uint8`` image and returns an image, with levels from 0 to 255.
    image
        A sample's name, a path or an array.
    **ranges
        One control for each further argument of ``function``, whose default is its start.
        ``(low, high)`` or ``(low, high, step)`` gives a slider, a list or dictionary a menu,
        and ``True`` or ``False`` a checkbox. A shape's name, such as ``"bell"``, or an array of
        256 weights gives a target to draw on: the argument is then 256 counts that add up to
        ``z.size``.

    Returns
    -------
    Explorer
        Its method ``ask`` puts a question over it, and ``snapshot`` gives it as a PNG.

    See Also
    --------
    show : Pictures without controls.

    Examples
    --------
    >>> def brighten(z, gain=1.5):
    ...     return np.clip(gain * z, 0, 255)
    >>> explorer = sliders(brighten, "cat", gain=(0.5, 3.0))
    """
    if not callable(function):
        raise TypeError("Pass the function itself, without calling it: sliders(my_function).")
    starts: dict[str, Any] = {}
    with suppress(ValueError):  # some built-in functions do not tell their parameters
        starts = {name: p.default for name, p in inspect.signature(function).parameters.items()}
    controls: dict[str, Control] = {}
    drawable = ""
    for name, given in ranges.items():
        if isinstance(given, str | np.ndarray):
            drawable, new = name, _target(given)
        else:
            new = {name: _control(name, given, starts.get(name))}
        if new.keys() & controls.keys():
            raise ValueError('Give one target at most, and call no slider "target" or "drawn".')
        controls |= new
    alt = "A photograph and what a function makes of it, each above its histogram."
    view = partial(_view, function, drawable)
    return Explorer(view, controls | {"image": PhotoChoice(image)}, alt=alt, heights=[300, 190])


def _control(name: str, given: Any, start: Any) -> Control:
    if isinstance(given, bool):
        return Toggle(name, given)
    if isinstance(given, list | Mapping) and given:
        values = given if isinstance(given, Mapping) else {str(value): value for value in given}
        chosen = next((str(key) for key in values if values[key] is start or key == str(start)), "")
        return Choice(name, {str(key): value for key, value in values.items()}, chosen)
    if not isinstance(given, tuple) or len(given) not in (2, 3):
        raise TypeError(f"Give {name} a range such as (0, 10), a list of choices, or True.")
    low, high, *steps = as_numbers(given, f"range of {name}").tolist()
    if not (0 < high - low < math.inf and min(steps, default=1) > 0):
        raise ValueError(f"The range of {name} must rise, and its step be positive: got {given}.")
    fine = 1 if isinstance(low, int) else 10.0 ** math.floor(math.log10((high - low) / 20))
    step = steps[0] if steps else fine
    middle = low + step * round((high - low) / step / 2)
    return Slider(name, low, high, start if isinstance(start, int | float) else middle, step=step)


def _target(given: str | np.ndarray) -> dict[str, Control]:
    if isinstance(given, str):
        require_choice(given, "target", TARGETS)
        return target_controls({given: TARGETS[given]} | TARGETS)
    if given.shape != (256,):
        raise ValueError(f"A target needs 256 weights, not {given.shape}. For a menu, give a list.")
    return target_controls({"your target": as_weights(given)} | TARGETS)


def _view(function: Callable[..., Any], drawable: str, /, image: Photo, **values: Any) -> View:
    z, h, g = image.pixels, image.histogram, None
    if drawable:
        shape, drawn = values.pop("target"), values.pop("drawn")
        heights = np.array(drawn) if shape is None else shape
        g = values[drawable] = targets.counts(heights, z.size) if heights.any() else None
    try:
        require(g is not None or not drawable, EMPTY)
        y, note = _result(function, z, values)
        result, h_out = Picture("Result", y), np.bincount(y.ravel(), minlength=256)
        readout = _compared(z, y, h, h_out, g) + note
    except Exception as error:
        readout = EMPTY if drawable and g is None else _failure(error, function)
        result, h_out = Picture("No result", np.full_like(z, 230), alt=readout), 0 * h
    top = 1.1 * min(h.max(), z.size / 20)
    after = histogram_plot("Histogram of the result", h_out, top, color=RESULT)
    plots = [
        histogram_plot("Histogram of the original", h, top),
        drawing_pad(heights, h_out) if drawable else after,
    ]
    return View([[Picture("Original", z), result], plots], readout)


def _result(function: Callable[..., Any], z: Levels, values: dict[str, Any]) -> tuple[Levels, str]:
    """The function's result in 8 bits, and a note if it had to be altered for that."""
    given = z.copy()
    answer = function(given, **copy.deepcopy(values))
    require(np.array_equal(given, z), "it changed its input. Work on a copy.")
    require(answer is not None, "it returned nothing. Is the return statement missing?")
    shape = getattr(answer, "shape", ())
    is_image = len(shape) >= 2 and shape[2:] in [(), (3,)] and 0 not in shape
    y, note = numbers(answer, shape if is_image else z.shape), ""
    if white(np.asarray(answer)) == 1:
        y, note = 255 * y, " Values from 0 to 1 are shown as black to white."
    if y.min() < -0.5 or y.max() > 255.5:
        note += " Values beyond black and white are clipped."
    return y.round().clip(0, 255).astype(np.uint8), note


def _failure(error: Exception, function: Callable[..., Any]) -> str:
    """The error, with the last function of the learner's own that it passed through."""
    frames = [frame for frame, _ in walk_tb(error.__traceback__)]
    own = [frame for frame in frames if frame.f_globals is getattr(function, "__globals__", None)]
    name = own[-1].f_code.co_name if own else "the function"
    if isinstance(error, NotImplementedError):
        return f"Waiting for {name}. Write it, run its cell, then run this one."
    kind = "Something is wrong with" if isinstance(error, Wrong) else f"{type(error).__name__} in"
    return f"{kind} {name}: {error}"[:400]


def _compared(z: Levels, y: Levels, h: Counts, h_out: Counts, g: Counts | None) -> str:
    used = f"Levels: {np.count_nonzero(h)} before, {np.count_nonzero(h_out)} after."
    if y.shape != z.shape:
        return f"{used} The shape has changed from {z.shape} to {y.shape}."
    change = f"Pixels changed: {np.mean(y != z):.1%}. Mean squared change: {mse(z, y):,.2f}."
    missed = "" if g is None else f" Pixels above the target: {count_error(h_out, g) // 2:,}."
    return f"{used} {change}{missed}"
