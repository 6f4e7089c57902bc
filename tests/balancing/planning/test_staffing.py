from tests.support.lines import CREW, faults_of, line_of, solve


def test_a_group_longer_than_the_cycle_time_names_all_its_tasks():
    (fault,) = faults_of(solve, line_of([4, 4, 4], "1-2 2-3", together=[["1", "3"]]), cycle_time=10)
    assert fault.detail.startswith("tasks 1, 2, 3 must share a station and take 12")


def test_the_refusal_of_a_long_task_says_how_to_allow_parallel_stations():
    (fault,) = faults_of(solve, line_of([25, 4]), cycle_time=10)
    assert fault.detail.endswith('with parallel {"max": 3}')
    assert solve(line_of([25, 4]), cycle_time=10, parallel={"max": 3}).value == 3


def test_a_task_that_is_too_long_for_its_parallel_stations_or_for_everyone_is_named():
    (parallel_fault,) = faults_of(solve, line_of([25, 4], max_parallel={1: 2}), cycle_time=10, parallel={"max": 3})
    assert "needs 3 copies at cycle time 10, but max_parallel is 2" in parallel_fault.detail
    (roster_fault,) = faults_of(solve, line_of([25, 4], roster=CREW[:1]), cycle_time=10)
    assert "12.5 even for A" in roster_fault.detail


def test_a_crew_counts_towards_the_people_and_the_work():
    line = line_of([6, 4], crew={1: 3})
    (crew_fault,) = faults_of(solve, line, operators=2)
    assert crew_fault.detail == "task 1 needs a crew of 3, but the line has 2 operators"
    (work_fault,) = faults_of(solve, line, cycle_time=7, stations=1)
    assert work_fault.detail.startswith("22 of work does not fit 1 stations of 3 operators at cycle time 7")


def test_a_multi_manned_station_may_share_a_group_that_is_longer_than_the_cycle_time():
    line = line_of([6, 6, 6], together=[["1", "2", "3"]])
    assert solve(line, cycle_time=6, max_operators=3).balance.metrics.stations == 1
    (fault,) = faults_of(solve, line, cycle_time=6, max_operators=2)
    assert (fault.code, fault.detail[-18:]) == ("group_too_long", "must be at least 9")
