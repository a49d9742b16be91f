"""A slider's values are matched up to round-off, and no further."""

from fractions import Fraction

import numpy as np
import pytest

from freetrans_nb import labs


@pytest.mark.parametrize(
    ("values", "default", "index"),
    [
        (np.linspace(0, 1, 11), 0.3, 3),
        (np.linspace(0, 1, 11, dtype=np.float32), np.float64(0.7), 7),
        (np.arange(-1, 1, 0.1), 0, 10),
        ([-1, 0, 1], 0.1 + 0.2 - 0.3, 1),
        (np.logspace(-16, 0, 17), 1e-15, 1),
        (np.geomspace(1, 1024, 11), 8, 3),
        ([0.1 + 0.2], 0.3, 0),
        ([1, 2, np.inf], np.inf, 2),
        ([Fraction(1, 3), Fraction(2, 3)], 2 / 3, 1),
        (["auto", 0.1 + 0.2], 0.3, 1),
        (["auto", 0.3], "auto", 0),
        ([10**12, 10**12 + 1], 10**12 + 1, 1),
    ],
)
def test_a_slider_starts_at_the_value_that_its_default_means(values, default, index):
    widget = labs.slider("a", "a", values, default, "{}").widget()
    assert widget.index == index
    assert widget.value == values[index]


@pytest.mark.parametrize(
    ("values", "default"),
    [
        (np.linspace(0, 1, 11), 0.35),
        (np.linspace(0, 1, 11), 0.3001),
        (np.logspace(-16, 0, 17), 0),
        ([1, 1e6], 2),
        ([0, np.inf], 5),
        ([0, 1], np.nan),
        ([0, 1], "1"),
        ([], 0),
    ],
)
def test_a_default_that_is_not_among_the_values_is_refused(values, default):
    with pytest.raises(ValueError, match=r"a cannot be .*; choose from \["):
        labs.slider("a", "a", values, default)
