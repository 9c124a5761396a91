"""Arrays of dask and pandas keep their missing values."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest

import ehs_edu as ehs

MASKED = np.ma.masked_equal(np.random.default_rng(0).integers(0, 8, (12, 10), np.uint8), 3)


@pytest.mark.parametrize(
    "call",
    [
        ehs.equalize,
        ehs.histogram,
        ehs.point.equalize,
        lambda z: ehs.match(np.arange(50), z),
        lambda z: ehs.mse(z, np.zeros(z.shape)),
        lambda z: ehs.color.intensity(z[..., None].repeat(3, axis=-1)),
        lambda z: ehs.equalize(MASKED.data, mask=z),
    ],
)
def test_a_masked_dask_array_is_as_after_compute(call):
    lazy, eager = call(da.from_array(MASKED, chunks=5)), call(MASKED)
    assert np.ma.array(lazy).tolist() == np.ma.array(eager).tolist()


@pytest.mark.parametrize("dtype", ["Int64", "Float64"])
@pytest.mark.parametrize("kind", [pd.Series, pd.DataFrame])
def test_a_nullable_series_works_with_the_mask_that_its_error_advises(kind, dtype):
    image = kind([5, None, 1, 9], dtype=dtype)
    with pytest.raises(ValueError, match=r"mask=np.isfinite\(image\)"):
        ehs.equalize(image)
    y = ehs.equalize(image, levels=3, mask=np.isfinite(image))
    np.testing.assert_array_equal(y.ravel(), [1, np.nan, 0, 2])
