import os
import subprocess

from hypothesis import settings

from tests.support.servers import BIN

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
QUICK_PREFER = """
[parameters]
Prefer = "wait=1"
"""
# These take the same bodies as submit_job, create_line and import_line, and read them with the same code.
NO_BOUNDARY_VALUES_TWICE = """
[[operations]]
include-operation-id = ["submit_study", "check_line", "draw_line", "preview_line"]
phases.coverage.enabled = false
"""


def test_no_request_gets_a_5xx_or_a_reply_outside_the_document(plant, backend, tmp_path):
    """Every route is fuzzed. For a quick run, each boundary value is tried once, and on the stricter database."""
    is_long_run = "EXAMPLES" in os.environ
    (tmp_path / "schemathesis.toml").write_text(
        QUICK_PREFER if is_long_run else QUICK_PREFER + NO_BOUNDARY_VALUES_TWICE
    )
    examples = settings().max_examples // 8
    command = [BIN / "schemathesis", "run", f"{plant.url}/openapi.json", "--checks", CHECKS, "--seed", "1"]
    command += ["--max-examples", str(examples), "--generation-database", "none", "--suppress-health-check", "all"]
    command += ["--phases", "fuzzing"] if backend == "sqlite" else []
    run = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"no_proxy": "*"}, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stdout[-6000:]
