import pytest

from balancing.model.parsing import load_json
from tests.support.lines import codes_of


@pytest.mark.parametrize(
    ("text", "code"),
    [("{", "invalid_json"), ('{"a": 1, "a": 2}', "repeated_field"), ("[" * 40 + "]" * 40, "limit_exceeded")],
)
def test_bad_json_is_refused(text, code):
    assert codes_of(load_json, text) == [code]
