"""This module reads and validates the service's settings, which come from `LINEBALANCE_*` environment variables.

docs/operations.md says what each setting means. Pydantic validates the fields in the order of their declaration, so a
validator sees only the earlier fields, and of those only the valid ones. No error quotes a value, since it may be a
secret.
"""

import ipaddress
import os
from pathlib import Path
from typing import Annotated, Literal, TypeVar
from urllib.parse import quote, unquote

from platformdirs import user_data_path
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.keys import DEFAULT_WORKSPACE, Grant, grants_by_key
from app.urls import origin_of, with_quoted_password
from app.webhooks.http_call import make_tls_context
from app.webhooks.secrets import NO_SECRET, WebhookSecrets, parse_by_workspace, parse_shared
from balancing.model.limits import DEFAULT_LIMITS, Limits

# This matches a path such as /plant/balance, under which a proxy serves the API. No segment may begin with a dot.
ROOT_PATH_PATTERN = "(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?"

# Longer durations are cut to a century, which is as good as for ever and still gives dates that Python can represent.
_CENTURY_IN_DAYS = 36_500
_CENTURY_IN_SECONDS = _CENTURY_IN_DAYS * 24 * 60 * 60


def _split_at_commas(value: object) -> object:
    """Turn comma-separated text into a list of its non-empty parts. Return any other value unchanged."""
    if not isinstance(value, str):
        return value
    return [part.strip() for part in value.split(",") if part.strip()]


def _reveal(secrets: list[SecretStr]) -> list[str]:
    """Return the secrets as plain text."""
    return [secret.get_secret_value() for secret in secrets]


def _capped_at(maximum: float) -> AfterValidator:
    """Return a validator that lowers a larger value to `maximum` instead of refusing it."""
    return AfterValidator(lambda value: min(value, maximum))


_Item = TypeVar("_Item")
# `NoDecode` keeps Pydantic from reading the variable as JSON, which is what it expects of a list.
_CommaSeparated = Annotated[list[_Item], NoDecode, BeforeValidator(_split_at_commas)]
_Origin = Annotated[str, AfterValidator(origin_of)]


class Settings(BaseSettings):
    """The service's settings. Each is read from the environment variable LINEBALANCE_ plus its name."""

    model_config = SettingsConfigDict(env_prefix="LINEBALANCE_", env_ignore_empty=True, hide_input_in_errors=True)

    database_url: str | None = Field(None, repr=False)
    broker_url: str | None = Field(None, repr=False)
    data_dir: Path = Field(default_factory=lambda: user_data_path("linebalance"))
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    root_path: str = Field("", pattern=f"^{ROOT_PATH_PATTERN}$")
    workers: int | None = Field(None, ge=0)
    lease_seconds: Annotated[PositiveFloat, _capped_at(_CENTURY_IN_SECONDS)] = 30
    retention_days: Annotated[PositiveFloat, _capped_at(_CENTURY_IN_DAYS)] | None = None

    api_keys: _CommaSeparated[SecretStr] = []
    workspace_keys: _CommaSeparated[SecretStr] = []
    allow_open_access: bool = False
    allowed_hosts: _CommaSeparated[str] = []
    webhook_origins: _CommaSeparated[_Origin] = []
    workspace_webhook_secrets: _CommaSeparated[SecretStr] = []
    webhook_secret: SecretStr | None = None
    webhook_ca: str | None = None

    max_tasks: PositiveInt = DEFAULT_LIMITS.tasks
    max_arcs: PositiveInt = DEFAULT_LIMITS.arcs
    max_stations: PositiveInt = DEFAULT_LIMITS.stations
    max_models: PositiveInt = DEFAULT_LIMITS.models
    max_people: PositiveInt = DEFAULT_LIMITS.people
    max_time_limit: PositiveFloat = DEFAULT_LIMITS.time_limit
    max_workbook_bytes: PositiveInt = DEFAULT_LIMITS.workbook_bytes
    max_body_bytes: PositiveInt = 16 * 2**20
    max_queued_jobs: PositiveInt = 10_000

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("broker_url")
    @classmethod
    def _normalise_broker_url(cls, url: str | None) -> str | None:
        """Refuse any broker other than Redis, and percent-encode the password in its URL."""
        if not url:
            return url
        if not url.startswith(("redis://", "rediss://")):
            raise ValueError("the broker must be Redis: redis://HOST:PORT/DB")
        return with_quoted_password(url)

    @field_validator("workspace_keys")
    @classmethod
    def _check_workspace_keys(cls, entries: list[SecretStr], info: ValidationInfo) -> list[SecretStr]:
        """Refuse an entry that is malformed, or whose key is also given with other rights."""
        api_keys = info.data.get("api_keys", [])
        grants_by_key(_reveal(api_keys), _reveal(entries))
        return entries

    @field_validator("workspace_webhook_secrets")
    @classmethod
    def _check_workspace_webhook_secrets(cls, entries: list[SecretStr]) -> list[SecretStr]:
        """Refuse an entry that is malformed, or whose secret cannot sign a webhook."""
        parse_by_workspace(_reveal(entries))
        return entries

    @field_validator("webhook_secret")
    @classmethod
    def _check_webhook_secret(cls, secret: SecretStr | None, info: ValidationInfo) -> SecretStr | None:
        """Refuse a shared secret that cannot sign, and require some secret if webhooks are allowed to any origin."""
        shared_secrets = parse_shared(secret.get_secret_value() if secret else "")
        # Invalid workspace secrets are missing from `info.data`. They count as given, since they have their own error.
        has_workspace_secrets = info.data.get("workspace_webhook_secrets") != []
        if info.data.get("webhook_origins") and not shared_secrets and not has_workspace_secrets:
            raise ValueError(NO_SECRET)
        return secret

    @field_validator("webhook_ca")
    @classmethod
    def _check_webhook_ca(cls, authority: str | None) -> str | None:
        """Refuse a certificate authority that cannot be loaded, whether it is given as PEM text or as a file's name."""
        if not authority:
            return authority
        try:
            make_tls_context(authority)
        except (OSError, TypeError, ValueError):
            raise ValueError("must be a certificate in PEM, or the name of a readable file that holds one") from None
        return authority

    @property
    def webhook_secrets(self) -> WebhookSecrets:
        """The secrets that sign webhooks: the shared ones, and each workspace's own."""
        shared_secrets = parse_shared(self.webhook_secret.get_secret_value() if self.webhook_secret else "")
        secrets_by_workspace = parse_by_workspace(_reveal(self.workspace_webhook_secrets))
        return WebhookSecrets(shared_secrets, secrets_by_workspace)

    @property
    def grants(self) -> dict[str, Grant]:
        """The rights of each API key. This is empty if the service runs without keys."""
        return grants_by_key(_reveal(self.api_keys), _reveal(self.workspace_keys))

    @property
    def workspaces(self) -> set[str]:
        """The names of the workspaces that have a key, or only the default workspace if there are no keys."""
        names = {grant.workspace for grant in self.grants.values()}
        return names or {DEFAULT_WORKSPACE}

    @property
    def limits(self) -> Limits:
        """The limits on the size of lines and requests, in the form that the library takes."""
        return Limits(
            tasks=self.max_tasks,
            arcs=self.max_arcs,
            stations=self.max_stations,
            models=self.max_models,
            people=self.max_people,
            time_limit=self.max_time_limit,
            workbook_bytes=self.max_workbook_bytes,
        )

    @property
    def database_file(self) -> Path:
        """The SQLite file that holds the data if no `database_url` is set.

        It is normally in `data_dir`. The first release put that path into a URL without escaping it, so the path was
        cut at a `?` and its `%` escapes were decoded. If a file exists only at that other path, it is used instead.
        """
        file = self.data_dir.expanduser().resolve() / "linebalance.db"
        before_question_mark, _, _ = str(file).partition("?")
        legacy_file = Path(unquote(before_question_mark))
        if not os.path.exists(file) and os.path.isfile(legacy_file):
            return legacy_file
        return file

    @property
    def database(self) -> str:
        """The URL of the database to use: `database_url` if it is set, and otherwise that of the SQLite file."""
        if self.database_url:
            return self.database_url
        return f"sqlite:///{quote(str(self.database_file))}"


def is_loopback(host: str) -> bool:
    """Return whether a host is `localhost` or a loopback address, which only this machine can reach."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
