"""The update time of every control of every explorer: ``python -m benchmarks.controls``.

The unit is one update of ``baseline``, drawn as a notebook draws it. Both run in this process,
at full size, and take turns. A control that updates while it is dragged may take a fifth of it.
"""

import time
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np

from ehs_edu.explore.kit import Control
from tools.catalog import explorers

from . import baseline
from .measure import best_times, print_table


def draw_baseline() -> None:
    figure = baseline.figure(128)
    figure.savefig(BytesIO(), format="png", bbox_inches="tight")
    plt.close(figure)


def update_time(control: Control) -> float:
    """The median over up to eight settings, spread over the range and each visited once."""
    start = control.widget.value
    stops = [stop for stop in control.stops() if stop != start]
    times = []
    for stop in stops[:: -(-len(stops) // 8)]:
        began = time.perf_counter()
        control.widget.value = stop
        times.append(time.perf_counter() - began)
    control.widget.value = start
    return float(np.median(times))


def main() -> None:
    plt.switch_backend("agg")
    rows = []
    for name, make in explorers().items():
        explorer, (unit,) = make(), best_times(draw_baseline, repeats=3)
        for control in explorer.controls.values():
            when = "while dragged" if control.live else "on release"
            rows.append((name, control.label, when, update_time(control) / unit))
        explorer.close()
    rows.sort(key=lambda row: -row[3])
    print_table(["Explorer", "Control", "Updates", "Time, in baselines"], rows, digits=2)
    for when in ("while dragged", "on release"):
        times = [row[3] for row in rows if row[2] == when]
        print(f"\n{len(times)} update {when}: median {np.median(times):.2f}, most {times[0]:.2f}")


if __name__ == "__main__":
    main()
