"""Real mouse and key events, on the explorers of lessons 8 and 9."""

import re

import pytest
from playwright.sync_api import expect

from tools.lab import press_and_wait

CELLS = [
    "from ehs_edu.explore import local_and_color, watermarking",
    "local_and_color.sliding_window()",
    "local_and_color.contrast_limit()",
    "local_and_color.color_wheel()",
    "local_and_color.one_color()",
    "watermarking.broken_seal()",
    "watermarking.two_slots()",
]


@pytest.fixture(scope="module")
def page(lab):
    with lab.running(CELLS, pictures=22) as page:
        yield page


def clicked(page, number, across, down):
    """Click an explorer's first pointable panel, at shares of its width and height."""
    box = page.locator(".ehs-explorer").nth(number)
    glass = box.locator(".ehs-pointable").first
    glass.evaluate("glass => glass.scrollIntoView({block: 'center'})")
    at = glass.bounding_box()
    page.mouse.click(at["x"] + across * at["width"], at["y"] + down * at["height"])
    return box, glass


def slider(box, label):
    return box.locator(".widget-slider", has_text=label).locator(".widget-readout")


def test_the_window_moves_into_the_shadow(page):
    box, glass = clicked(page, 0, 0.05, 0.5)
    expect(box).to_contain_text(re.compile(r"holds levels \d\d? to [345]\d\."))
    press_and_wait(box, glass, "ArrowRight")


def test_a_tile_is_chosen(page):
    box, glass = clicked(page, 1, 0.3, 0.3)
    expect(slider(box, "Tile's row")).to_have_text("2")
    expect(slider(box, "Tile's column")).to_have_text("2")
    glass.press("ArrowDown")
    expect(slider(box, "Tile's row")).to_have_text("3")


def test_the_arrow_turns_and_the_intensity_stays(page):
    box, glass = clicked(page, 2, 0.35, 0.5)
    expect(box).to_contain_text(re.compile(r"I = 90, .* The hue is 1[78]\d°"))
    press_and_wait(box, glass, "ArrowUp")
    expect(box).to_contain_text("I = 90,")


def test_the_new_intensity_follows_the_pointer(page):
    box, glass = clicked(page, 3, 0.4, 0.5)
    expect(box).to_contain_text(re.compile(r"clip: the intensity is \d\d, .* turned by 0°\. Sm"))
    press_and_wait(box, glass, "ArrowRight")


def test_a_clicked_pixel_breaks_the_seal_at_its_own_level(page):
    box, glass = clicked(page, 4, 0.2, 0.6)  # the dark coat
    expect(box.locator("img").last).to_have_attribute("alt", re.compile(r"2 bars .* Level \d\d? "))
    expect(box).to_contain_text("the seal is broken")
    press_and_wait(box, glass, "ArrowRight")


def test_a_click_fills_half_a_slot(page):
    box, glass = clicked(page, 5, 0.9, 0.6)
    expect(box).to_contain_text("The message 11 turns")
    clicked(page, 5, 0.2, 0.6)
    expect(box).to_contain_text("The message 01 turns")
    for message in ["11", "10"]:
        glass.press("ArrowRight")
        glass.press("Enter")
        expect(box).to_contain_text(f"The message {message} turns")
