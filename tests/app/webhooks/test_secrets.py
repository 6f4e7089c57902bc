import os
import subprocess

import pytest
from pydantic import ValidationError

from app.settings import Settings
from tests.support.receivers import SECRET
from tests.support.servers import BIN

OTHER = "whsec_" + "B" * 44
TWO_WORKSPACES = {"workspace_keys": "north:n, south:s"}


def warnings_for(**fields):
    settings = Settings(**fields)
    return settings.webhook_secrets.warnings(settings.workspaces)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"webhook_secret": "whsec_QQ=="}, "Replace the shared webhook secret"),
        ({"webhook_secret": "correct, horse, battery, staple, and some more word"}, "Replace the shared"),
        ({"webhook_secret": f"{SECRET},whsec_QQ=="}, "Replace the shared"),
        ({"workspace_webhook_secrets": "default:whsec_QQ=="}, "Replace a webhook secret of workspace default"),
        (TWO_WORKSPACES | {"webhook_secret": SECRET}, "north, south share"),
        (TWO_WORKSPACES | {"workspace_webhook_secrets": f"north:{SECRET}, south:{SECRET}"}, "north, south share"),
        (TWO_WORKSPACES | {"workspace_webhook_secrets": f"nort:{SECRET}"}, "nort has a webhook secret, but no key"),
    ],
)
def test_a_weak_setting_works_and_draws_one_warning(fields, words):
    (warning,) = warnings_for(**fields)
    assert words in warning


def test_sound_settings_draw_no_warning():
    assert warnings_for() == warnings_for(webhook_secret=f"{SECRET},{OTHER}") == []
    assert warnings_for(**TWO_WORKSPACES, webhook_secret=SECRET, workspace_webhook_secrets=f"north:{OTHER}") == []


def test_a_secret_without_the_prefix_can_be_rotated_out():
    assert Settings(webhook_secret=f"{SECRET},QUJD").webhook_secrets.of("default") == [SECRET, "QUJD"]


def test_a_lone_secret_that_holds_a_comma_signs_as_it_always_did():
    assert Settings(webhook_secret="abcd,efgh").webhook_secrets.of("default") == ["abcd,efgh"]


@pytest.mark.parametrize(
    "fields",
    [{"workspace_webhook_secrets": SECRET}, {"workspace_webhook_secrets": "north:whsec_"}, {"webhook_ca": SECRET}],
)
def test_a_setting_that_cannot_work_is_refused_without_being_quoted(fields):
    with pytest.raises(ValidationError, match="must be") as refusal:
        Settings(**fields)
    assert SECRET not in str(refusal.value)


@pytest.mark.slow
def test_a_command_logs_the_warning_and_goes_on(tmp_path):
    environment = os.environ | {"LINEBALANCE_WEBHOOK_SECRET": "whsec_QQ=="}
    command = [BIN / "linebalance", "migrate", "--data-dir", tmp_path]
    log = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stderr
    assert "weak_webhook_secret" in log
    assert "QQ==" not in log
