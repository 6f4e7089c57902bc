import subprocess
import sys


def test_the_api_process_loads_no_solver():
    code = "import sys, app.cli, app.serve; print(sorted({'numba', 'highspy', 'ortools'} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
