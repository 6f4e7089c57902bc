"""The secrets that sign webhooks. No error or warning quotes one."""

import base64
import re
from collections.abc import Collection
from dataclasses import dataclass

from standardwebhooks.webhooks import EmptyWebhookSecretError, Webhook

_PREFIX = "whsec_"
_LEAST_BYTES = 24
_MOST_BYTES = 64
_FORM = f"{_PREFIX} and then {_LEAST_BYTES} to {_MOST_BYTES} random bytes in base64"
NO_SECRET = f"webhooks need a secret: {_FORM}"
_WELL_FORMED = re.compile(f"{_PREFIX}[A-Za-z0-9+/]+=*")
_ENTRY = re.compile(r"(?P<workspace>[\w.-]{1,64}):(?P<secret>.+)", re.ASCII)


@dataclass(frozen=True, repr=False)
class WebhookSecrets:
    """Each workspace's secrets. A webhook is signed with all of them, so one can be replaced with no call refused."""

    shared: list[str]  # for every workspace that has none of its own
    by_workspace: dict[str, list[str]]

    def of(self, workspace: str | None) -> list[str]:
        return self.by_workspace.get(workspace or "", self.shared)

    def warnings(self, workspaces: Collection[str]) -> list[str]:
        """Say what is weak about these secrets, given the workspaces that have keys."""
        warnings = []
        owners = {"the shared webhook secret": self.shared}
        owners |= {f"a webhook secret of workspace {name}": own for name, own in self.by_workspace.items()}
        for owner, secrets in owners.items():
            if not all(map(_is_well_made, secrets)):
                warnings.append(f"Replace {owner}: it should be {_FORM}.")
        if sharing := self._workspaces_that_share_a_secret(workspaces):
            warnings.append(
                f"The workspaces {', '.join(sharing)} share a webhook secret, so each can forge the others' webhooks. "
                "Give each its own in LINEBALANCE_WORKSPACE_WEBHOOK_SECRETS."
            )
        for unknown in sorted(self.by_workspace.keys() - set(workspaces)):
            warnings.append(f"The workspace {unknown} has a webhook secret, but no key. Check its spelling.")
        return warnings

    def _workspaces_that_share_a_secret(self, workspaces: Collection[str]) -> list[str]:
        users: dict[str, set[str]] = {}
        for workspace in workspaces:
            for secret in self.of(workspace):
                users.setdefault(secret, set()).add(workspace)
        return sorted({workspace for names in users.values() if len(names) > 1 for workspace in names})


def parse_shared(setting: str) -> list[str]:
    """Read one secret, or several with commas between them.

    A pass phrase with commas in it has always worked as one secret. So it is a list only if a part is a proper secret.
    """
    secrets = [part.strip() for part in setting.split(",") if part.strip()]
    if setting and not any(map(_is_well_made, secrets)):
        secrets = [setting]
    if not all(map(_can_sign, secrets)):
        raise ValueError(NO_SECRET)
    return secrets


def parse_by_workspace(entries: list[str]) -> dict[str, list[str]]:
    """Read entries of the form WORKSPACE:SECRET. A workspace may have several."""
    by_workspace: dict[str, list[str]] = {}
    for place, entry in enumerate(entries, start=1):
        parts = _ENTRY.fullmatch(entry)
        if parts is None or not _can_sign(parts["secret"].strip()):
            raise ValueError(f"entry {place} must be WORKSPACE:SECRET, where the secret is {_FORM}")
        by_workspace.setdefault(parts["workspace"], []).append(parts["secret"].strip())
    return by_workspace


def _can_sign(secret: str) -> bool:
    try:
        Webhook(secret)
    except (ValueError, EmptyWebhookSecretError):
        return False
    return True


def _is_well_made(secret: str) -> bool:
    if not (_WELL_FORMED.fullmatch(secret) and _can_sign(secret)):
        return False
    return _LEAST_BYTES <= len(base64.b64decode(secret.removeprefix(_PREFIX) + "==")) <= _MOST_BYTES
