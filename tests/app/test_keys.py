import pytest

from app.keys import Grant, grants_by_key


def test_a_key_may_hold_colons():
    assert grants_by_key(["a"], ["north:b:c", "north:d:read"]) == {
        "a": Grant(),
        "b:c": Grant("north"),
        "d": Grant("north", False),
    }


@pytest.mark.parametrize(
    "entry", ["hush", ":hush", "north plant:hush", "north:", "north::read", "north:read", "north:hush"]
)
def test_a_malformed_or_twice_given_key_is_refused_without_being_quoted(entry):
    with pytest.raises(ValueError, match="entry 1") as refusal:
        grants_by_key(["hush"], [entry])
    assert "hush" not in str(refusal.value)
