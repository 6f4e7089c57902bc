"""What the OpenAPI document and the manual tell a user to type is run as it stands."""

import json
import os
import re
import subprocess

import pytest

from app.api.examples import EXAMPLES
from app.settings import Settings
from balancing import ReadOptions
from balancing.planning.registry import METHODS
from tests.support.lines import IMAT
from tests.support.plant import running
from tests.support.servers import BIN, ROOT, installed, until


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    with running("sqlite", tmp_path_factory.mktemp("plant")) as plant:
        yield plant


def shell(script, plant, folder, **variables):
    script = 'curl() { command curl --silent --show-error --fail-with-body --noproxy "*" "$@"; }\n' + script
    environment = os.environ | {"URL": plant.url, "PATH": f"{BIN}:{os.environ['PATH']}"} | variables
    command = ["bash", "-euo", "pipefail", "-c", script.replace("http://127.0.0.1:8000", plant.url)]
    return subprocess.check_output(command, env=environment, cwd=folder, text=True)


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_every_route_has_an_example_that_works(plant, tmp_path):
    job = plant.ended(plant.submit({"line": IMAT, "stations": 4}))
    balance = job["result"]["balance"]["id"]
    ids = {"JOB": job["id"], "LINE": job["line_id"], "BALANCE": balance, "OTHER_BALANCE": balance}
    ids["STUDY"] = plant.client.post("/v1/studies", json={"line": IMAT, "variants": [{"stations": 4}]}).json()["id"]
    paths = plant.client.get("/openapi.json").json()["paths"]
    shown = {one["operationId"]: one["description"] for item in paths.values() for one in item.values()}
    assert shown.keys() == EXAMPLES.keys()
    for name in EXAMPLES:  # in this order the deletions come last
        shell(blocks(shown[name], "sh")[0], plant, tmp_path, **ids)


def test_the_curl_lines_of_the_greeting_and_the_readme_give_a_balance(plant, tmp_path):
    greeting = until(lambda: re.search("curl .*", plant.api.log.read_text()))[0]
    (readme,) = (block for block in blocks((ROOT / "README.md").read_text(), "sh") if block.startswith("curl"))
    for line in (greeting, readme):
        assert json.loads(shell(line, plant, tmp_path))["result"]["outcome"] == "optimal"


def test_the_takt_change_guide_prints_what_it_says(plant, tmp_path):
    installed("jq", "jq")
    guide = (ROOT / "docs" / "takt-change.md").read_text()
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    assert shell("\n".join(blocks(guide, "sh")), plant, tmp_path) == "".join(blocks(guide, "text"))
    assert (tmp_path / "report.html").read_text().count("<section>") == 8


def test_the_integrators_guide_prints_what_it_says(plant, tmp_path):
    installed("jq", "jq")
    guide = (ROOT / "docs" / "integrating.md").read_text()
    assert shell("\n".join(blocks(guide, "sh")), plant, tmp_path) == "".join(blocks(guide, "text"))


def test_the_manual_names_every_setting_and_option():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    names = [name.upper() for name in Settings.model_fields] + list(ReadOptions.model_fields)
    names += [name for method in METHODS.values() for name in (method.name, *method.options.model_fields)]
    assert [name for name in names if f"`{name}`" not in manual] == []
