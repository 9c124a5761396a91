"""How pictures get into the workbench, and how a result gets out."""

import json
import os
import re
import sys
from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from itertools import count
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import quote

import ipywidgets as widgets
from IPython import get_ipython

from ...images.picture import Meta, Picture
from ...images.reading import UPLOAD_LIMIT, Source, read_picture
from ...images.specifying import Options, select_pixels
from ...images.targets import SHAPES, are_levels
from ..kit.controls import Control
from ..kit.drawn_target import BLANK
from ..kit.photo import OWN, PhotoSource, read_pixels, sample_name
from ..kit.pointing import DRAWN

_LIMIT = f"{UPLOAD_LIMIT >> 20} MB"
_IN_COLOR = Options(color=True)


class PictureMenu(Control):
    """A menu of shapes or samples. A picture of the reader's joins it, under the name ``own``."""

    def __init__(self, label: str, options: Iterable[str], own: str) -> None:
        super().__init__(label, widgets.Dropdown(options=list(options)))
        self._own_entry, self._own_stem = own, ""
        self._pictures: dict[str, Picture] = {}
        self._stack: Source | None = None  # the reader's file, if it has more frames or bands

    @property
    def value(self) -> str | Picture:
        entry = self.widget.value
        if entry in (*SHAPES, BLANK, DRAWN):
            return entry
        if entry not in self._pictures:  # all the samples together take about 5 MB
            rgb = Picture.of(read_pixels(entry.removeprefix("like "), color=True))
            rgb.name = entry
            self._pictures[entry] = select_pixels(rgb, _IN_COLOR)
        return self._pictures[entry]

    def whole(self) -> Any:
        """The choice, with all its frames and bands."""
        if self._stack is None or self.widget.value != self._own_entry:
            return self.value
        name = self._pictures[self._own_entry].name.strip("'")
        return select_pixels(read_picture(self._stack, name, stack=True), _IN_COLOR)

    @property
    def stem(self) -> str:
        """The choice, as part of a file's name."""
        entry = self.widget.value
        words = entry.replace(OWN, self._own_stem) if entry == self._own_entry else entry
        return re.sub(r"[^\w]+", "-", words)[:30].strip("-") or "picture"

    def choose(self, image: PhotoSource) -> str:
        """Choose a sample, a file or an array, and return what the reader should know."""
        if sample_name(image):
            self.widget.value = image
        elif isinstance(image, str | PathLike | bytes):
            return self.open(image)
        else:
            pixels = read_pixels(image, color=True)
            alpha = pixels.shape[2:] == (4,)
            white = float(pixels[..., 3].max()) if alpha and not are_levels(pixels) else None
            picture = Picture.of(pixels, alpha=alpha, white=white)
            self._adopt(select_pixels(picture, _IN_COLOR), "image")
        return ""

    def open(self, source: Source, name: str = "") -> str:
        """Choose a file, and describe it. If it cannot be read, nothing changes."""
        z = select_pixels(read_picture(source, name), _IN_COLOR)
        self._adopt(z, Path(z.name.strip("'")).stem, source if z.skipped_note else None)
        rows, columns, _ = z.pixels.shape
        kind = f"{'color' if z.is_color else 'gray'}, {z.pixels.dtype}"
        words = [f"{z.name} has {columns} × {rows} pixels ({kind})."]
        if z.valid is not None:
            words.append(f"{(~z.valid[..., 0]).sum():,} are clear or no-data, and take no part.")
        if z.skipped_note:
            words.append(f"{z.skipped_note} To take them all, use the menu beside Save.")
        if Meta.KEY in z.metadata:
            words.append("It holds a key, so the button Restore gives back its original.")
        return " ".join(words + z.notes)

    def forget(self) -> None:
        self._pictures.clear()
        self._stack = None

    def _adopt(self, picture: Picture, stem: str, stack: Source | None = None) -> None:
        self._pictures[self._own_entry], self._own_stem, self._stack = picture, stem, stack
        if self._own_entry not in self.widget.options:
            self.widget.options = [self._own_entry, *self.widget.options]
        self.widget.value = self._own_entry


class FileRow:
    """An upload button and a box for a path. Both hand ``receive`` a source and its name."""

    def __init__(self, what: str, receive: Callable[[Source, str], bool]) -> None:
        self._receive = receive
        self.upload = widgets.FileUpload(description=f"Upload {what}", layout={"width": "230px"})
        self.upload.add_class("ehs-upload")
        self.path = widgets.Text(
            description=f"up to {_LIMIT}, or type a path:",
            placeholder="photo.jpg, then Enter",
            continuous_update=False,
            style={"description_width": "215px"},
            layout={"width": "570px", "max_width": "100%"},
        )
        self.widget = widgets.Box([self.upload, self.path], layout={"flex_flow": "row wrap"})
        self.upload.observe(self._uploaded, "value")
        self.path.observe(self._typed, "value")
        self.path.on_msg(self._typed)  # Enter on an unchanged path tries it again

    def _uploaded(self, change: Any) -> None:
        for file in change.new:
            # This frees the bytes, and lets the same file be chosen again.
            self.upload.set_trait("value", type(change.new)())
            if isinstance(file, str):  # ipywidgets 7, as on Colab, has a dict by name
                self._receive(change.new[file]["content"], file)
            else:
                self._receive(file["content"], file["name"])

    def _typed(self, *_: Any) -> None:
        if self.path.value.strip() and self._receive(self.path.value, ""):
            self.path.value = ""


def upload_guard() -> widgets.Output:
    """An unseen widget, whose script refuses a file that is too large to upload."""
    advice = (
        f"is above the upload limit of {_LIMIT}. Type its path instead. If Jupyter runs on "
        "another computer, first drag the file into the file browser."
    )
    script = Path(__file__).with_name("upload_guard.js").read_text(encoding="utf-8")
    script += f"guardUploads({UPLOAD_LIMIT}, {json.dumps(advice)});"
    outputs = [_output("application/javascript", script)]
    return widgets.Output(outputs=outputs, layout={"display": "none"})


def new_result_path(stem: str, ending: str) -> Path:
    """A name that is still free, in the folder ``results`` beside the notebook."""
    folder = Path(getattr(get_ipython(), "starting_dir", "."), "results")
    folder.mkdir(exist_ok=True)
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))


def download_link(path: Path) -> dict[str, Any]:
    """An output with a link to a file in ``results``.

    JupyterLab resolves the links in an output, though not in an HTML widget. Only it knows the
    server's address, which on Binder and JupyterHub has a prefix.
    """
    if "google.colab" in sys.modules:  # which serves no files to a link
        return _output("text/plain", "Download it from the Files pane, on the left.")
    if sys.platform != "emscripten":
        name = escape(path.name)
        html = f'<a href="results/{quote(path.name)}" download="{name}">Download {name}</a>'
        return _output("text/html", html)
    # On the website no server has the file, so the link itself holds it.
    content = b64encode(path.read_bytes()).decode()
    script = f"""const download = {json.dumps(path.name)};
    fetch("data:application/octet-stream;base64,{content}").then(async (reply) => {{
        const [href, text] = [URL.createObjectURL(await reply.blob()), `Download ${{download}}`];
        element.append(Object.assign(document.createElement("a"), {{ href, download, text }}));
    }});"""
    return _output("application/javascript", script)


def _output(kind: str, content: str) -> dict[str, Any]:
    return {"output_type": "display_data", "data": {kind: content}, "metadata": {}}
