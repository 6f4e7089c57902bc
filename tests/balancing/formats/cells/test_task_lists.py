from balancing.formats.cells.task_lists import TaskIndex


def test_a_name_does_not_settle_a_spelling_that_two_ids_share():
    index = TaskIndex(["ab", "AB", "C"], ["Weld", "Drill", "ab"])
    assert [index.find(text) for text in ("AB", "Ab", "weld")] == ["AB", None, "ab"]
