"""The `linebalance` command. Each command imports what it needs, so that none waits for the others' libraries."""

from importlib.metadata import version
from typing import Annotated

import typer

from app.cli import services, solving

cli = typer.Typer(
    help="Balances assembly lines.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,  # they print local variables, keys among them
)
for command in (solving.solve, services.serve, services.worker, services.migrate, services.check, services.warm):
    cli.command()(command)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(version("linebalance"))
        raise typer.Exit


@cli.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    cli(prog_name="linebalance")
