"""Real mouse, touch and key events, on explorers in JupyterLab."""

import re

import pytest
from playwright.sync_api import expect

from tools.lab import press_and_wait, wait_until_idle

CELLS = [
    "from ehs_edu.explore import inversion, optimality, point_transforms, start_here\n"
    "from ehs_edu.explore import strict_ordering",
    "start_here.draw_a_target()",
    "point_transforms.moving_bars().predict('tallest_bar')",
    "strict_ordering.careless_orders()",
    "strict_ordering.two_equal_pixels()",
    "optimality.uncrossing()",
    "strict_ordering.order_cut_assign()",
]


@pytest.fixture(scope="module")
def page(lab):
    with lab.running(CELLS, pictures=23) as page:
        yield page


def explorer(page, number):
    return page.locator(".ehs-explorer").nth(number)


def place(glass, across, down):
    """A point of the panel, given as shares of its width and height."""
    glass.evaluate("glass => glass.scrollIntoView({block: 'center'})")
    box = glass.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def drag(glass, start, end, steps):
    start, end, mouse = place(glass, *start), place(glass, *end), glass.page.mouse
    mouse.move(*start)
    mouse.down()
    mouse.move(*end, steps=steps)
    mouse.up()


def test_drawing_by_mouse_finger_and_keys(page):
    box = explorer(page, 0)
    pad, menu = box.locator(".ehs-drawable"), box.locator("select").first
    assert pad.evaluate("pad => getComputedStyle(pad).cursor") == "crosshair"
    menu.select_option(label="blank sheet")
    expect(box).to_contain_text("The drawing is empty")
    drag(pad, (0.2, 0.7), (0.99, 0.2), steps=40)
    expect(pad.locator("img")).to_have_attribute("alt", re.compile("tallest at level 25[345]"))
    expect(menu).to_have_value("your drawing")
    expect(box).to_contain_text("256 of the 256 bars")

    menu.select_option(label="blank sheet")
    expect(box).to_contain_text("The drawing is empty")
    screen = page.context.new_cdp_session(page)
    for kind, across in [("touchStart", 0.14), ("touchMove", 0.16), ("touchEnd", None)]:
        touches = [dict(zip("xy", place(pad, across, 0.4), strict=True))] if across else []
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
    expect(pad.locator("img")).to_have_attribute("alt", re.compile(r"tallest at level \d\."))
    press_and_wait(box, pad, "ArrowRight")
    expect(pad).to_be_focused()


def test_the_pen_does_not_jump_while_a_new_picture_loads(page):
    page.evaluate("""() => {
        window.heights = new Set();
        jupyterapp.shell.currentWidget.sessionContext.session.kernel.anyMessage.connect(
            (_, {msg, direction}) => direction === "send" && msg.content.data?.method === "custom"
                && msg.content.data.content.strokes.flat()
                    .forEach(([x, y]) => heights.add(y.toFixed(2))));
    }""")
    drag(explorer(page, 0).locator(".ehs-drawable"), (0.9, 0.5), (0.2, 0.5), steps=150)
    wait_until_idle(page)
    assert page.evaluate("heights.size") == 1


def test_a_busy_kernel_gets_one_message_for_many_moves(page):
    pad = explorer(page, 0).locator(".ehs-drawable")
    page.evaluate("""() => {
        const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
        window.sent = 0;
        kernel.anyMessage.connect((_, {msg, direction}) => {
            window.sent += direction === "send" && msg.content.data?.method === "custom";
        });
        window.busy = kernel.requestExecute({code: "input()", allow_stdin: true});
        window.release = new Promise(ready => busy.onStdin = asked => ready(
            () => kernel.sendInputReply({status: "ok", value: ""}, asked.header)));
    }""")
    drag(pad, (0.2, 0.3), (0.9, 0.3), steps=30)
    assert page.evaluate("sent") == 1
    page.evaluate("release.then(reply => reply())")
    page.wait_for_function("sent === 2")
    wait_until_idle(page)
    assert page.evaluate("sent") == 2


def test_a_prediction_uncovers_and_a_bar_can_be_clicked(page):
    box = explorer(page, 1)
    expect(box.locator("img").first).to_be_hidden()
    height = box.bounding_box()["height"]
    box.get_by_role("button", name="Exactly 512").press("Enter")
    expect(box).to_contain_text("That is the aim")
    bars = box.locator(".ehs-pointable")
    expect(bars).to_be_visible()
    assert box.bounding_box()["height"] == height
    page.mouse.click(*place(bars, 0.59, 0.7))
    expect(box).to_contain_text("All 329 pixels of level 4")
    bars.press("ArrowLeft")
    expect(box).to_contain_text("All 656 pixels of level 3")


def test_the_zoom_follows_the_pointer(page):
    box = explorer(page, 2)
    glass = box.locator(".ehs-pointable")
    drag(glass, (0.5, 0.5), (0.99, 0.01), steps=5)
    brightness = """img => {
        const pen = new OffscreenCanvas(1, 1).getContext("2d");
        pen.drawImage(img, 0, -100);
        return pen.getImageData(0, 0, 1, 1).data[0] > 200;
    }"""  # the lower left of the zoom was the dark coat, and is now the sky
    page.wait_for_function(brightness, arg=box.locator("img").nth(1).element_handle())
    press_and_wait(box, glass, "ArrowDown")


def test_a_click_finds_its_pixel(page):
    photo = explorer(page, 3).locator(".ehs-pointable")
    page.mouse.click(*place(photo, 0.5, 0.25))
    expect(explorer(page, 3)).to_contain_text(re.compile(r"A is at row 12[6-9], column 25[4-7]"))
    page.mouse.click(*place(explorer(page, 5).locator(".ehs-pointable"), 0.6, 0.9))
    expect(explorer(page, 5)).to_contain_text("Pixel 2 of the line had level 0")


def test_two_lines_are_swapped_by_clicks_and_by_keys(page):
    box = explorer(page, 4)
    lines = box.locator(".ehs-pointable")
    page.mouse.click(*place(lines, 0.26, 0.18))
    expect(box).to_contain_text("Now click a second line")
    page.mouse.click(*place(lines, 0.84, 0.18))
    expect(box).to_contain_text("y = [3, 7, 9, 4, 0]")
    lines.press("Enter")
    expect(box).to_contain_text("Now click a second line")
    for key in ["ArrowLeft"] * 6 + ["Enter"]:
        lines.press(key)
    expect(box).to_contain_text("y = [3, 0, 9, 4, 7]")
