"""Clients that are generated from the OpenAPI document work. `make test` installs the generators."""

import json
import re
import subprocess

import pytest

from tests.support.servers import ROOT

GENERATORS = ROOT / ".venv" / "generators"
PYTHON_CLIENT = """
import io, sys
from client import Client, models
from client.api.balances import export_balance
from client.api.jobs import get_job, submit_job
from client.api.lines import import_line
from client.api.studies import submit_study
from client.types import File

client = Client(sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False})
table = File(io.BytesIO(b"id,time,predecessors\\nA,4,\\nB,5,A\\nC,3,B\\n"), "line.csv")
line = import_line.sync(client=client, body=models.ImportLineFilesBody(file=table))
job = submit_job.sync(client=client, body=models.JobRequest(line_id=line.id, cycle_time=8))
job = get_job.sync(job.id, client=client, prefer="wait=50")
file = export_balance.sync(job.result.balance.id, client=client, format_=models.ExportBalanceFormat.XLSX)
again = import_line.sync(client=client, body=File(file.payload))
inline = models.Line(tasks=[models.Task(id="A", time=4), models.Task(id="B", time=5, predecessors=["A"])])
body = models.StudyRequest(line=inline, time_limit=7, variants=[models.Variant(stations=count) for count in (1, 2)])
study = submit_study.sync(client=client, body=body, prefer="wait=50")
answers = [(job.result.value, job.request["time_limit"]) for job in study.jobs]
print([task.current_station for task in again.tasks], answers)
"""
TYPESCRIPT = """
import type { components, paths } from "./api";
type Body<Path extends "/v1/jobs" | "/v1/studies"> = paths[Path]["post"]["requestBody"]["content"]["application/json"];
export const job: Body<"/v1/jobs"> = { cycle_time: 45, line: { tasks: [{ id: "A", time: 18 }] } };
export const study: Body<"/v1/studies"> = { line_id: "1", variants: [{ demand: { units: 1, available_time: 9 } }] };
export const first = (job: components["schemas"]["Job"]) => job.result?.balance?.stations[0].tasks;
type Replies = paths["/v1/lines/import"]["post"]["responses"];
type Content = Replies[Exclude<keyof Replies, 201>]["content"];
type ValuesOf<Each> = Each extends unknown ? Each[keyof Each] : never;
export const cause = (error: ValuesOf<Content>): string => error.detail;
// @ts-expect-error
export const wrong: Body<"/v1/jobs"> = { takt: 45 };
"""


@pytest.fixture
def plant(plant_on):
    if not GENERATORS.exists():
        pytest.skip("the generators are not installed: make test")
    return plant_on("sqlite")


def run(program, *arguments, folder):
    done = subprocess.run([GENERATORS / program, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def test_a_python_client_imports_submits_waits_and_exports(plant, tmp_path):
    (tmp_path / "openapi.json").write_text(plant.client.get("/openapi.json").text)
    (tmp_path / "config.json").write_text(json.dumps({"post_hooks": []}))
    flags = ["--path", "openapi.json", "--meta", "none", "--output-path", "client", "--config", "config.json"]
    made = run("bin/openapi-python-client", "generate", *flags, folder=tmp_path)
    assert re.findall("WARNING.*|Unable.*", made.stdout + made.stderr) == []
    assert run("bin/python", "-c", PYTHON_CLIENT, plant.url, folder=tmp_path).stdout == "[1, 2, 2] [(9, 7), (5, 7)]\n"


def test_a_minimal_request_compiles_against_typescript_types(plant, tmp_path):
    if not (GENERATORS / "node_modules").exists():
        pytest.skip("Node.js is not installed: apt-get install npm")
    (tmp_path / "openapi.json").write_text(plant.client.get("/openapi.json").text)
    (tmp_path / "use.ts").write_text(TYPESCRIPT)
    run("node_modules/.bin/openapi-typescript", "openapi.json", "--output", "api.ts", folder=tmp_path)
    assert run("node_modules/.bin/tsc", "--strict", "--noEmit", "use.ts", folder=tmp_path).stdout == ""
