"""Settings, read from `LINEBALANCE_*` environment variables."""

import ipaddress
import os
from pathlib import Path
from typing import Annotated, Literal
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
from app.webhooks.http_call import trusting
from app.webhooks.secrets import NO_SECRET, WebhookSecrets, parse_by_workspace, parse_shared
from balancing.model.limits import DEFAULT_LIMITS, Limits


def _comma_separated(value: object) -> object:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


def _revealed(secrets: list[SecretStr]) -> list[str]:
    return [secret.get_secret_value() for secret in secrets]


SUB_PATH = "(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?"
_CENTURY = 36_500  # days: as good as for ever, and still within the calendar


def _at_most(most: float) -> AfterValidator:
    return AfterValidator(lambda value: min(value, most))


class Settings(BaseSettings):
    """The service's settings. Each is read from the environment variable LINEBALANCE_ plus its name."""

    model_config = SettingsConfigDict(env_prefix="LINEBALANCE_", env_ignore_empty=True, hide_input_in_errors=True)

    database_url: str | None = Field(None, repr=False)
    broker_url: str | None = Field(None, repr=False)
    data_dir: Path = Field(default_factory=lambda: user_data_path("linebalance"))
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    root_path: str = Field("", pattern=f"^{SUB_PATH}$")
    workers: int | None = Field(None, ge=0)
    lease_seconds: Annotated[PositiveFloat, _at_most(_CENTURY * 86_400)] = 30
    retention_days: Annotated[PositiveFloat, _at_most(_CENTURY)] | None = None

    api_keys: Annotated[list[SecretStr], NoDecode, BeforeValidator(_comma_separated)] = []
    workspace_keys: Annotated[list[SecretStr], NoDecode, BeforeValidator(_comma_separated)] = []
    allow_open_access: bool = False
    allowed_hosts: Annotated[list[str], NoDecode, BeforeValidator(_comma_separated)] = []
    webhook_origins: Annotated[
        list[Annotated[str, AfterValidator(origin_of)]], NoDecode, BeforeValidator(_comma_separated)
    ] = []
    workspace_webhook_secrets: Annotated[list[SecretStr], NoDecode, BeforeValidator(_comma_separated)] = []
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
    def _is_redis(cls, url: str | None) -> str | None:
        if url and not url.startswith(("redis://", "rediss://")):
            raise ValueError("the broker must be Redis: redis://HOST:PORT/DB")
        return url and with_quoted_password(url)

    @field_validator("workspace_keys")
    @classmethod
    def _are_grants(cls, entries: list[SecretStr], known: ValidationInfo) -> list[SecretStr]:
        grants_by_key(_revealed(known.data.get("api_keys", [])), _revealed(entries))
        return entries

    @field_validator("workspace_webhook_secrets")
    @classmethod
    def _are_secrets(cls, entries: list[SecretStr]) -> list[SecretStr]:
        parse_by_workspace(_revealed(entries))
        return entries

    @field_validator("webhook_secret")
    @classmethod
    def _can_sign(cls, secret: SecretStr | None, known: ValidationInfo) -> SecretStr | None:
        shared = parse_shared(secret.get_secret_value() if secret else "")
        has_others = known.data.get("workspace_webhook_secrets") != []  # faulty ones have their own error
        if known.data.get("webhook_origins") and not (shared or has_others):
            raise ValueError(NO_SECRET)
        return secret

    @field_validator("webhook_ca")
    @classmethod
    def _is_a_certificate(cls, authority: str | None) -> str | None:
        try:
            if authority:
                trusting(authority)
        except (OSError, TypeError, ValueError):
            raise ValueError("must be a certificate in PEM, or the name of a readable file that holds one") from None
        return authority

    @property
    def webhook_secrets(self) -> WebhookSecrets:
        shared = parse_shared(self.webhook_secret.get_secret_value() if self.webhook_secret else "")
        return WebhookSecrets(shared, parse_by_workspace(_revealed(self.workspace_webhook_secrets)))

    @property
    def grants(self) -> dict[str, Grant]:
        return grants_by_key(_revealed(self.api_keys), _revealed(self.workspace_keys))

    @property
    def workspaces(self) -> set[str]:
        return {grant.workspace for grant in self.grants.values()} or {DEFAULT_WORKSPACE}

    @property
    def limits(self) -> Limits:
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
        """The first release read a folder's name as a URL, so its data may lie where that led."""
        file = self.data_dir.expanduser().resolve() / "linebalance.db"
        strayed = Path(unquote(str(file).partition("?")[0]))
        return strayed if not os.path.exists(file) and os.path.isfile(strayed) else file

    @property
    def database(self) -> str:
        return self.database_url or f"sqlite:///{quote(str(self.database_file))}"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
