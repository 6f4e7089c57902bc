import os
import subprocess

from tests.support.servers import BIN

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_no_request_gets_a_5xx_or_a_reply_outside_the_document(plant, tmp_path, request):
    """For a quick run, `Prefer` is kept short, and every boundary value is tried only on the stricter database."""
    (tmp_path / "schemathesis.toml").write_text('[parameters]\nPrefer = "wait=1"\n')
    examples = int(os.environ.get("EXAMPLES", 80)) // 8
    command = [BIN / "schemathesis", "run", f"{plant.url}/openapi.json", "--checks", CHECKS, "--seed", "1"]
    command += ["--max-examples", str(examples), "--generation-database", "none", "--suppress-health-check", "all"]
    command += ["--phases", "fuzzing"] if "sqlite" in request.node.name else []
    run = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"no_proxy": "*"}, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stdout[-6000:]
