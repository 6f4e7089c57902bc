from tests.support.lines import codes_of, random_line, solve


def test_a_model_too_large_is_refused_before_it_is_built():
    request = {"method": "milp", "stations": 50, "options": {"formulation": "pairwise"}}
    assert codes_of(solve, random_line(300), **request) == ["too_large_for_method"]
