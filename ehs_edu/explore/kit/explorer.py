"""The one explorer class: controls, and a pure function from their values to what is shown."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from itertools import chain
from typing import Any

import ipywidgets as widgets

from .controls import Control
from .drawing import Painter
from .panels import Panel, View, same
from .reruns import close_on_rerun
from .snapshot import snapshot
from .style import GAP, WIDTH, panel_width

_CSS = """<style>
.ehs-explorer .widget-html-content { line-height: 20px; }
.ehs-explorer .ehs-title { text-align: center; white-space: nowrap; overflow: hidden; }
.ehs-explorer .ehs-zoom { image-rendering: pixelated; }
.ehs-explorer .noUi-handle:focus { outline: 2px solid var(--jp-brand-color1); outline-offset: 1px; }
</style>"""
_CLOSED = View([], "This explorer is closed.")


class Explorer:
    """Shows ``view(**values)``, and shows it anew whenever a control moves.

    Parameters
    ----------
    view
        From the controls' values to a :class:`View`, always with the same number of panels.
    controls
        One for each argument of ``view``.
    alt
        What the panels show, for a reader who cannot see them.
    heights
        Of each row, in pixels. They are fixed, so that the page never jumps.
    """

    def __init__(
        self,
        view: Callable[..., View],
        controls: Mapping[str, Control],
        *,
        alt: str,
        heights: Sequence[int] = (250, 210),
    ) -> None:
        self.controls, self.alt, self._view = dict(controls), alt, view
        self.shown = self._current_view()
        self._rows = [
            [_Place((panel_width(len(row)), heights[min(i, len(heights) - 1)])) for _ in row]
            for i, row in enumerate(self.shown.rows)
        ]
        self._status = widgets.HTML(layout={"height": "20px", "overflow": "hidden"})
        self._readout = widgets.HTML(layout={"height": "62px", "overflow": "auto"})
        self.widget = self._laid_out()
        self._show()
        for control in self.controls.values():
            control.widget.observe(partial(self._moved, control), "value")
        close_on_rerun(self.close)

    def update(self, *, slow: bool = True) -> None:
        """Show the view of the controls as they stand."""
        if slow:
            self._status.value = "<b>Working…</b>"
        try:
            self.shown = self._current_view()
            self._show()
        except Exception as error:
            # JupyterLab hides an observer's exception. Show it, then let tests see it too.
            self._status.value = ""
            self._readout.value = f'<div role="alert"><b>Error:</b> {escape(str(error))}</div>'
            raise

    def close(self) -> None:
        """Free the widgets, figures and photographs."""
        if self.shown is _CLOSED:
            return
        for control in self.controls.values():
            control.widget.unobserve_all()
        close_all(self.widget)
        vars(self).clear()  # the notebook's Out history keeps the explorer itself alive
        self.controls, self.alt, self._rows, self.shown = {}, "", [], _CLOSED

    def snapshot(self) -> bytes:
        """What is shown now, as one PNG."""
        settings = [f"{control.label}: {control.setting}" for control in self.controls.values()]
        painters = [[place.painter for place in row] for row in self._rows]
        return snapshot(self.shown, painters, "  |  ".join([*settings, *self._notes()]))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and for a reader without a kernel, a snapshot and the readout."""
        data = {"image/png": self.snapshot(), "text/plain": self.shown.readout}
        if self.controls:
            data = self.widget._repr_mimebundle_() | data
        return data, {"image/png": {"alt": f"{self.alt} {self.shown.readout}".strip()}}

    def _moved(self, control: Control, _change: Any) -> None:
        self.update(slow=not control.live)

    def _current_view(self) -> View:
        return self._view(**{name: control.value for name, control in self.controls.items()})

    def _notes(self) -> list[str]:
        return [control.note for control in self.controls.values() if control.note]

    def _show(self) -> None:
        pairs = zip(chain(*self._rows), chain(*self.shown.rows), strict=True)
        # Draw all before sending any, so that the panels change together.
        drawn = [
            (place, panel, place.painter.png(panel))
            for place, panel in pairs
            if not same(panel, place.panel)
        ]
        for place, panel, png in drawn:
            place.show(panel, png)
        self._readout.value = f'<div role="status">{escape(self.shown.readout)}</div>'
        self._status.value = f"<i>{escape(' '.join(self._notes()))}</i>"

    def _laid_out(self) -> widgets.VBox:
        style = widgets.HTML(_CSS, layout={"display": "none"})
        controls = [control.widget for control in self.controls.values()]
        menu = widgets.Box(controls, layout={"flex_flow": "row wrap"})
        rows = [
            widgets.GridBox(
                [place.widget for place in row],
                layout={
                    "grid_template_columns": f"repeat({len(row)}, minmax(0, 1fr))",
                    "grid_gap": f"{GAP}px",
                    "margin": f"0 0 {GAP}px 0",
                },
            )
            for row in self._rows
        ]
        parts = [style, menu, self._status, *rows, self._readout]
        return widgets.VBox(parts, layout={"max_width": f"{WIDTH}px"}).add_class("ehs-explorer")


class _Place:
    """Where one panel stands. Each is an image of its own, sent only when it has changed."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.painter = Painter(size)
        self.panel: Panel | None = None
        self._title = widgets.HTML(layout={"height": "20px", "margin": "0"}).add_class("ehs-title")
        fit = {"width": "100%", "height": f"{size[1]}px", "object_fit": "contain", "margin": "0"}
        self._image = widgets.Image(format="png", layout=fit)
        self.widget = widgets.VBox([self._title, self._image])

    def show(self, panel: Panel, png: bytes) -> None:
        self._title.value = escape(panel.title)
        self._image.value = png
        square = self.painter.magnifies(panel)
        (self._image.add_class if square else self._image.remove_class)("ehs-zoom")
        self.panel = panel


def close_all(widget: widgets.Widget) -> None:
    """Close a widget and those inside it. Its layout and style are widgets too."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *filter(None, parts)]:
        close_all(part)
    widget.close()
