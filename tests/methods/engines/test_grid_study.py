"""The printed values of Bognár and Hegedűs 2022, doi 10.3390/math10050676. Columns are A, M, S and RPN."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from methods.engines.comparison import srd_by_chance
from methods.engines.grid_study import FUNCTIONS, SHORTER_SCALES, grid_study
from methods.engines.prism import prism_numbers

TABLE_1 = {
    "count": (1000, 1000, 1000, 1000),
    "mean": (13.48, 46.32, 102.64, 166.38),
    "standard_error": (0.117, 0.791, 1.483, 5.424),
    "mode": (14, 90, 181, 60),
    "standard_deviation": (3.704, 25.012, 46.901, 171.509),
    "variance": (13.721, 625.594, 2199.668, 29415.400),
    "coefficient_of_variation": (0.275, 0.540, 0.457, 1.031),
    "skewness": (-0.383, 0.274, 0.044, 1.672),
    "kurtosis": (-0.398, -0.838, -0.727, 2.828),
    "distinct": (19, 42, 52, 120),
    "range": (18, 99, 198, 999),
    "minimum": (2, 1, 2, 1),
    "maximum": (20, 100, 200, 1000),
    "p25": (11, 25, 65, 42),
    "p50": (14, 45, 101, 105),
    "p75": (16, 64, 136, 240),
}
# The upper triangle, line by line: A, M and S, each on 10, 6, 5 and 4 steps.
TABLE_4 = """
0.982 0.981 0.958 0.990 0.980 0.970 0.951 0.988 0.969 0.969 0.943
0.955 0.965 0.966 0.990 0.932 0.947 0.977 0.993 0.958 0.959
0.950 0.974 0.949 0.990 0.939 0.966 0.946 0.987 0.939
0.945 0.954 0.929 0.987 0.951 0.959 0.951 0.989
0.982 0.981 0.957 0.957 0.939 0.942 0.913
0.944 0.956 0.956 0.968 0.932 0.930
0.938 0.936 0.909 0.954 0.900
0.923 0.924 0.917 0.953
0.980 0.976 0.954
0.965 0.968
0.960
"""


@pytest.mark.parametrize("name", TABLE_1)
def test_table_1(name):
    found = [function[name] for function in grid_study().statistics]
    assert found == approx(TABLE_1[name], abs=0.0051 if name == "mean" else 0.00051)


def test_table_2_reproduces_only_in_that_rpn_is_farthest():
    assert FUNCTIONS[grid_study().srd.argmax()] == "rpn"


def test_table_3_off_its_diagonal_and_the_correlations_with_rpn():
    study, pairs = grid_study(), np.triu_indices(3, 1)
    assert study.pairwise_srd[pairs] == approx([0.0594, 0.0596, 0.1182], abs=0.00005)
    assert study.spearman[pairs] == approx([0.990, 0.988, 0.957], abs=0.0005)
    assert study.spearman[3, :3] == approx([0.820, 0.842, 0.778], abs=0.0005)


def test_random_rankings_have_the_printed_srd():
    places = np.arange(1, 1001)
    (chance,) = srd_by_chance(places[None], places)
    assert [chance.p5, chance.p50, chance.p95] == approx(stats.norm(0.6667, 0.0133).ppf([0.05, 0.5, 0.95]), abs=0.002)


def test_table_4():
    assert grid_study().scale_spearman[np.triu_indices(12, 1)] == approx(np.array(TABLE_4.split(), float), abs=0.00051)


def test_plain_rounding_to_a_shorter_scale_gives_nearly_the_same_agreement():
    study, grid = grid_study(), np.indices((10, 10, 10)).reshape(3, -1) + 1
    for at, (name, steps) in enumerate(study.scales):
        rounded = prism_numbers(*(np.round((grid - 1) * (steps - 1) / 9) + 1), name)
        own = study.scale_spearman[at - at % len(SHORTER_SCALES), at]
        assert own == approx(stats.spearmanr(prism_numbers(*grid, name), rounded)[0], abs=0.002)
