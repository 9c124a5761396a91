"""The widget that shows an explorer's panels, and the state of each panel on it."""

from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets

from .drawing import Painter
from .panels import Panel, Picture, same
from .style import SHARPNESS

_KEYS = {
    "click": "Keys: arrows, then Enter.",
    "drag": "Keys: arrows.",
    "draw": "Keys: arrows draw, Shift + arrows lift the pen.",
}


class Screen:
    """One panel's place: its ``png``, and in ``look`` all else that the browser needs."""

    def __init__(self, size: tuple[int, int], set_controls: Callable[..., None]) -> None:
        self.size, self.painter, self._set_controls = size, Painter(size), set_controls
        self.panel: Any = None

    def show(self, panel: Panel, alt: str) -> None:
        """Draw the panel, unless it is the one already shown."""
        if not same(panel, self.panel):
            self.png = self.painter.png(panel)
        look: dict[str, Any] = {"title": panel.title, "alt": alt, "height": self.size[1]}
        look |= {"type": type(panel).__name__, "square": self.painter.magnifies(panel)}
        if to := panel.pointing:
            where = {"at": to.at, "step": to.step, "edges": self.painter.edges(panel)}
            look["pointing"] = {name: np.asarray(v, float).tolist() for name, v in where.items()}
            look["pointing"] |= {"kind": to.kind, "hint": f"{to.hint} {_KEYS[to.kind]}"}
        self.panel, self.look = panel, look

    def point(self, *strokes: Any) -> None:
        """Act on strokes, each a list of (x, y) in the panel's data coordinates."""
        self._set_controls(**self.panel.pointing.act([np.array(s, float) for s in strokes]))

    def resize(self, width: int, height: int, density: float) -> None:
        """Redraw for this size on the page, and this many device pixels to a CSS pixel."""
        if width > 0.88 * self.size[0]:  # close enough to scale what is drawn already
            width = self.size[0]
        narrowest = max(200, self.size[0] // 2)  # in which the labels fit; then it is scaled down
        zoom = max(1, narrowest / width)
        wanted = (round(width * zoom), round(height * zoom)), min(max(density, SHARPNESS), 3)
        if wanted != (self.painter.size, self.painter.sharpness):
            self.painter = Painter(*wanted)
            if not isinstance(self.panel, Picture):
                self.png = self.painter.png(self.panel)
            self.show(self.panel, self.look["alt"])


def _file_trait(suffix: str) -> Any:
    # Given a path, anywidget would keep a reference to every widget for good.
    text = Path(__file__).with_suffix(suffix).read_text(encoding="utf-8")
    return traitlets.Unicode(text).tag(sync=True)


class Board(anywidget.AnyWidget):
    """Rows of screens between a note and a readout.

    They share a widget so that an update is one message, which the browser paints in one frame.
    Each PNG is a trait of its own, ``png0``, ``png1``, ..., and so is sent only when it changes.
    """

    _esm, _css = _file_trait(".js"), _file_trait(".css")
    looks: Any = traitlets.List().tag(sync=True)
    note, readout, error = (traitlets.Unicode().tag(sync=True) for _ in range(3))
    sizes: Any = traitlets.List().tag(sync=True, echo_update=False)  # measured by the browser

    def __init__(self, rows: Sequence[Sequence[Screen]]) -> None:
        self.rows, self.screens = rows, list(chain(*rows))
        pngs = {f"png{i}": traitlets.Bytes().tag(sync=True) for i in range(len(self.screens))}
        self.add_traits(**pngs)
        super().__init__(**self._panel_traits())
        self.on_msg(self._on_strokes)

    def refresh(self, **texts: str) -> None:
        """Send the screens that changed, and any new ``note``, ``readout`` or ``error``."""
        with self.hold_sync():
            for name, value in (self._panel_traits() | texts).items():
                setattr(self, name, value)

    def _panel_traits(self) -> dict[str, Any]:
        pngs = {f"png{i}": screen.png for i, screen in enumerate(self.screens)}
        return pngs | {"looks": [[screen.look for screen in row] for row in self.rows]}

    def _on_strokes(self, _widget: Any, message: Any, _buffers: Any) -> None:
        try:
            self.screens[message["screen"]].point(*message["strokes"])
        finally:
            self.send(message["screen"])  # the browser holds its next strokes until this comes

    @traitlets.observe("sizes")
    def _on_resize(self, _change: Any) -> None:
        for screen, size in zip(self.screens, self.sizes, strict=True):
            screen.resize(*size)
        self.refresh()
