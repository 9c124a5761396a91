"""The workbench's peak memory on a 12-megapixel photograph: ``python -m benchmarks.workbench``.

In real JupyterLab, it uploads the photograph, saves it with each ordering, and then matches it
to a second one. It needs Chromium, and Linux, which records each process's peak as Binder's does.
"""

import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Locator, expect

import ehs_edu as ehs
from tools.lab import Lab, jupyterlab, run_all

from .measure import peak_megabytes

HEIGHT, WIDTH = 3024, 4032


def write_photographs(folder: Path) -> dict[str, Path]:
    """A sample enlarged to the size of a phone's photograph, with a sensor's noise."""
    enlarged = Image.fromarray(ehs.sample("coffee", color=True)).resize((WIDTH, HEIGHT))
    noise = np.random.default_rng(0).standard_normal((HEIGHT, WIDTH, 3), np.float32)
    scene = (np.array(enlarged) + 2 * noise).clip(0, 255)
    files = {
        "gray JPEG": folder / "gray.jpg",
        "color JPEG": folder / "color.jpg",
        "gray 16-bit TIFF": folder / "gray.tif",
    }
    photograph = Image.fromarray(scene.astype(np.uint8))
    photograph.convert("L").save(files["gray JPEG"], quality=95)
    photograph.save(files["color JPEG"], quality=95)
    ehs.save_image(files["gray 16-bit TIFF"], (scene[..., 1] * 257).astype(np.uint16))
    return files


def upload(bench: Locator, button: str, path: Path) -> None:
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name=button).click()
    chooser.value.set_files(path)


def save(bench: Locator, part_of_name: str) -> None:
    bench.get_by_role("button", name="Save").click()
    expect(bench.get_by_role("link")).to_contain_text(part_of_name, timeout=300_000)


def measure(lab: Lab, path: Path) -> tuple[int, int, int]:
    """The kernel's peak with the default ordering and after all five, and the server's."""
    with lab.open("12_your_own_image.ipynb", height=1400) as page:
        run_all(page)
        kernel = lab.kernel()
        bench = page.locator(".ehs-explorer").first
        upload(bench, "Upload a picture", path)
        expect(bench).to_contain_text(f"{WIDTH} × {HEIGHT} pixels in", timeout=300_000)
        save(bench, "variational.png")
        default = peak_megabytes(kernel)
        for ordering in ehs.orderings.NAMES:
            bench.get_by_label("Ordering").select_option(ordering)
            save(bench, f"uniform-{ordering}")
        upload(bench, "Upload one to match", path)
        expect(bench).to_contain_text("like your image", timeout=300_000)
        save(bench, "-like-")
        return default, peak_megabytes(kernel), peak_megabytes(lab.server)


def main() -> None:
    print("| Peak in MB | Kernel, default ordering | Kernel, any ordering | Server | At worst |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, path in write_photographs(Path(folder)).items():
            with jupyterlab() as lab:
                default, worst, server = measure(lab, path)
            print(f"| {name} | {default} | {worst} | {server} | {worst + server} |", flush=True)


if __name__ == "__main__":
    main()
