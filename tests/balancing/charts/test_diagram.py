import re
from itertools import combinations
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from balancing import parse_line
from balancing.charts.diagram import precedence_diagram
from tests.support.lines import line_of, random_line


def drawn(data):
    picture = ElementTree.fromstring(precedence_diagram(parse_line(data)))
    boxes = []
    for node in picture.iterfind("{*}g[@data-task]"):
        (x, y), size = map(float, re.findall(r"[\d.]+", node.get("transform"))), node.find("{*}rect")
        boxes.append((x, y, x + float(size.get("width")), y + float(size.get("height"))))
    return picture, boxes


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def extents(path):
    """A curve stays within its control points."""
    last = ()
    for segment in re.split("[MCL]", path)[1:]:
        numbers = [*last, *map(float, segment.split())]
        yield min(numbers[::2]), min(numbers[1::2]), max(numbers[::2]), max(numbers[1::2])
        last = numbers[-2:]


@given(size=st.integers(1, 40), seed=st.integers(0, 10**6), reach=st.sampled_from([2, 5, 30]))
def test_no_arrow_passes_behind_a_box_and_no_boxes_overlap(size, seed, reach):
    picture, boxes = drawn(random_line(size, seed, reach=reach))
    parts = [part for arrow in picture.iterfind(".//{*}path[@data-before]") for part in extents(arrow.get("d"))]
    assert not any(overlap(part, box) for part in parts for box in boxes)
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))
    assert max(box[2] for box in boxes) < float(picture.get("width"))


def test_only_implied_arcs_are_left_out():
    picture, _ = drawn(line_of([1] * 5, "1-2 2-3 3-4 1-4 1-5 5-4"))
    arrows = {(one.get("data-before"), one.get("data-after")) for one in picture.iterfind(".//{*}path[@data-after]")}
    assert arrows == {("1", "2"), ("2", "3"), ("3", "4"), ("1", "5"), ("5", "4")}


def test_a_deep_line_runs_down_the_page():
    picture, _ = drawn(random_line(60, reach=4))
    assert float(picture.get("width")) < 1500 < float(picture.get("height"))
