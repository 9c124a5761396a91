import numpy as np
import pytest
from skimage import metrics

import ehs_edu as ehs


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_mse_and_psnr_agree_with_scikit_image(dtype):
    a, b = np.random.default_rng(0).integers(0, np.iinfo(dtype).max, (2, 600, 700), dtype)
    assert ehs.mse(a, b) == pytest.approx(metrics.mean_squared_error(a, b))
    assert ehs.psnr(a, b) == pytest.approx(metrics.peak_signal_noise_ratio(a, b))
    assert ehs.psnr(a, a) == np.inf


def test_masked_pixels_are_not_compared():
    a = np.ma.masked_invalid([[1, 2, np.nan]])
    assert (ehs.mse(a, [[1, 4, 0]]), ehs.error_rate(a, [[1, 4, 0]])) == (2, 0.5)


def test_things_of_different_sizes_are_refused():
    with pytest.raises(ValueError, match="one shape"):
        ehs.psnr([[1, 2]], [[1], [2]])
    with pytest.raises(ValueError, match="levels=3"):
        ehs.histogram_error([1, 1], [1, 1, 1])
