"""This package is the `linebalance` command.

Each subcommand imports its libraries only when it runs, so that neither `--help` nor another subcommand waits for them.
"""

import gc
from typing import Annotated

import typer

from app.cli import services, solve_flags
from app.cli.errors import make_output_accept_any_text

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000

cli = typer.Typer(
    help="Balances assembly lines.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,  # The richer help shows <bool> beside a flag, as though the flag took a value.
    pretty_exceptions_enable=False,  # Pretty tracebacks print local variables, which may hold API keys.
)
for command in (solve_flags.solve, services.serve, services.worker, services.migrate, services.check, services.warm):
    cli.command()(command)


def _print_version(is_requested: bool) -> None:
    """Print the installed version and exit, if `--version` was given."""
    if is_requested:
        from importlib.metadata import version

        print(version("linebalance"))
        raise typer.Exit


@cli.callback()
def _declare_global_flags(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Declare the flags that come before any subcommand. Typer reads them from this signature."""


def main() -> None:
    """Run the subcommand that the process's arguments name."""
    make_output_accept_any_text()
    # Imports make many objects and no garbage. With its defaults, the garbage collector spends a fifth of a short
    # command's time on them. So it runs less often, and `freeze` hides them from the last collection at exit.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        cli(prog_name="linebalance")
    finally:
        gc.freeze()
