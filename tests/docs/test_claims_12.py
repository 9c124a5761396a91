"""Each "because" of lesson 12 by experiment. Its own cells run its commands, as printed."""

from contextlib import chdir
from itertools import combinations_with_replacement, permutations

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu.explore import your_own_image as explore

LEARNERS_FILES = ["good.png", "dim.png", "channels.png", "circle.png", "film.tif", "steady.tif"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    for name in LEARNERS_FILES:
        (folder / name).write_text("mine")
    return folder


@pytest.fixture(scope="module")
def lesson(solved, folder):
    with chdir(folder):
        return solved("12")


def test_the_commands_leave_the_learners_folder_as_it_was(lesson, folder):
    found = {path.name: path.read_text() for path in folder.iterdir()}
    assert found == dict.fromkeys(LEARNERS_FILES, "mine")


@pytest.mark.parametrize(
    ("options", "message"), [("", "does not exist"), ("--colour", "unrecognized arguments")]
)
def test_a_mistyped_command_says_why(lesson, tmp_path, capsys, options, message):
    with chdir(tmp_path):
        lesson["run"](f"ehs-edu specify none.png -o out.png {options}")
    assert message in capsys.readouterr().out


def test_the_examples_by_hand():
    assert ehs.match([7, 3, 8, 5], [40, 10, 25, 90]).tolist() == [40, 10, 90, 25]
    g = ehs.targets.midway([ehs.histogram([z]) for z in ([10, 10, 20, 30], [110, 130, 140, 190])])
    assert np.flatnonzero(g).tolist() == [60, 70, 80, 110]


def test_only_the_classical_result_is_left_with_twelve_grays(lesson):
    good, classical, exact = lesson["good"], lesson["classical"], lesson["exact"]
    assert np.unique(lesson["dark"]).size == np.unique(classical).size == 12
    assert ehs.psnr(good, exact) > ehs.psnr(good, classical) + 3


def test_only_the_channels_option_cures_the_cast(lesson):
    means = {name: cup.mean(axis=(0, 1)) for name, cup in lesson["cups"].items()}
    assert means["channels.png"] == pytest.approx(means["good.png"])
    assert means["color.png"].mean() == pytest.approx(means["good.png"].mean(), abs=0.5)
    assert ehs.color.hue_shift(lesson["bluish"], lesson["cups"]["color.png"]) < 2
    in_python = ehs.match(lesson["bluish"], lesson["reference"], channel_axis=-1)
    assert np.array_equal(lesson["cups"]["channels.png"], in_python)


def test_matching_channels_to_a_lawn_turns_the_cup_green(lesson):
    lawn = ehs.sample("gravel")[..., None] * np.array([0.4, 1, 0.3])
    assert ehs.match(lesson["reference"], lawn, channel_axis=-1).mean(axis=(0, 1)).argmax() == 1


def test_the_stimuli_get_their_midway_values_inside_the_mask(lesson):
    circle, stimuli = lesson["circle"], lesson["stimuli"].values()
    midway = np.mean([np.sort(z[circle]) for z in stimuli], axis=0)
    for y in lesson["equated"].values():
        assert np.abs(np.sort(y[circle]) - midway).max() <= 0.5 and (y[~circle] == 128).all()
    assert all(np.ptp(ehs.match(z, midway)[~circle]) > 20 for z in stimuli)


@pytest.mark.parametrize("seed", range(12))
def test_no_common_histogram_beats_the_midway(seed):
    images = np.random.default_rng(seed).integers(0, 6, (2 + seed % 3, 1, 4))
    g = ehs.targets.midway([np.bincount(z[0], minlength=6) for z in images])
    ours = sum(np.sum((ehs.specify(z, g) - z) ** 2) for z in images)
    # Every common histogram, and for each image every way to deal it out
    deals = np.array([list(permutations(x)) for x in combinations_with_replacement(range(6), 4)])
    assert ours == sum(((deals - z) ** 2).sum(axis=2).min(axis=1) for z in images).min()


def test_the_command_steadies_the_film_as_the_explorer_shows(lesson):
    (filmed, _, each), plots = explore.fading_film().shown.rows
    assert np.array_equal(filmed.pixels, lesson["film"][-1])
    assert np.abs(each.pixels - lesson["steady"][-1]).max() <= 1
    assert np.ptp(lesson["steady"].mean(axis=(1, 2))) == 0
    assert (np.diff(plots[1].marks[0].y) < -5).all()


def test_matching_dims_the_still_part_and_the_table_does_not(lesson):
    still, pictures = lesson["still"], lesson["pictures"]
    true = lesson["first"][still].mean()
    assert pictures["matched"][still].mean() < true - 8
    assert pictures["your result"][still].mean() == pytest.approx(true, abs=2)
