"""API keys, and what each may do."""

import re
from dataclasses import dataclass

DEFAULT_WORKSPACE = "default"
_ENTRY = re.compile(r"(?P<workspace>[\w.-]{1,64}):(?P<key>.+?)(?P<read>:read)?", re.ASCII)


@dataclass(frozen=True)
class Grant:
    workspace: str = DEFAULT_WORKSPACE
    may_write: bool = True


def grants_by_key(api_keys: list[str], workspace_keys: list[str]) -> dict[str, Grant]:
    """No error quotes an entry, since it holds a key."""
    grants = dict.fromkeys(api_keys, Grant())
    for place, entry in enumerate(workspace_keys, start=1):
        if not (parts := _ENTRY.fullmatch(entry)) or parts["key"] in ("read", ":read"):
            raise ValueError(
                f"entry {place} must be WORKSPACE:KEY or WORKSPACE:KEY:read, "
                "with a workspace of up to 64 letters, digits, dots, dashes and underscores"
            )
        grant = Grant(parts["workspace"], may_write=not parts["read"])
        if grants.setdefault(parts["key"].strip(), grant) != grant:
            raise ValueError(f"the key of entry {place} is also given for another workspace or with other rights")
    return grants
