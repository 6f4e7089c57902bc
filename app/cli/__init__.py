"""The `linebalance` command. Each command imports what it needs, so that none waits for the others' libraries."""

import gc
from typing import Annotated

import typer

from app.cli import services, solve_flags
from app.cli.errors import write_any_text

_OBJECTS_BETWEEN_COLLECTIONS = 50_000

cli = typer.Typer(
    help="Balances assembly lines.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,  # the richer help shows <bool> beside a flag, as though it took a value
    pretty_exceptions_enable=False,  # they print local variables, keys among them
)
for command in (solve_flags.solve, services.serve, services.worker, services.migrate, services.check, services.warm):
    cli.command()(command)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(version("linebalance"))
        raise typer.Exit


@cli.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    write_any_text()
    # Imports make many objects and no garbage. Looking for it in them, and again on leaving, took a fifth of a command.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        cli(prog_name="linebalance")
    finally:
        gc.freeze()
