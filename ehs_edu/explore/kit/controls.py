"""Sliders, menus and checkboxes, with labels that are never cut off."""

from collections.abc import Iterable, Mapping
from typing import Any

import ipywidgets as widgets
import traitlets


class Control:
    """A widget whose value goes to an explorer's view function.

    A ``live`` control updates while it is dragged, so it must be cheap. The others update on
    release, and the explorer shows that it is working.
    """

    note = ""  # something the reader should know about the current value

    def __init__(self, label: str, widget: widgets.DOMWidget, *, live: bool = False) -> None:
        self.label, self.widget, self.live = label, widget, live
        widget.description = label
        widget.style.description_width = "150px"
        widget.layout.width = "400px"
        widget.layout.max_width = "100%"
        if widget.has_trait("continuous_update"):
            widget.continuous_update = live

    @property
    def value(self) -> Any:
        """What the view function receives."""
        return self.widget.value

    @property
    def setting(self) -> str:
        """The value as the reader sees it."""
        return str(self.widget.value)

    def stops(self) -> list[Any]:
        """Every value that the widget can take."""
        return list(self.widget.options)


class Slider(Control):
    """Evenly spaced numbers: integers if ``low`` and ``step`` are."""

    def __init__(
        self,
        label: str,
        low: float,
        high: float,
        value: float,
        *,
        step: float = 1,
        live: bool = True,
    ) -> None:
        integer = isinstance(low, int) and isinstance(step, int)
        digits = len(f"{step:f}".rstrip("0").partition(".")[2])
        kind = widgets.IntSlider if integer else widgets.FloatSlider
        slider = kind(value, min=low, max=high, step=step, readout_format=f".{digits}f")
        super().__init__(label, slider, live=live)

    @property
    def setting(self) -> str:
        return f"{self.widget.value:g}"

    def stops(self) -> list[Any]:
        low, high, step = self.widget.min, self.widget.max, self.widget.step
        return [round(low + i * step, 9) for i in range(round((high - low) / step) + 1)]


class Steps(Control):
    """A slider over a list of values, such as powers of two."""

    def __init__(
        self, label: str, options: Iterable[Any], value: Any, *, live: bool = True
    ) -> None:
        slider = widgets.SelectionSlider(options=list(options), value=value)
        super().__init__(label, slider, live=live)


class Choice(Control):
    """A menu. Given a mapping, it shows the keys and hands over their values."""

    def __init__(
        self, label: str, options: Mapping[str, Any] | Iterable[str], value: str | None = None
    ) -> None:
        self._values = options if isinstance(options, Mapping) else {name: name for name in options}
        names = list(self._values)
        super().__init__(label, widgets.Dropdown(options=names, value=value or names[0]))

    @property
    def value(self) -> Any:
        return self._values[self.widget.value]


class Toggle(Control):
    """A checkbox."""

    def __init__(self, label: str, value: bool = False) -> None:
        super().__init__(label, widgets.Checkbox(value))

    @property
    def setting(self) -> str:
        return "yes" if self.widget.value else "no"

    def stops(self) -> list[Any]:
        return [False, True]


class Held(Control):
    """A value with no visible widget, set by the pointer. ``others`` are values to test it at."""

    class _Value(traitlets.HasTraits):
        value = traitlets.Any()

    def __init__(self, label: str, value: Any, others: Iterable[Any], *, live: bool = True) -> None:
        self.label, self.widget, self.live = label, self._Value(value=value), live
        self._stops = [value, *others]

    def stops(self) -> list[Any]:
        return self._stops
