"""This module reads the secrets that sign webhooks from the settings, and warns of weak ones.

A standard secret is "whsec_" followed by 24 to 64 random bytes in base64. Any other text that the signing library
accepts works too, but draws a warning. No error or warning ever quotes a secret.
"""

import base64
import re
from collections.abc import Collection
from dataclasses import dataclass

from standardwebhooks.webhooks import EmptyWebhookSecretError, Webhook

_PREFIX = "whsec_"
_MIN_BYTES = 24
_MAX_BYTES = 64
_STANDARD_FORM = f"{_PREFIX} and then {_MIN_BYTES} to {_MAX_BYTES} random bytes in base64"
NO_SECRET = f"webhooks need a secret: {_STANDARD_FORM}"
_SECRET_PATTERN = re.compile(f"{_PREFIX}[A-Za-z0-9+/]+=*")
_ENTRY_PATTERN = re.compile(r"(?P<workspace>[\w.-]{1,64}):(?P<secret>.+)", re.ASCII)


@dataclass(frozen=True, repr=False)
class WebhookSecrets:
    """The secrets that sign each workspace's webhooks.

    A webhook is signed with all secrets of its workspace. So a secret can be replaced without any call being refused.
    """

    shared: list[str]  # These serve every workspace that has no secret of its own.
    by_workspace: dict[str, list[str]]

    def of(self, workspace: str | None) -> list[str]:
        """Return a workspace's own secrets, or the shared ones if it has none or if the workspace is not known."""
        if workspace is None:
            return self.shared
        return self.by_workspace.get(workspace, self.shared)

    def warnings(self, workspaces: Collection[str]) -> list[str]:
        """Return a message for each weakness or likely mistake in the secrets, given the workspaces that have keys."""
        warnings = []
        secrets_by_description = {"the shared webhook secret": self.shared}
        for workspace, secrets in self.by_workspace.items():
            secrets_by_description[f"a webhook secret of workspace {workspace}"] = secrets
        for description, secrets in secrets_by_description.items():
            if not all(_is_standard(secret) for secret in secrets):
                warnings.append(f"Replace {description}: it should be {_STANDARD_FORM}.")

        sharing = self._workspaces_that_share_a_secret(workspaces)
        if sharing:
            warnings.append(
                f"The workspaces {', '.join(sharing)} share a webhook secret, so each can forge the others' webhooks. "
                "Give each its own in LINEBALANCE_WORKSPACE_WEBHOOK_SECRETS."
            )

        for workspace in sorted(self.by_workspace.keys() - set(workspaces)):
            warnings.append(f"The workspace {workspace} has a webhook secret, but no key. Check its spelling.")
        return warnings

    def _workspaces_that_share_a_secret(self, workspaces: Collection[str]) -> list[str]:
        """Return, in sorted order, those of these workspaces that sign with the same secret as another of them."""
        workspaces_by_secret: dict[str, set[str]] = {}
        for workspace in workspaces:
            for secret in self.of(workspace):
                workspaces_by_secret.setdefault(secret, set()).add(workspace)
        sharing: set[str] = set()
        for users in workspaces_by_secret.values():
            if len(users) > 1:
                sharing |= users
        return sorted(sharing)


def parse_shared(setting: str) -> list[str]:
    """Return the secrets in a setting that holds none, one, or several with commas between them.

    A pass phrase that contains commas must work as one secret. So the setting is read as a list only if at least one of
    its parts is a standard secret. Raise `ValueError` if a secret cannot sign.
    """
    secrets = [part.strip() for part in setting.split(",") if part.strip()]
    is_list = any(_is_standard(secret) for secret in secrets)
    if setting and not is_list:
        secrets = [setting]
    if not all(_can_sign(secret) for secret in secrets):
        raise ValueError(NO_SECRET)
    return secrets


def parse_by_workspace(entries: list[str]) -> dict[str, list[str]]:
    """Return each workspace's secrets, given entries of the form WORKSPACE:SECRET. A workspace may have several.

    Raise `ValueError` if an entry has another form, or if its secret cannot sign.
    """
    by_workspace: dict[str, list[str]] = {}
    for position, entry in enumerate(entries, start=1):
        match = _ENTRY_PATTERN.fullmatch(entry)
        if match is None or not _can_sign(match["secret"].strip()):
            raise ValueError(f"entry {position} must be WORKSPACE:SECRET, where the secret is {_STANDARD_FORM}")
        by_workspace.setdefault(match["workspace"], []).append(match["secret"].strip())
    return by_workspace


def _can_sign(secret: str) -> bool:
    """Return whether the signing library accepts this text as a secret."""
    try:
        Webhook(secret)
    except (ValueError, EmptyWebhookSecretError):
        return False
    return True


def _is_standard(secret: str) -> bool:
    """Return whether a secret has the prefix, the encoding and the length that Standard Webhooks asks for."""
    if not _SECRET_PATTERN.fullmatch(secret) or not _can_sign(secret):
        return False
    # The secret may lack its padding, and the decoder ignores any that is left over.
    key = base64.b64decode(secret.removeprefix(_PREFIX) + "==")
    return _MIN_BYTES <= len(key) <= _MAX_BYTES
