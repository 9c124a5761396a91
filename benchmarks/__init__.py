"""One script a figure. Run them from the checkout, as ``python -m benchmarks.NAME``."""
