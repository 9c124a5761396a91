"""One picture, in every type that students make of it, has one score and one look."""

from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from skimage import metrics

import ehs_edu as ehs
from ehs_edu.explore import show

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
Z = ehs.sample("camera")[::4, ::4]
Y = ehs.equalize(Z)
TYPES = [
    *[(dtype, 255) for dtype in ("u1", "i2", "i4", "i8", "u4", "f4", "f8")],
    *[(dtype, 65_535) for dtype in ("u2", ">u2", "i4", "i8", "f4", "f8")],
    *[(dtype, 1) for dtype in ("f2", "f4", "f8")],
]
every_type = pytest.mark.parametrize(("dtype", "white"), TYPES)


def converted(z, dtype, white):
    return (z / 255 if white == 1 else z.astype(int) * (white // 255)).astype(dtype)


def assert_scores(a, b, white, **options):
    first, second = np.float64(a), np.float64(b)
    psnr = metrics.peak_signal_noise_ratio(first, second, data_range=white)
    ssim = metrics.structural_similarity(
        first, second, data_range=white, gaussian_weights=True, use_sample_covariance=False
    )
    assert ehs.psnr(a, b, **options) == ehs.psnr(b, a, **options) == pytest.approx(psnr)
    assert ehs.ssim.index(a, b, **options) == pytest.approx(ssim)


@every_type
def test_scores_are_scikit_images(dtype, white):
    assert_scores(converted(Z, dtype, white), converted(Y, dtype, white), white)


@every_type
@pytest.mark.parametrize("noise", [0.004, 0.1, 0.4])
def test_noise_does_not_change_the_range(dtype, white, noise):
    z = converted(Z, dtype, white)
    noisy = z + np.random.default_rng(0).normal(0, noise * white, z.shape)
    assert_scores(z, noisy, white)
    assert_scores(z, np.zeros(z.shape), white)
    if white > 1:
        assert_scores(z, noisy.astype(int), white)


def test_one_level_too_bright_and_two_masks():
    assert ehs.psnr(Z, Z.astype(int) + 1) == pytest.approx(20 * np.log10(255))
    assert_scores(Z > 99, Y > 99, 1)
    assert_scores(Z > 99, np.float64(Y > 99), 1)


@pytest.mark.parametrize("score", [ehs.psnr, ehs.ssim.index])
@pytest.mark.parametrize(
    ("a", "b"),
    [
        (Z, Y * np.uint16(257)),
        (Z, Y.astype(np.uint16)),
        (Z, Y / 255),
        (Z, Y > 99),
        (Z * 16.0, Y * 16.0),
        (Z / 127.5 - 1, Y / 127.5 - 1),
        (Z / 25, Y / 25),
    ],
)
def test_a_scale_in_doubt_gets_a_warning_that_levels_ends(score, a, b):
    with pytest.warns(UserWarning, match="levels="):
        score(a, b)
    assert_scores(a, b, 4095, levels=4096)


def test_the_intensity_of_pure_red():
    red = np.array([[[1, 0, 0]]])
    assert ehs.color.intensity(red.astype(float)).item() == pytest.approx(1 / 3)
    assert ehs.color.intensity(red * 255.0).item() == 85


def test_a_noisy_picture_is_refined_on_its_own_scale():
    z, flat = Z.astype(int) + 1, np.ones(256)
    gains = [
        ehs.ssim.index(each, ehs.refine_ssim(each, flat, iterations=2))
        for each in (Z, z, z / 255 * 255)
    ]
    assert np.ptp(gains) < 0.002


def drawn(image, **options):
    """The pixels that the browser is sent."""
    screen = show({"title": image}, **options)._rows[0][0]
    return np.array(Image.open(BytesIO(screen.png)).convert("RGB"))


@every_type
def test_show_draws_every_type_alike(dtype, white):
    dim = Z // 2 + 20  # which a stretch would change
    assert np.array_equal(drawn(converted(dim, dtype, white))[..., 0], dim)


@pytest.mark.parametrize("options", [{}, {"levels": 256}])
def test_show_draws_true_as_white(options):
    ties = ehs.tie_map(Z, "raster") & (Z > 99)
    assert np.array_equal(drawn(ties, **options)[..., 0], 255 * ties)
    tiny = np.eye(3, dtype=bool)
    assert np.array_equal(drawn(tiny, **options), drawn(tiny.astype(int), levels=2))


def test_show_clips_noise_and_stretches_what_has_no_usual_scale():
    assert np.array_equal(drawn(Z.astype(int) + 9)[..., 0], np.minimum(Z, 246) + 9)
    full = ehs.point.equalize(Z, form="opencv")
    for image in full * np.uint16(16), full / 1000 - 0.2, full * 1e9:
        assert np.array_equal(drawn(image)[..., 0], full)


@pytest.mark.parametrize("channels", [(), (1,), (3,)])
def test_show_marks_pixels_without_a_value(channels):
    holes = Z > 200
    for image in np.where(holes, np.nan, Z / 255), np.ma.masked_array(Z, holes):
        stack = np.ma.dstack if np.ma.isMaskedArray(image) else np.dstack
        pixels = drawn(stack([image] * channels[0]) if channels else image)
        assert (pixels[holes] == (255, 0, 255)).all()
        assert (pixels[~holes] == Z[~holes, None]).all()


@pytest.mark.parametrize("image", [np.arange(100), 5, np.zeros((9, 9, 9)), np.zeros((0, 9))])
def test_show_says_what_an_image_is(image):
    with pytest.raises(ValueError, match="'flat' has shape .* rows and columns"):
        show({"flat": image})
