from tests.support.lines import faults_of, line_of, solve


def test_a_group_longer_than_the_cycle_time_names_all_its_tasks():
    (fault,) = faults_of(solve, line_of([4, 4, 4], "1-2 2-3", together=[["1", "3"]]), cycle_time=10)
    assert fault.detail.startswith("tasks 1, 2, 3 must share a station and take 12")
