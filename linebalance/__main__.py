"""Run the `linebalance` command as `python -m linebalance`."""

import os
import sys
from pathlib import Path


def main() -> None:
    """Run the command, whatever packages the working directory holds.

    `python -m` puts that directory first on the import path, where a user's own `app` or `worker` would hide ours.
    """
    working_directory = os.getcwd()
    installed_in = Path(__file__).resolve().parents[1]
    if sys.path[0] == working_directory and Path(working_directory).resolve() != installed_in:
        del sys.path[0]

    from app.cli import main as run_command

    run_command()


if __name__ == "__main__":
    main()
