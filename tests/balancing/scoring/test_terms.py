import pytest

from tests.support.lines import CREW, balance_of, faults_of, line_of, solve

PLAIN = line_of([3, 4])
VARIED = line_of([3, 4], time_sd={1: 1}, uses={1: {"space": 1}})
PARALLEL = {"parallel": {"max": 2}}
RISK = {"max_overrun_probability": 0.1}
WITH_CREW = line_of([3, 4], crew={2: 3})
TWO_SIDED = {"layout": "two_sided"}


@pytest.mark.parametrize(
    ("line", "fields", "code", "words"),
    [
        (VARIED, {"limits": {"spaec": 3}}, "unused_limit", "did you mean 'space'"),
        (PLAIN, {"max_equipment": 2}, "unused_limit", "needs tasks with equipment"),
        (PLAIN, RISK, "unused_limit", "time_sd"),
        (VARIED, {"max_overrun_probability": 5}, "too_large", "0.05 means 5%"),
        (VARIED, RISK | {"cycle_time": None}, "missing_field", "needs a cycle time"),
        (VARIED, RISK | PARALLEL, "unsupported_combination", "max_overrun_probability does not go with parallel"),
        (PLAIN | {"roster": CREW}, PARALLEL, "unsupported_combination", "parallel does not go with a roster"),
        (PLAIN, {"parallel": {"max": 2, "only_long_tasks": True}, "cycle_time": None}, "missing_field", "what is long"),
        (WITH_CREW, {"max_operators": 2}, "crew_too_large", "task 2 needs a crew of 3, but max_operators is 2"),
        (WITH_CREW, TWO_SIDED, "crew_too_large", "a two-sided station has at most 2"),
        (PLAIN, TWO_SIDED | {"max_operators": 3}, "unsupported_combination", "use the layout straight"),
        (WITH_CREW, {"layout": "u"}, "unsupported_combination", "the layout u does not go with the crew of 2"),
        (PLAIN, TWO_SIDED | PARALLEL, "unsupported_combination", "parallel does not go with the layout two_sided"),
        (PLAIN | {"roster": CREW}, {"max_operators": 2}, "unsupported_combination", "a roster does not go with max_op"),
        (VARIED, TWO_SIDED | RISK, "unsupported_combination", "max_overrun_probability does not go with the layout"),
    ],
)
def test_no_term_is_ignored_in_silence_by_a_job_or_by_a_callers_balance(line, fields, code, words):
    fields = {"cycle_time": 20, "stations": 2} | fields
    for (fault,) in (faults_of(solve, line, **fields), faults_of(balance_of, line, [1, 2], **fields)):
        assert fault.code == code
        assert words in fault.detail
