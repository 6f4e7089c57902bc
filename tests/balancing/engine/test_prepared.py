from hypothesis import given
from hypothesis import strategies as st

from balancing.engine.prepared import PreparedLine
from tests.support.lines import LINES, line_of
from tests.support.problems import problem_of, with_every_balance
from tests.support.requests import cases


@given(case=cases(st.one_of(*LINES.values()), "smoothness"))
def test_the_bounds_refute_no_balance_and_every_balance_keeps_to_the_windows(case):
    problem, balances = with_every_balance(*case)
    query = PreparedLine(problem).make_query(problem.caps)
    for station in balances:
        assert ((query.earliest <= station) & (station <= query.latest)).all()


def test_windows_refute_what_the_total_work_allows():
    """The last task shares a station with neither before it, so the other 23 of work must fit two stations."""
    problem = problem_of(line_of([6, 3, 4, 5, 5, 6], "1-4 2-4 3-5 4-6 5-6"), stations=3, cycle_time=10)
    assert PreparedLine(problem).make_query(problem.caps) is None
    assert PreparedLine(problem).make_query(problem.caps._replace(stations=4)) is not None
