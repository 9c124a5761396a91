import sys
from io import BytesIO
from types import SimpleNamespace

import matplotlib.style
import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances as open_widgets
from PIL import Image

import ehs_edu as ehs
from ehs_edu.explore import show, table
from ehs_edu.explore.kit import (
    Axis,
    Bars,
    Explorer,
    PhotoChoice,
    Picture,
    Plot,
    Slider,
    View,
    reruns,
)
from ehs_edu.explore.kit.drawing import Painter
from ehs_edu.explore.start_here import first_look

NOISE = np.random.default_rng(0).integers(0, 256, (40, 30), np.uint8)


def text_of(explorer):
    return " ".join([explorer.board.note, explorer.board.readout, explorer.board.error])


def small_explorer(*, live=True):
    def view(level):
        if level == 13:
            raise ValueError("<b>unlucky</b>")
        return View(
            [[Picture("<i>", NOISE), Picture("Flat", np.full((2, 2), level))]], f"<{level}>"
        )

    return Explorer(view, {"level": Slider("Level", 0, 20, 0, live=live)}, alt="Two pictures.")


def test_an_update_is_one_message_with_the_changed_pictures_and_no_loss(monkeypatch):
    explorer, drawn, sent, png = small_explorer(), [], [], Painter.png
    monkeypatch.setattr(Painter, "png", lambda self, p: drawn.append(p.title) or png(self, p))
    monkeypatch.setattr(explorer.board, "_send", lambda message, buffers: sent.append(message))
    explorer.controls["level"].widget.value = 5
    noise, flat = (Image.open(BytesIO(png)) for png in (explorer.board.png0, explorer.board.png1))
    assert drawn == ["Flat"]
    assert [(m["state"], m["buffer_paths"]) for m in sent] == [({"readout": "<5>"}, [["png1"]])]
    assert np.array_equal(noise.convert("L"), NOISE)
    assert np.array_equal(flat.convert("L"), np.full((2, 2), 5))  # and is not stretched


def test_an_error_is_shown_and_the_explorer_goes_on():
    explorer = small_explorer()
    with pytest.raises(ValueError, match="unlucky"):
        explorer.controls["level"].widget.value = 13
    assert "<b>unlucky" in text_of(explorer)
    explorer.controls["level"].widget.value = 14
    assert "unlucky" not in text_of(explorer)
    assert "<14>" in text_of(explorer)


@pytest.mark.parametrize("live", [True, False])
def test_a_slow_control_updates_on_release_and_shows_that_it_is_working(live):
    explorer, said = small_explorer(live=live), []
    explorer.board.observe(lambda change: said.append(change.new), ["note", "readout"])
    explorer.controls["level"].widget.value = 1
    assert explorer.controls["level"].widget.continuous_update == live
    assert ("Working" in said[0]) != live and "Working" not in text_of(explorer)


def test_two_explorers_share_nothing():
    first, second = first_look(NOISE), first_look(NOISE)
    before = second.snapshot()
    first.controls["amount"].widget.value = 0
    assert first.snapshot() != before and second.snapshot() == before


def test_a_redrawn_plot_equals_a_fresh_one_whatever_the_learners_style():
    def bars(*heights):
        return Plot("", [Bars(heights)], Axis(-1, 3), Axis(0, 9))

    used = Painter((200, 150))
    used.draw(bars(9, 1, 9))
    with matplotlib.style.context("dark_background"):
        fresh = Painter((200, 150)).png(bars(2, 7, 3))
    assert used.png(bars(2, 7, 3)) == fresh != used.png(bars(9, 1, 9))
    assert Image.open(BytesIO(fresh)).convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_running_a_cell_again_frees_its_explorers_and_no_others(monkeypatch):
    outputs = dict.fromkeys([1, 2, 3], "a snapshot")

    def run(cell, message):
        request = {"content": {"code": ""}, "metadata": {"cellId": cell}, "header": message}
        shell = SimpleNamespace(
            kernel=SimpleNamespace(get_parent=lambda: request),
            history_manager=SimpleNamespace(outputs=outputs),
            displayhook=SimpleNamespace(prompt_count=message["msg_id"]),
        )
        monkeypatch.setattr(reruns, "get_ipython", lambda: shell)
        return [small_explorer(), small_explorer()]

    other, first = run("a", {"msg_id": 1}), run("b", {"msg_id": 2})
    count = len(open_widgets)
    second = run("b", {"msg_id": 3})
    assert len(open_widgets) == count and list(outputs) == [1, 3]
    assert [bool(e.controls) for e in first + second + other] == [False] * 2 + [True] * 4


def test_a_large_image_is_reduced_and_the_explorer_says_so(tmp_path):
    ehs.save_image(tmp_path / "large.png", np.tile(NOISE, (30, 30)))
    explorer = first_look(tmp_path / "large.png")
    assert "Reduced from 900 × 1200 to 450 × 600 pixels" in text_of(explorer)
    explorer.controls["photo"].widget.value = "text"
    assert "Reduced" not in text_of(explorer)


@pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
def test_a_kept_order_gives_what_specify_gives(ordering):
    photo, target = PhotoChoice("text").value, ehs.targets.gaussian(90, 30)
    expected = ehs.specify(ehs.sample("text"), target, ordering=ordering)
    assert np.array_equal(photo.specify(target, ordering), expected)


def test_a_wrong_photograph_is_told_why():
    with pytest.raises(ValueError, match="Unknown sample 'camra'"):
        first_look("camra")
    with pytest.raises(OSError, match="missing.jpg"):
        first_look("missing.jpg")


def test_still_pictures_and_tables():
    data, metadata = show({"noise": NOISE}, alt="Some noise.")._repr_mimebundle_()
    assert set(data) == {"image/png", "text/plain"}
    assert metadata["image/png"]["alt"] == "Some noise."
    assert table(["a"], [["<b>|"]])._repr_markdown_().endswith(r"| \<b\>\| |")


def test_a_question_makes_even_a_still_picture_live():
    data, _ = show({"noise": NOISE}).predict("bluish_cup")._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data


def test_in_colab_the_box_names_the_manager_that_can_load_an_anywidget(monkeypatch):
    colab = SimpleNamespace(
        enable_custom_widget_manager=lambda: None,
        _widgets=SimpleNamespace(_installed_url="manager.js"),
    )
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    explorer, view = small_explorer(), "application/vnd.jupyter.widget-view+json"
    data, metadata = explorer._repr_mimebundle_()
    assert data[view]["model_id"] == explorer.widget.model_id
    assert metadata[view] == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
