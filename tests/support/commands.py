from typer.testing import CliRunner

from app.cli import cli


def run(*words, **options):
    return CliRunner().invoke(cli, [str(word) for word in words], **options)
