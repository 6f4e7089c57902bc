"""This module reads the API keys from the settings, and says what each key may do.

Each key belongs to one workspace, which is the part of the stored data that its holder may see.
"""

import re
from dataclasses import dataclass

DEFAULT_WORKSPACE = "default"
_WORKSPACE_KEY_ENTRY = re.compile(r"(?P<workspace>[\w.-]{1,64}):(?P<key>.+?)(?P<read_only>:read)?", re.ASCII)
# The pattern finds these as the key in WORKSPACE:read and WORKSPACE::read, where the key itself was left out.
_NOT_KEYS = ("read", ":read")


@dataclass(frozen=True)
class Grant:
    """The rights of one API key: the workspace that it sees, and whether it may change anything there."""

    workspace: str = DEFAULT_WORKSPACE
    may_write: bool = True


def grants_by_key(api_keys: list[str], workspace_keys: list[str]) -> dict[str, Grant]:
    """Return the rights of each key, or raise `ValueError` if an entry is malformed or contradicts another.

    Each of `api_keys` is a bare key, which may write to the default workspace. Each of `workspace_keys` is an entry
    of the form WORKSPACE:KEY, or WORKSPACE:KEY:read for a key that may only read. An error names an entry by its
    position and never quotes it, since it holds a key.
    """
    grants = dict.fromkeys(api_keys, Grant())
    for position, entry in enumerate(workspace_keys, start=1):
        parts = _WORKSPACE_KEY_ENTRY.fullmatch(entry)
        if parts is None or parts["key"] in _NOT_KEYS:
            raise ValueError(
                f"entry {position} must be WORKSPACE:KEY or WORKSPACE:KEY:read, "
                "with a workspace of up to 64 letters, digits, dots, dashes and underscores"
            )
        key = parts["key"].strip()
        grant = Grant(parts["workspace"], may_write=not parts["read_only"])
        if key in grants and grants[key] != grant:
            raise ValueError(f"the key of entry {position} is also given for another workspace or with other rights")
        grants[key] = grant
    return grants
