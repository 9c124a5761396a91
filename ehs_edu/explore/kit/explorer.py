"""The one explorer class: controls, and a pure function from their values to what is shown."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain, repeat
from typing import Any

import ipywidgets as widgets

from ..._arrays.checks import require_choice
from .controls import Control, Held
from .describing import SUBJECTS, alt_text
from .panels import View
from .photo import PhotoChoice
from .predicting import Question, questions
from .reruns import close_on_rerun
from .screen import Board, Screen
from .snapshot import snapshot
from .style import WIDTH, panel_width

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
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
        self.shown, self._batching = self._current_view(), False
        self._question: Question | None = None
        self._rows = [
            [Screen((panel_width(len(row)), height), self.set) for _ in row]
            for row, height in zip(
                self.shown.rows, chain(heights, repeat(heights[-1])), strict=False
            )
        ]
        self._draw()
        self.board = Board(self._rows)
        self._send()
        menu = widgets.Box([control.widget for control in self._visible_controls()])
        parts = [menu.add_class("ehs-controls"), self.board]
        self.widget = widgets.VBox(parts, layout={"max_width": f"{WIDTH}px"})
        self.widget.add_class("ehs-explorer")
        for control in self.controls.values():
            control.widget.observe(partial(self._on_change, control), "value")
        close_on_rerun(self.close)

    def predict(self, name: str) -> "Explorer":
        """Cover the explorer until the reader has answered the lesson's question ``name``.

        Over any other image it is not asked, since it speaks of the lesson's photograph.
        """
        require_choice(name, "question", questions())
        question = questions()[name]
        photos = {c.setting for c in self.controls.values() if isinstance(c, PhotoChoice)}
        return self._cover(question) if photos <= set(question.photos) else self

    def ask(
        self,
        question: str,
        choices: Sequence[str] | Mapping[str, str],
        *,
        answer: str | None = None,
    ) -> "Explorer":
        """Cover the explorer until the reader has answered a question of your own.

        Parameters
        ----------
        question
            Plain text.
        choices
            The buttons' texts, or a dictionary from each of them to its reply.
        answer
            The right choice. Replies can say it instead: begin the right one with "Yes".
            With neither, the question only asks for a guess.
        """
        return self._cover(Question.of(question, choices, answer))

    def only(self, *names: str) -> "Explorer":
        """Show only the controls ``names``. The others stay as they are set."""
        for name in names:
            require_choice(name, "control", self.controls)
        wanted = [self.controls[name] for name in names]
        for control in self._visible_controls():
            control.widget.layout.display = None if control in wanted else "none"
        return self

    def set(self, **values: Any) -> None:
        """Move several controls, and update once."""
        moved = [name for name in values if self.controls[name].widget.value != values[name]]
        self._batching = True
        try:
            for name in moved:
                self.controls[name].widget.value = values[name]
        finally:
            self._batching = False
        if moved:
            self.update(slow=not any(self.controls[name].live for name in moved))

    def update(self, *, slow: bool = True) -> None:
        """Redraw from the controls' current values. If ``slow``, say "Working…" meanwhile."""
        if slow:
            self.board.note = "Working…"
        try:
            self.shown = self._current_view()
            self._draw()
            self._send()
        except Exception as error:
            # JupyterLab hides an observer's exception. Show it, then let tests see it too.
            self.board.refresh(note="", readout="", error=f"Error: {error}")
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
        self._question = None

    def snapshot(self) -> bytes:
        """What is shown now, as one PNG."""
        shown = [c for c in self._visible_controls() if c.widget.layout.display != "none"]
        settings = [f"{control.label}: {control.setting}" for control in shown]
        painters = [[screen.painter for screen in row] for row in self._rows]
        return snapshot(self.shown, painters, "  |  ".join([*settings, *self._notes()]))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and for a reader without a kernel, a snapshot and the readout."""
        png, alt = self.snapshot(), f"{self.alt} {self.shown.readout}".strip()
        kind = "text/html" if self._question else "image/png"
        still = self._question.folded(png, alt) if self._question else png
        data, metadata = {kind: still, "text/plain": self.shown.readout}, {kind: {"alt": alt}}
        if self.controls or self._question:
            # A box has no bundle in ipywidgets 7, and lacks the metadata by which Colab picks
            # the manager that can load an anywidget. So the box borrows the board's bundle.
            board, for_colab = self.board._repr_mimebundle_() or ({}, {})
            data[_WIDGET_VIEW] = board[_WIDGET_VIEW] | {"model_id": self.widget.model_id}
            metadata |= for_colab
        return data, metadata

    def _cover(self, question: Question) -> "Explorer":
        self._question = question
        self.widget = question.cover(self.widget.remove_class("ehs-explorer"))
        self.widget.add_class("ehs-explorer")
        return self

    def _on_change(self, control: Control, _change: Any) -> None:
        if not self._batching:
            self.update(slow=not control.live)

    def _visible_controls(self) -> list[Control]:
        return [control for control in self.controls.values() if not isinstance(control, Held)]

    def _current_view(self) -> View:
        return self._view(**{name: control.value for name, control in self.controls.items()})

    def _notes(self) -> list[str]:
        return [control.note for control in self.controls.values() if control.note]

    def _draw(self) -> None:
        sample = next((c.setting for c in self._visible_controls() if c.setting in SUBJECTS), "")
        overview = f" The whole figure, at the start: {self.alt}"
        for screen, panel in zip(chain(*self._rows), chain(*self.shown.rows), strict=True):
            screen.show(panel, alt_text(panel, sample) + overview)
            overview = ""  # only the first panel carries it

    def _send(self) -> None:
        self.board.refresh(note=" ".join(self._notes()), readout=self.shown.readout, error="")


def close_all(widget: widgets.Widget) -> None:
    """Close a widget and those inside it. Its layout and style are widgets too."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *filter(None, parts)]:
        close_all(part)
    widget.close()
