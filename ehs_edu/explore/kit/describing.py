"""Alt text: each panel in words, for a reader who cannot see it."""

import numpy as np

from .panels import Numbers, Panel, Picture

SUBJECTS = {
    "brick": "a brick wall",
    "camera": "a man in a dark coat with a camera, under a bright sky",
    "cat": "a cat's face",
    "cell": "one bright cell on a dim background",
    "coffee": "a cup of coffee on a wooden table",
    "gravel": "gravel",
    "hubble": "galaxies on a black sky",
    "microaneurysms": "small blood vessels",
    "retina": "a round retina on black",
    "text": "handwriting on gray paper",
}


def alt_text(panel: Panel, sample: str = "") -> str:
    """The title, then the panel's own ``alt``, or a description of its data.

    ``sample`` names the photograph that a picture was made from.
    """
    return f"{panel.title}. {panel.alt or _describe_data(panel, sample)}"


def _describe_data(panel: Panel, sample: str) -> str:
    if isinstance(panel, Picture):
        height, width, *channels = np.shape(panel.pixels)
        made = f", made from the photograph of {SUBJECTS[sample]}" if sample in SUBJECTS else ""
        return f"A {'color' if channels else 'gray'} picture of {width} by {height} pixels{made}."
    if isinstance(panel, Numbers):
        rows = "; ".join(", ".join(cell or "blank" for cell in row) for row in panel.texts())
        return f"A grid, row by row: {rows}."
    axes = f"A plot of {panel.y.label or 'values'} against {panel.x.label or 'categories'}"
    labels = ", ".join(mark.label for mark in panel.marks if mark.label)
    return f"{'A diagram' if panel.diagram else axes}{labels and ', showing '}{labels}."
