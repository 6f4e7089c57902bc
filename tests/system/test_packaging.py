"""Installed away from the checkout. The dependencies are borrowed from the tests' own environment."""

import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from app.api.examples import EXAMPLES
from tests.support.plant import running
from tests.support.servers import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.fixture
def source(tmp_path):
    for name in ("app", "balancing", "linebalance", "worker", "examples"):
        shutil.copytree(ROOT / name, tmp_path / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, tmp_path / "source")
    return tmp_path / "source"


def wheel(source):
    subprocess.run(
        [*PIP, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", source.parent, source], check=True
    )
    (file,) = source.parent.glob("*.whl")
    return file


def git_url(source):
    git = [
        "git",
        "-C",
        source,
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for words in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Test"]):
        subprocess.run([*git, *words], check=True)
    return f"git+{source.as_uri()}"


def test_an_install_from_git_serves_and_solves_and_a_wheel_has_the_same_files(source, tmp_path):
    with zipfile.ZipFile(wheel(source)) as archive:
        in_wheel = {name: archive.read(name) for name in archive.namelist() if ".dist-info/" not in name}
    assert {"app/web/index.html", "app/store/migrations/versions/0001_first_schema.py"} <= in_wheel.keys()

    venv = tmp_path / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))  # its own .pth files are not followed
    flags = ["--no-deps", "--no-build-isolation", "--ignore-installed"]
    subprocess.run([*PIP, "--python", venv / "bin" / "python", "install", *flags, git_url(source)], check=True)
    shutil.rmtree(source)
    installed_files = [file for file in packages.glob("*/**/*") if file.is_file() and file.suffix != ".pyc"]
    installed = {file.relative_to(packages).as_posix(): file.read_bytes() for file in installed_files}
    assert {name: content for name, content in installed.items() if ".dist-info/" not in name} == in_wheel

    location = subprocess.check_output(
        [venv / "bin" / "python", "-c", "import app; print(app.__file__)"], cwd=tmp_path, text=True
    )
    assert location.startswith(str(packages))
    with running("sqlite", tmp_path, program=venv / "bin" / "linebalance") as plant:
        balance = plant.ended(plant.submit(EXAMPLES["submit_job"].body))["result"]["balance"]
        for path in (
            "/",
            "/static/main.js",
            f"/v1/balances/{balance['id']}/export?format=html",
            "/static/examples/pump.json",
        ):
            assert (reply := plant.client.get(path)).is_success
    command = [venv / "bin" / "python", "-m", "linebalance", "solve", "-", "--cycle-time", "72"]
    assert b"min_stations = 5" in subprocess.check_output(command, input=reply.content, cwd=tmp_path)
