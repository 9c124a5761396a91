"""Series, volumes and shapes that may be color. Each message's advice is run as it is written."""

import re
import warnings

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import ehs_edu as ehs

every_ordering = pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
RNG = np.random.default_rng(0)
Z = RNG.integers(0, 8, (12, 10), dtype=np.uint8)
VOLUME = RNG.integers(0, 4, (6, 7, 8), dtype=np.uint8) * 85
DOUBTFUL = [(9, 8, 3), (9, 8, 4), (9, 8, 2), (3, 9, 8), (4, 9, 8), (3, 9, 8, 3), (5, 3, 9, 8)]


def refusal(code, **names):
    with pytest.raises((TypeError, ValueError)) as raised:
        run(code, **names)
    return str(raised.value)


def run(code, **names):
    return eval(code, {"ehs": ehs, "np": np, **names})


def follow(code, **names):
    """The result of each example that the error of ``code`` offers."""
    lines = [line.split(": ") for line in refusal(code, **names).splitlines() if line[0] == " "]
    return {label.strip(): run(example, **names) for label, example in lines}


@every_ordering
@pytest.mark.parametrize("shape", [(500,), (6, 7, 8), (2, 5, 6, 7), (2, 2, 2, 5, 5, 5)])
def test_one_histogram_and_one_order_for_any_number_of_axes(ordering, shape):
    z = RNG.integers(0, 3, shape, dtype=np.uint8) * 127
    y = ehs.equalize(z, levels=10, ordering=ordering)
    assert y.shape == shape and np.ptp(ehs.histogram(y, levels=10)) <= 1
    assert y[z == 0].max() <= y[z == 127].min() <= y[z == 127].max() <= y[z == 254].min()
    assert np.array_equal(ehs.histogram(ehs.invert(y, ehs.histogram(z))), ehs.histogram(z))
    assert ehs.tie_map(z, ordering).mean() >= ehs.tie_rate(z, ordering)


@every_ordering
def test_axes_of_length_one_change_nothing(ordering):
    expected = ehs.equalize(Z, ordering=ordering, mask=Z > 0)
    for z in Z[..., None], Z[None], Z[None, ..., None]:
        y = ehs.equalize(z, ordering=ordering, mask=z > 0)
        assert y.shape == z.shape and np.array_equal(y.squeeze(), expected)
    row = Z.reshape(1, -1)
    assert np.array_equal(*(ehs.equalize(z, ordering=ordering).ravel() for z in (row, row[0])))


def test_a_volumes_rings_are_shells():
    squared_distance = np.sum((np.indices((5, 5, 5)) - 2) ** 2, axis=0)
    shells = [1 * (squared_distance == d) for d in range(1, 6)]
    expected = [ndimage.correlate(VOLUME.astype(int), each, mode="nearest") for each in shells]
    assert np.array_equal(ehs.orderings.local_means(VOLUME), expected)


def test_a_volumes_wavelet_keys_are_haar_filters():
    pair = [0, 1, 1], [0, 1, -1]
    filters = [np.einsum("i,j,k", a, b, c) for c in pair for b in pair for a in pair]
    expected = [ndimage.correlate(VOLUME.astype(int), each, mode="nearest") for each in filters]
    assert np.array_equal(ehs.orderings.wavelet(VOLUME), expected)


def test_a_volumes_variational_key_is_the_matrix_iteration():
    each_pixel = np.eye(VOLUME.size).reshape(*VOLUME.shape, -1)
    G = np.vstack([np.diff(each_pixel, axis=axis).reshape(-1, VOLUME.size) for axis in range(3)])
    u = f = VOLUME.ravel()
    for _ in range(5):
        t = 0.1 * G.T @ (G @ u / (0.05 + abs(G @ u)))
        u = f - 0.05 * t / (1 - abs(t))
    assert np.allclose(ehs.orderings.variational(VOLUME).ravel(), u, rtol=0, atol=1e-12)
    with pytest.raises(ValueError, match="below 1/6"):
        ehs.orderings.variational(VOLUME, beta=0.2)


@pytest.mark.parametrize("shape", DOUBTFUL)
@pytest.mark.parametrize(
    "call",
    [
        "ehs.specify(image, target)",
        "ehs.equalize(image)",
        "ehs.histogram(image)",
        "ehs.strict_order(image)",
        "ehs.tie_rate(image, ordering)",
        "ehs.tie_map(image, ordering)",
        "ehs.orderings.wavelet(image)",
    ],
)
def test_what_may_be_color_is_refused_until_it_is_said_to_be_gray(call, shape):
    image = RNG.integers(0, 256, shape, dtype=np.uint8)
    names = {"target": [1, 2], "ordering": "variational"}
    assert "one gray volume: image[..., None]" in refusal(call, image=image, **names)
    result = run(call, image=image[..., None], **names)
    if "histogram" in call:
        assert np.array_equal(result, np.bincount(image.ravel(), minlength=256))


@pytest.mark.parametrize("shape", DOUBTFUL)
def test_match_names_the_array_in_doubt_and_its_channel_axis(shape):
    image, reference = RNG.integers(0, 256, (2, *shape), dtype=np.uint8)
    assert "reference[..., None]" in refusal("ehs.match(z, x)", z=Z, x=reference)
    said = refusal("ehs.match(image, reference)", image=image, reference=reference)
    axis = int(re.search(r"channel_axis=(-\d)", said)[1])
    y = ehs.match(image, reference, channel_axis=axis)
    assert shape[axis] <= 4
    assert np.array_equal(*(np.sort(z.take(1, axis), None) for z in (y, reference)))
    assert "ehs.match(image, picture)" in refusal("ehs.specify(z, x)", z=Z, x=reference)


def test_one_color_photograph_to_another():
    image, reference = (ehs.sample(name, color=True)[:300:6, :400:5] for name in ("cat", "coffee"))
    target = ehs.histogram(ehs.color.intensity(reference))
    hues, channels, gray, volume = follow(
        "ehs.match(image, reference)", image=image, reference=reference, target=target
    ).values()
    assert np.array_equal(*(np.sort(z[..., 2], None) for z in (channels, reference)))
    assert ehs.color.hue_shift(image, hues) < 2
    assert ehs.equalize(gray).ndim == 2 and ehs.equalize(volume).size == image.size


def test_values_and_weights_in_each_others_place_get_a_warning():
    z = ehs.sample("camera")[::8, ::8]
    with pytest.warns(UserWarning, match=r"ehs.match\(image, values\)"):
        ehs.specify(z, z[z > 99])
    for target in ehs.histogram(z), ehs.targets.gaussian(128, 40):
        with pytest.warns(UserWarning, match=r"ehs.specify\(image, target\)"):
            ehs.match(z, target)
    with warnings.catch_warnings(action="error"):
        ehs.specify(z, np.ones(4096, np.uint8))
        ehs.match(z, np.arange(256))


def calls_in(message):
    return re.findall(r"(?:ehs|np)\.[\w.]+\(.*?\)(?:\[.*?\])?(?=\.(?: |$)|, or use)", message)


@pytest.mark.parametrize("shape", [(12, 12, 3), (3, 12, 12), (12, 12, 4), (12, 12, 1), (144,)])
@pytest.mark.parametrize(
    "call",
    [
        "ehs.local.specify(image, [1, 1])",
        "ehs.watermark.seal(image, unit=2)",
        "ehs.estimate_original(image, [72, 72])",
        "ehs.refine_ssim(image, [1, 1])",
    ],
)
def test_what_is_flat_by_nature_refuses_other_shapes(call, shape):
    image = RNG.integers(0, 256, shape, dtype=np.uint8)
    assert "rows and columns" in refusal(call, image=VOLUME)
    in_color, spare_axis = calls_in(refusal(call, image=image))
    if shape in ((12, 12, 3), (12, 12, 1), (144,)):
        assert run(in_color if shape[-1] == 3 else spare_axis, image=image).ndim == 2


@pytest.mark.parametrize("shape", [(3, 9, 8), (9, 8, 4), (4, 9, 8)])
def test_the_color_functions_say_where_the_channels_belong(shape):
    image = RNG.integers(0, 256, shape, dtype=np.uint8)
    said = refusal("ehs.color.hue(image)", image=image)
    move, drop_alpha = re.search(r"axis: (.*) puts them there, and (.*) leaves", said).groups()
    last = run(move, image=image) if shape[0] <= 4 else image
    assert ehs.color.hue(run(drop_alpha, image=last)).shape == (9, 8)


@pytest.mark.parametrize(
    "image",
    [Z * 30.3, np.int16([[-32768, 32767]]), Z / 9 - 0.1, Z * 1e6, Z - 3.0],
    ids=["fractions", "signed", "reflectance", "huge", "whole floats"],
)
def test_what_histogram_cannot_count_gets_calls_that_work(image):
    matched, h = (
        run(code, image=image, other=image)
        for code in calls_in(refusal("ehs.histogram(image)", image=image))
    )
    assert np.array_equal(matched, image)
    assert h[h > 0].tolist() == np.unique(image, return_counts=True)[1].tolist()


def test_other_things_that_people_pass(tmp_path):
    paths = [tmp_path / f"{i}.png" for i in range(3)]
    for path in paths:
        ehs.save_image(path, Z)
    for given in paths, [str(path) for path in paths]:
        code = calls_in(refusal("ehs.equalize(paths)", paths=given))[-1]
        assert ehs.equalize(run(code, paths=given)).size == 3 * Z.size
    assert "np.histogram's pair" in refusal("ehs.specify(z, np.histogram(z))", z=Z)
    for samples in [-1.5, 2], np.ones(70_000):
        code = calls_in(refusal("ehs.specify(image, values)", image=Z, values=samples))[-1]
        assert np.isin(run(code, image=Z, values=samples), samples).all()


def test_a_pillow_palette_image_gives_its_grays_or_its_colors():
    image = Image.fromarray(Z)
    image.putpalette(np.repeat(255 - np.arange(256, dtype=np.uint8), 3).tobytes())
    assert np.array_equal(ehs.equalize(image), ehs.equalize(255 - Z))
    assert np.array_equal(ehs.match(255 - Z, image), 255 - Z)
    assert np.array_equal(ehs.color.intensity(image), 255 - Z)


@pytest.mark.parametrize(("dtype", "fill"), [("u2", 0), ("i2", -9999), ("f4", np.nan)])
def test_a_masked_array_keeps_its_fill_value(dtype, fill):
    image = np.ma.masked_array(Z.astype(dtype), Z == 0, fill_value=fill)
    rgb = np.ma.masked_array(np.ma.dstack([image] * 3), fill_value=fill)
    for y in ehs.equalize(image, levels=9), ehs.match(image, Z), ehs.color.intensity(rgb):
        np.testing.assert_array_equal(y.filled()[Z == 0], fill)
    assert ehs.tie_map(image, "raster").dtype == bool
    assert ehs.equalize(np.ma.masked_array(Z.astype(dtype), Z == 0)[1:], levels=9).dtype == "u1"
