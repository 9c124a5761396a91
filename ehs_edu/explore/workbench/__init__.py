"""The workbench of lesson 12."""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ...images import SAMPLES, SHAPES
from ...images.reading import Source
from ...images.restoring import holds_exactly, restore_picture
from ...images.specifying import Options, specify_file
from ...images.writing import write_picture
from ..kit.controls import Control, Steps, Toggle
from ..kit.drawn_target import BLANK, EMPTY, drawn_heights
from ..kit.explorer import Explorer
from ..kit.photo import OWN, PhotoSource
from ..kit.pointing import DRAWN
from ..kit.presets import ordering_choice, zoom_place
from .comparison import Comparison, target_of
from .files import FileRow, PictureMenu, download_link, new_result_path, upload_guard

_GRAIN = "Its ties follow no ordering, so its grain differs from the zoom's."


class Workbench(Explorer):
    """An explorer with files coming in above it and going out below."""

    def __init__(self, image: PhotoSource) -> None:
        self._picture = PictureMenu("Picture", SAMPLES, OWN)
        likes = ["like camera", "like cat"]
        self._target = PictureMenu("Target", [*SHAPES, *likes, BLANK, DRAWN], f"like {OWN}")
        self._comparison, self._loading = Comparison(), False
        first_message = self._picture.choose(image)
        controls: dict[str, Control] = {
            "picture": self._picture,
            "target": self._target,
            "ordering": ordering_choice(),
            "side": Steps("Zoom size (pixels)", [16, 32, 64, 128, 256], 64),
            "where": zoom_place(0.5, 0.5),
            "drawn": drawn_heights(live=False),
            "in_color": Toggle("Keep the colors", True),
        }
        alt = (
            "A picture, its classical specification and its exact one, each with a zoom and a "
            "histogram. Only the exact histogram follows the target."
        )
        super().__init__(self._comparison.view, controls, alt=alt, heights=[180, 180, 170])
        self._add_file_widgets()
        self.message.value = escape(first_message)
        self._offer_stack()

    def update(self, *, slow: bool = True) -> None:
        if not self._loading:  # a new picture changes its menu in several steps
            super().update(slow=slow)

    def close(self) -> None:
        if self.controls:  # these may be large, so do not leave them to the garbage collector
            for holder in (self._picture, self._target, self._comparison):
                holder.forget()
        super().close()

    def _notes(self) -> list[str]:
        return [self._comparison.note] if self._comparison.note else []

    def _add_file_widgets(self) -> None:
        self.picture_row = FileRow("a picture", partial(self._open, self._picture))
        self.target_row = FileRow("one to match", partial(self._open, self._target))
        self.message = widgets.HTML(layout={"height": "42px", "overflow": "auto"})
        self.message.add_class("ehs-message")
        self.ending = widgets.Dropdown(
            description="Format", options={"PNG": ".png", "TIFF": ".tif"}, layout={"width": "170px"}
        )
        stacks = {"First frame": None, "Each frame or band": "each", "Whole stack": "whole"}
        self.stack = widgets.Dropdown(
            description="Save", options=stacks, layout={"display": "none"}
        )
        self.save = widgets.Button(description="Save at full size", layout={"width": "150px"})
        self.save.on_click(partial(self._save, self._write_result))
        self.reversible = widgets.Checkbox(
            description="Reversible",
            indent=False,
            layout={"width": "110px", "margin": "2px 2px 2px 16px"},
        )
        self.reversible.tooltip = "Keep a key in the file, so that Restore can undo the change"
        self.restore = widgets.Button(
            description="Restore",
            tooltip="Save the original of a picture that was saved as reversible",
            layout={"width": "100px"},
        )
        self.restore.on_click(partial(self._save, self._write_original))
        self.saved = widgets.HTML(layout={"min_height": "28px"})
        self.link = widgets.Output(layout={"min_height": "28px"})
        above = [upload_guard(), self.picture_row.widget, self.target_row.widget, self.message]
        buttons = [self.ending, self.stack, self.reversible, self.save, self.restore]
        below = [widgets.Box(buttons, layout={"flex_flow": "row wrap"}), self.saved, self.link]
        parts = [*above, *self.widget.children, *below]
        if widgets.__version__.startswith("7."):  # where one Output can keep the box from showing
            parts = [part for part in parts if not isinstance(part, widgets.Output)]
        self.widget.children = parts

    def _open(self, menu: PictureMenu, source: Source, name: str) -> bool:
        self._loading = True
        try:
            opened = _reported(partial(menu.open, source, name), self.message, "Reading…")
        finally:
            self._loading = False
        if opened:
            self._offer_stack()
            self.update()
        return opened

    def _offer_stack(self) -> None:
        """Show the menu once a file has more frames or bands than the one that is compared."""
        if any(getattr(menu.value, "skipped_note", "") for menu in (self._picture, self._target)):
            self.stack.layout.display = None

    def _save(self, write: Callable[[], str], _button: Any) -> None:
        self.link.outputs = ()
        _reported(write, self.saved, "Saving…")

    def _write_result(self) -> str:
        drawn, ordering, in_color = (
            self.controls[name].value for name in ("drawn", "ordering", "in_color")
        )
        options = Options(self.stack.value, ordering=ordering, reversible=self.reversible.value)
        picture, choice = (
            m.whole() if options.stack else m.value for m in (self._picture, self._target)
        )
        assert not isinstance(picture, str)
        if choice == BLANK or (choice == DRAWN and not any(drawn)):
            raise ValueError(EMPTY)
        if options.reversible and (options.stack == "each" or picture.skipped_note):
            raise ValueError('A stack is reversible only as one: choose "Whole stack".')
        way = "reversible" if options.reversible else ordering
        path = new_result_path(f"{self._picture.stem}-{self._target.stem}-{way}", self.ending.value)
        picture = picture if in_color or options.reversible else picture.in_gray()
        target = target_of(picture, choice, drawn, in_color)
        *notes, verdict = specify_file(picture, target, path, options)
        grain = _GRAIN if options.reversible else ""
        return self._offer(path, [picture.skipped_note, *notes, f"{verdict}.", grain])

    def _write_original(self) -> str:
        original, stem = restore_picture(self._picture.whole()), f"{self._picture.stem}-restored"
        path = new_result_path(stem, self.ending.value)
        path = path if holds_exactly(path, original) else new_result_path(stem, ".tif")
        notes = write_picture(path, original, overwrite=False)
        return self._offer(path, ["Every pixel is back.", *notes])

    def _offer(self, path: Path, notes: list[str]) -> str:
        """Link to a new file, and return what to say about it."""
        self.link.outputs = (download_link(path),)
        said = " ".join(filter(None, notes)).replace(str(path), path.name)
        return f"{said} Saved as results/{path.name}"


def _reported(action: Callable[[], str], line: widgets.HTML, meanwhile: str) -> bool:
    """Whether ``action`` worked. Its answer or its error goes in ``line``, as plain text."""
    line.value = f"<b>{meanwhile}</b>"
    try:
        line.value = f'<div role="status">{escape(action())}</div>'
    except (OSError, ValueError, MemoryError) as error:
        cause = "There is not enough memory." if isinstance(error, MemoryError) else str(error)
        line.value = f'<div role="alert"><b>Error:</b> {escape(cause)}</div>'
        return False
    return True
