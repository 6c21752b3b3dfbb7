import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from methods.engines.numeric import total


@given(st.lists(st.floats(-1e300, 1e300), max_size=40), st.randoms(use_true_random=False))
def test_a_total_is_accurate_and_the_same_in_any_order(values, random):
    (found,) = total(np.array(values))
    assert found == pytest.approx(math.fsum(values), rel=1e-15, abs=1e-25 * max(map(abs, values), default=0))
    assert total(np.array(random.sample(values, len(values)))) == found


def test_a_long_total_does_not_depend_on_the_order_either():
    rng = np.random.default_rng(1)
    values = rng.random(20_000) * 10.0 ** rng.integers(-12, 1, 20_000)
    totals = total(np.array([rng.permutation(values) for _ in range(20)]))
    assert set(totals.ravel()) == {math.fsum(values)}
