"""nbval sees only default values and no pictures. These tests move everything."""

import inspect
from io import BytesIO
from itertools import chain

import numpy as np
import pytest
from PIL import Image

import ehs_edu as ehs
from ehs_edu.explore.kit import PhotoChoice, Plot, Slider, photo
from ehs_edu.explore.kit.controls import Held
from ehs_edu.explore.kit.panels import same
from ehs_edu.explore.kit.style import font, panel_width
from tools.catalog import explorers

EXPLORERS = explorers()
WITH_PHOTO = [
    name for name, make in EXPLORERS.items() if "image" in inspect.signature(make).parameters
]


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    """The notebooks run on the full samples. A ninth of the pixels keeps this sweep quick."""
    monkeypatch.setattr(photo, "sample", lambda *a, **k: ehs.sample(*a, **k)[::3, ::3])


def settings_of(control):
    stops = control.stops()
    if isinstance(control, Slider):
        return [stops[round(part * (len(stops) - 1))] for part in (0, 0.3, 0.7, 1)]
    return stops


def assert_legible(view):
    assert 0 < len(view.readout) <= 300, view.readout
    assert "nan" not in view.readout.lower().replace("%", " ").replace(".", " ").split()
    for row in view.rows:
        for panel in row:
            assert font(13).getlength(panel.title) <= panel_width(len(row)), panel.title
            if isinstance(panel, Plot) and not panel.diagram:
                assert panel.x.label or panel.x.ticks is not None, panel.title
                assert panel.y.label or panel.y.ticks is not None, panel.title


def axes_of(view):
    plots = [panel for row in view.rows for panel in row if isinstance(panel, Plot)]
    return [plot.frame() for plot in plots]


def point_everywhere(explorer, screen):
    before, changed = explorer.shown, False
    (left, right), (top, bottom) = screen.look["pointing"]["edges"]
    for across, down in [(0, 0), (0.4, 0.6), (0.7, 0.3), (1, 1)]:
        screen.point([(left + across * (right - left), top + down * (bottom - top))])
        assert_legible(explorer.shown)
        changed |= not same(explorer.shown.rows, before.rows)
    assert changed, f"pointing at {screen.panel.title!r} changes no panel"


@pytest.mark.parametrize("name", EXPLORERS)
def test_every_control_through_its_range(name):
    explorer = EXPLORERS[name]()
    first = explorer.shown
    assert len(explorer.alt) > 40
    for control in explorer.controls.values():
        assert font(13).getlength(control.label) <= 150, f"{control.label!r} would be cut off"
        start, changed = control.widget.value, False
        assert start in control.stops()
        for value in settings_of(control):
            control.widget.value = value
            assert_legible(explorer.shown)
            changed |= not same(explorer.shown.rows, first.rows)
            if control.live:
                assert axes_of(explorer.shown) == axes_of(first), f"{control.label} moves the axes"
        # A held value may count only with another setting. The pointer's test covers it.
        assert changed or isinstance(control, Held), f"{control.label} changes no panel"
        control.widget.value = start
        assert same(explorer.shown.readout, first.readout), "the view is not a pure function"
    for screen in chain(*explorer._rows):
        assert len(screen.look["alt"]) > len(screen.panel.title) + 10
        if screen.panel.pointing:
            point_everywhere(explorer, screen)
    for end in (0, -1):
        for control in explorer.controls.values():
            control.widget.value = control.stops()[end]
        assert_legible(explorer.shown)
    assert Image.open(BytesIO(explorer.snapshot())).width == 840
    has_photo = any(isinstance(control, PhotoChoice) for control in explorer.controls.values())
    assert name in WITH_PHOTO or not has_photo, "the reader cannot pass an image"
    explorer.close()


@pytest.mark.parametrize("name", WITH_PHOTO)
def test_the_readers_own_image(name):
    deep = np.random.default_rng(0).integers(0, 4096, (37, 53, 3)).astype(np.uint16)
    for image in (deep, np.full((20, 30), 255), [[0, 200, 7]]):
        explorer = EXPLORERS[name](image)
        assert "your image" in [control.setting for control in explorer.controls.values()]
        assert_legible(explorer.shown)
        explorer.close()
