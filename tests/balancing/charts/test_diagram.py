import re
from itertools import combinations
from typing import NamedTuple
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from balancing import parse_line
from balancing.charts.diagram import precedence_diagram
from tests.support.lines import line_of, random_line


class Rectangle(NamedTuple):
    """A part of the picture, in pixels."""

    left: float
    top: float
    right: float
    bottom: float


def draw(data):
    """Return the diagram of a line, and each task's box."""
    picture = ElementTree.fromstring(precedence_diagram(parse_line(data)))
    boxes = []
    for node in picture.iterfind("{*}g[@data-task]"):
        x, y = map(float, re.findall(r"[\d.]+", node.get("transform")))
        size = node.find("{*}rect")
        boxes.append(Rectangle(x, y, x + float(size.get("width")), y + float(size.get("height"))))
    return picture, boxes


def overlap(first, second):
    overlap_in_x = first.left < second.right and second.left < first.right
    overlap_in_y = first.top < second.bottom and second.top < first.bottom
    return overlap_in_x and overlap_in_y


def extents(path):
    """Yield a rectangle around each segment of an SVG path. A curve stays within its control points."""
    last = ()
    for segment in re.split("[MCL]", path)[1:]:
        numbers = [*last, *map(float, segment.split())]
        xs = numbers[::2]
        ys = numbers[1::2]
        yield Rectangle(min(xs), min(ys), max(xs), max(ys))
        last = numbers[-2:]


@given(size=st.integers(1, 40), seed=st.integers(0, 10**6), reach=st.sampled_from([2, 5, 30]))
def test_no_arrow_passes_behind_a_box_and_no_boxes_overlap(size, seed, reach):
    picture, boxes = draw(random_line(size, seed, reach=reach))
    parts = [part for arrow in picture.iterfind(".//{*}path[@data-before]") for part in extents(arrow.get("d"))]
    assert not any(overlap(part, box) for part in parts for box in boxes)
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))
    assert max(box.right for box in boxes) < float(picture.get("width"))


def test_only_implied_arcs_are_left_out():
    picture, _ = draw(line_of([1] * 5, "1-2 2-3 3-4 1-4 1-5 5-4"))
    paths = picture.iterfind(".//{*}path[@data-after]")
    arrows = {(path.get("data-before"), path.get("data-after")) for path in paths}
    assert arrows == {("1", "2"), ("2", "3"), ("3", "4"), ("1", "5"), ("5", "4")}


def test_a_deep_line_runs_down_the_page():
    picture, _ = draw(random_line(60, reach=4))
    assert float(picture.get("width")) < 1500 < float(picture.get("height"))
