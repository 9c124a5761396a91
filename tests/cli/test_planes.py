"""Planes are paired by what they are."""

import numpy as np
import pytest
import tifffile
from PIL import Image

import ehs_edu as ehs

GRAY = ehs.sample("camera")[::32, ::24]
write, read = tifffile.imwrite, tifffile.imread


def planes(*means):
    """Noisy planes with these means, which may be nested."""
    noise = np.random.default_rng(np.size(means)).integers(-40, 41, (*np.shape(means), 8, 12))
    return np.uint16(np.array(means)[..., None, None] + np.concatenate([noise, -noise], axis=-2))


def save(name, z, axes, **options):
    write(name, z, photometric="minisblack", metadata={"axes": axes + "YX"}, **options)


def means(name):
    return read(name).mean(axis=(-2, -1)).tolist()


@pytest.mark.parametrize(("axis", "word"), [("C", "channel"), ("Z", "depth")])
@pytest.mark.parametrize("kind", ["imagej", "ome"])
def test_a_film_is_matched_to_one_time_point(run, axis, word, kind):
    save(
        "film.tif",
        planes(*[(300 - 20 * t, 3700 - 300 * t) for t in range(6)]),
        "T" + axis,
        **{kind: True},
    )
    save("first.tif", planes(300, 3700), axis, **{kind: True})
    assert f"{word} to {word}" in run("film.tif --stack each --like first.tif -o o.tif")
    assert means("o.tif") == [[300, 3700]] * 6


def test_axes_in_another_order_are_paired_by_name(run):
    wanted = np.array([[100, 2000], [200, 3000], [300, 4000]])
    save("z.tif", planes(*wanted // 2), "TC")
    save("like.tif", planes(*wanted.T), "CT")
    run("z.tif --stack each --like like.tif -o o.tif")
    assert means("o.tif") == wanted.tolist()
    masks = np.zeros((2, 3, 16, 12), np.uint8)
    masks[1, 0] = 1
    save("masks.tif", masks, "CT")
    run("z.tif --stack each --like like.tif --mask masks.tif -o o.tif")
    assert means("o.tif") == [[50, 2000], [100, 1500], [150, 2000]]


def test_bands_of_a_pixel_are_channels_too(run):
    write("z.tif", np.moveaxis(planes(*[500] * 5), 0, -1), photometric="minisblack", planarconfig=1)
    save("like.tif", planes(*[[100, 900, 300, 700, 500]] * 2), "TC")
    assert "pooling its times" in run("z.tif --stack whole --like like.tif -o o.tif")
    assert read("o.tif").mean(axis=(0, 1)) == pytest.approx([100, 900, 300, 700, 500], abs=1)


def test_ome_planes_out_of_order_and_several_positions(run):
    save("like.tif", planes(100, 900), "C", ome=True)
    swapped = tifffile.tiffcomment("like.tif").replace(
        '<TiffData IFD="0" PlaneCount="2"/>',
        '<TiffData IFD="0" FirstC="1" PlaneCount="1"/><TiffData IFD="1" PlaneCount="1"/>',
    )
    tifffile.tiffcomment("like.tif", swapped)
    with tifffile.TiffWriter("z.tif", ome=True) as tiff:
        for _ in range(3):
            tiff.write(planes(50, 50), metadata={"axes": "CYX"})
    run("z.tif --stack each --like like.tif -o o.tif")
    assert means("o.tif") == [[900, 100]] * 3


@pytest.mark.parametrize(
    ("ours", "theirs", "stack"),
    [
        ({"T": 3, "C": 2}, {"Q": 6}, "each"),
        ({"Q": 6}, {"T": 3, "C": 2}, "each"),
        ({"T": 3, "C": 2}, {"Z": 3, "C": 2}, "each"),
        ({"C": 2}, {"C": 5}, "each"),
        ({"Z": 2}, {"Z": 5}, "each"),
        ({"Z": 2}, {"C": 2}, "whole"),
        ({"Q": 2}, {"C": 2}, "whole"),
        ({"Z": 3, "C": 2}, {"Q": 6}, "whole"),
    ],
)
def test_what_the_axes_do_not_settle_is_refused(run, ours, theirs, stack):
    for name, sizes in ("z.tif", ours), ("like.tif", theirs):
        save(name, planes(*np.full(list(sizes.values()), 500)), "".join(sizes))
    said = run(f"z.tif --stack {stack} --like like.tif -o o.tif", status=1)
    assert "cannot be paired" in said and "named axes" in said


@pytest.mark.parametrize("stack", ["each", "whole"])
@pytest.mark.parametrize("mean", ["average", "midway"])
def test_a_shared_target_pools_files_and_never_channels(run, mean, stack):
    save("a.tif", planes(500, 1500, 4000, 3000, 2000), "C", ome=True)
    save("b.tif", planes(550, 1650, 4400, 3300, 2200), "C", ome=True)
    assert "pools every file" in run(f"a.tif b.tif --stack {stack} --target {mean} -o out")
    assert means("out/a.tif") == means("out/b.tif")
    assert means("out/a.tif") == pytest.approx([525, 1575, 4200, 3150, 2100], abs=1)
    save("b.tif", planes(550, 1650), "C")
    assert "cannot be paired" in run(f"a.tif b.tif --stack each --target {mean} -o out", status=1)


def test_depths_are_pooled_only_if_nothing_else_is(run):
    save("z.tif", planes([100, 1000], [300, 3000]), "TZ")
    run("z.tif --stack each --target midway -o o.tif")
    assert np.allclose(means("o.tif"), [[200, 2000]] * 2, atol=0.5)  # halves are rounded up
    save("z.tif", planes(100, 300), "Z")  # as ImageJ saves a plain film
    assert "pools every depth" in run("z.tif --stack each --target midway -o o.tif")
    assert means("o.tif") == pytest.approx([200, 200], abs=0.5)


@pytest.mark.parametrize("dtype", ["u1", "u2", "i2", "i4", "f4", "f8"])
def test_midway_is_the_mean_of_the_sorted_frames(run, dtype):
    offset = 0 if dtype[0] == "u" else -70.25
    film = np.array([GRAY * 0.8**t + offset for t in range(6)]).astype(dtype)
    write("film.tif", film)
    run("film.tif --stack each --target midway -o o.tif")
    mean = np.sort(film.reshape(6, -1)).mean(axis=0, dtype=float)
    wanted = mean if dtype[0] == "f" else np.floor(mean + 0.5)
    assert read("o.tif").dtype == dtype
    np.testing.assert_allclose(np.sort(read("o.tif").reshape(6, -1)), [wanted] * 6, rtol=1e-6)


def test_midway_keeps_the_noise_of_a_fading_film_where_average_blows_it_up(run):
    rng = np.random.default_rng(0)
    film = np.uint16([rng.normal(2000 * 0.85**t, 110, (32, 32)) for t in range(6)])
    write("film.tif", film)
    run("film.tif --stack each --target midway -o midway.tif")
    run("film.tif --stack each --target average -o average.tif")
    assert read("midway.tif").std() == pytest.approx(110, abs=5) and read("average.tif").std() > 350


def test_channels_cures_a_color_cast(run):
    good = ehs.sample("coffee", color=True)[::16, ::16]
    dim = np.uint8(good[2:] * [0.35, 0.5, 0.8])
    Image.fromarray(good).save("good.png")
    Image.fromarray(dim).save("dim.png")
    run("dim.png --like good.png --channels -o o.png")
    assert np.array_equal(Image.open("o.png"), ehs.match(dim, good, channel_axis=-1))
    assert "in color" in run("dim.png --channels --reversible -o o.png", status=1)


@pytest.mark.parametrize("seed", range(40))
def test_each_plane_gets_its_counterparts_histogram_and_no_valid_pixel_is_lost(run, seed):
    rng = np.random.default_rng(seed)
    sizes = {axis: rng.integers(2, 5) for axis in rng.permutation(list("TZC"))[: rng.integers(4)]}
    ours, stack = "".join(sizes), rng.choice(["each", "whole"])
    theirs = "".join(rng.permutation(list(ours)))
    no_data = {"u1": 0, "u2": 65535, "i2": -9999, "i4": 7, "f4": np.nan, "f8": -1}
    ours_type, theirs_type = rng.choice(list(no_data), 2)
    # The counterparts have equally many valid pixels, in other places, and none of value 7.
    shape = (*sizes.values(), *rng.integers(2, 9, 2))
    valid = rng.random(shape) < 0.8
    valid[..., 0, 0] = True
    z = np.where(valid, rng.integers(8, 14, shape), no_data[ours_type]).astype(ours_type)
    x = rng.integers(8, 100, shape) + rng.integers(0, 150, (*sizes.values(), 1, 1))
    x = np.where(valid, x, no_data[theirs_type]).astype(theirs_type)
    stored = x[..., ::-1].transpose(*map(ours.index, theirs), -2, -1)
    save("z.tif", z, ours, extratags=[(42113, "s", 0, str(no_data[ours_type]))])
    save("x.tif", stored, theirs, extratags=[(42113, "s", 0, str(no_data[theirs_type]))])
    run(f"z.tif --stack {stack} --like x.tif -o o.tif")
    with tifffile.TiffFile("o.tif") as tiff:
        y, value = tiff.asarray(), float(tiff.pages.first.tags[42113].value)
        assert tiff.series[0].axes == ours + "YX"
    assert np.array_equal(~np.isnan(y) & (y != value), valid)
    apart = [i for i, axis in enumerate(ours) if stack == "each" or axis == "C"]
    y, x, z, valid = (np.moveaxis(a, apart, range(len(apart))) for a in (y, x, z, valid))
    for at in np.ndindex(y.shape[: len(apart)]):
        old, new = z[at][valid[at]], y[at][valid[at]]
        assert np.array_equal(new[np.lexsort([new, old])], np.sort(x[at][valid[at]]))
