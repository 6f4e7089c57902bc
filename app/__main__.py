"""Run the `linebalance` command as `python -m app`."""

from linebalance.__main__ import main

if __name__ == "__main__":
    main()
