import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from methods.charts.outranking import outranking_drawing
from methods.engines import outranking_graph, rank


@pytest.mark.parametrize("method", ["electre", "electre3"])
@pytest.mark.parametrize("rows", [1, 12, 60])
def test_an_arrow_joins_its_two_boxes_and_touches_no_other(method, rows):
    table = pd.DataFrame(np.random.default_rng(rows).integers(1, 11, (rows, 3)), columns=["S", "O", "D"])
    graph = outranking_graph(rank(table, method), 24)
    drawing = outranking_drawing(graph)
    boxes, height = drawing["boxes"], drawing["box_height"]

    def touched(x, y):
        return [i for i, box in enumerate(boxes) if abs(x - box.x) <= box.width / 2 and 0 <= y - box.top <= height]

    for edge, arrow in zip(graph["edges"], drawing["arrows"], strict=True):
        *numbers, tip = map(int, re.findall(r"\d+", arrow))
        points = [*zip(numbers[::2], numbers[1::2], strict=True), (numbers[-2], tip)]
        assert [box for point in points for box in touched(*point)] == edge
    assert all(abs(a.x - b.x) > (a.width + b.width) / 2 for a, b in combinations(boxes, 2) if a.level == b.level)
    assert all(box.left >= 0 and box.left + box.width <= drawing["width"] for box in boxes)
