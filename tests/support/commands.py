from unittest.mock import patch

from typer.testing import CliRunner

from app.cli import cli


def run(*words, **options):
    with patch("app.cli.services.configure_logging"):  # it would bind the log to this run's stderr for good
        return CliRunner().invoke(cli, [str(word) for word in words], **options)
