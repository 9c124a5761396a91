"""The usual way to build an explorer: ``interact``, with a new pyplot figure and ``stairs``.

It shows the panels of lesson 2's ``any_target``, and gets them from the same code, so that only
the drawing differs.
"""

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

import ehs_edu as ehs
from ehs_edu.explore.kit import Photo, Picture, Plot
from ehs_edu.explore.strict_ordering import _any_target

_PHOTO = Photo(ehs.sample("camera"))


def figure(mean: int) -> Figure:
    view = _any_target(mean, 50, "bell", "local_means", _PHOTO)
    made, grid = plt.subplots(2, 2, figsize=(8.4, 5), height_ratios=[3, 2])
    for axes, panel in zip(grid.flat, [*view.rows[0], *view.rows[1]], strict=True):
        axes.set_title(panel.title)
        if isinstance(panel, Picture):
            axes.imshow(np.asarray(panel.pixels), cmap="gray", vmin=0, vmax=255)
            axes.set_axis_off()
        elif isinstance(panel, Plot):
            bars, target = (vars(mark) for mark in panel.marks[:2])
            axes.stairs(bars["heights"], fill=True)
            axes.plot(target["y"], "k--", label=target["label"])
            axes.set(ylim=(0, panel.y.high), xlabel=panel.x.label, ylabel=panel.y.label)
            axes.legend(loc="upper right")
    return made


def interactive() -> None:
    @widgets.interact(mean=widgets.IntSlider(128, max=255))
    def show(mean: int) -> None:
        figure(mean)
        plt.show()
