"""One pass alone, so that no other strategy can hide a false proof."""

import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from balancing.core import plain_python
from balancing.core.kinds import kind_of
from balancing.core.problem import BACKWARD, FORWARD, INFINITE
from balancing.engine.beam import passes
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.costs import DEVIATION, FIT, SQUARES, Cost
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.pass_settings import choose_settings
from tests.support.lines import LINES, line_of
from tests.support.problems import problem_of, with_every_balance
from tests.support.requests import cases

WIDE = 500
any_side = pytest.mark.parametrize("side", [FORWARD, BACKWARD, BOTH_ENDS])


def run(problem, kind, side, width, halted=False, small_task_time=0):
    prepared = PreparedLine(problem)
    query = prepared.make_query(problem.caps)
    if query is None:
        reject()
    cost = Cost(kind, problem.stations, problem.work, problem.work / problem.stations)
    settings = choose_settings(prepared, query, cost, side, width, np.random.default_rng(width))._replace(
        small_task_time=small_task_time
    )
    return passes.Pass(problem.network, query.arrays, cost, np.array([INFINITE]), settings).run(np.array([+halted]))


@any_side
@given(case=cases(st.one_of(*LINES.values()), "smoothness"), width=st.sampled_from([1, 2, WIDE]))
def test_a_pass_that_drops_nothing_and_finds_nothing_is_right(side, case, width):
    problem, balances = with_every_balance(*case)
    finding = run(problem, FIT, side, width)
    if finding.station is None:
        assert not balances if finding.dropped == INFINITE else width < WIDE
    else:
        assert finding.station.tolist() in [station.tolist() for station in balances]


@any_side
@pytest.mark.parametrize(("objective", "kind"), [("smoothness", SQUARES), ("mad", DEVIATION)])
@given(data=st.data(), width=st.sampled_from([1, 2, WIDE]))
def test_no_balance_is_cheaper_than_both_the_one_found_and_the_states_dropped(side, objective, kind, data, width):
    problem, balances = with_every_balance(*data.draw(cases(st.one_of(*LINES.values()), objective)))
    finding = run(problem, kind, side, width)
    found = INFINITE if finding.station is None else kind_of(problem).evaluate(finding.station).key[0]
    best = min((kind_of(problem).evaluate(station).key[0] for station in balances), default=INFINITE)
    assert min(found, finding.dropped) <= best <= found
    assert found == best or width < WIDE


@any_side
@given(case=cases(st.one_of(*LINES.values()), "smoothness"), data=st.data())
def test_overlooking_small_tasks_hides_no_cheaper_balance(side, case, data):
    problem, balances = with_every_balance(*case)
    finding = run(
        problem, SQUARES, side, WIDE, small_task_time=data.draw(st.sampled_from(problem.network.time.tolist())) + 1
    )
    found = INFINITE if finding.station is None else kind_of(problem).evaluate(finding.station).key[0]
    assert (
        min(found, finding.dropped)
        <= min((kind_of(problem).evaluate(one).key[0] for one in balances), default=INFINITE)
        <= found
    )


def test_a_halted_pass_proves_nothing():
    assert run(problem_of(line_of([3, 3, 2]), stations=2), SQUARES, FORWARD, WIDE, halted=True)[:2] == (None, 0)


def test_the_example_in_the_manual(monkeypatch):
    layers, extend_trail = [], passes.extend_trail

    def note(trail, used, parents, children, count, station):
        sets = children.done[:count, 0].tolist()
        layers.append({"".join(name for task, name in enumerate("ABCDEF") if done >> task & 1) for done in sets})
        return extend_trail(trail, used, parents, children, count, station)

    monkeypatch.setattr(passes, "extend_trail", note)
    problem = problem_of(line_of([6, 3, 4, 5, 6, 5], "1-4 2-4 3-5 4-6 5-6"), stations=3, cycle_time=10)
    with plain_python.interpreted():
        finding = run(problem, FIT, FORWARD, WIDE)
    assert layers == [{"AB", "AC"}, {"ABCE"}, {"ABCDEF"}]
    assert finding.dropped == INFINITE
