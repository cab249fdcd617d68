"""What pip installs works outside the checkout, in a Python that has no FreeCAD. These tests use the package index."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = "freecad_prestress"
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "GIT_", "PRESTRESS"))}
ENVIRONMENT["PRESTRESS_CACHE"] = "off"
NO_FREECAD = ENVIRONMENT | {"PATH": ""}


def call(*command, cwd, status=0, env=ENVIRONMENT):
    # The limit is for pip, which can search for minutes when versions conflict.
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8", timeout=420)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files that a build reads, as they are now, committed in a repository of their own."""
    folder = tmp_path_factory.mktemp("repository")
    shutil.copytree(ROOT / PACKAGE, folder / PACKAGE, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    settings = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], [*settings, "commit", "--message", "Snapshot"]):
        call("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", repository, cwd=folder)
    (built,) = folder.glob("*.whl")
    return built


@pytest.fixture(scope="module")
def environment(wheel, tmp_path_factory):
    """The newest of every dependency, so this is also the run on numpy 2 and shapely 2."""
    folder = tmp_path_factory.mktemp("environment")
    call(sys.executable, "-m", "venv", "--without-pip", folder, cwd=folder)
    install(folder, wheel)
    yield folder
    shutil.rmtree(folder)


def install(environment, *what):
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin" / "python"]
    call(*pip, "install", "--no-compile", *what, cwd=environment)


def assert_works(environment, folder):
    shutil.copy(ROOT / "examples" / "two_span_beam.toml", folder / "beam.toml")
    prestress = environment / "bin" / "prestress"
    done = call(prestress, "check", "beam.toml", "--html", "out.html", "--ifc", "out.ifc", cwd=folder, env=NO_FREECAD)
    assert (done.stdout.splitlines()[-1], done.stderr) == ("1 element: 1 ok", "")
    assert "size: A4" in (folder / "out.html").read_text(encoding="utf-8")
    call(environment / "bin" / "python", "-m", PACKAGE, "check", "out.ifc", "--json", "out.json", cwd=folder)
    assert json.loads((folder / "out.json").read_bytes())["elements"][0]["status"] == "ok"


def test_the_wheel_holds_the_whole_package_and_no_other(wheel, repository):
    files = {path.relative_to(repository).as_posix() for path in (repository / PACKAGE).rglob("*") if path.is_file()}
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == files


def test_the_wheel_gives_a_working_command(environment, tmp_path):
    assert_works(environment, tmp_path)


def test_only_a_freecad_file_needs_freecad(environment, tmp_path):
    with zipfile.ZipFile(tmp_path / "model.FCStd", "w") as archive:
        archive.writestr("Document.xml", "<Document/>")
    (said,) = call(
        environment / "bin" / "prestress", "check", "model.FCStd", cwd=tmp_path, status=2, env=NO_FREECAD
    ).stderr.splitlines()
    assert "needs FreeCAD" in said
    assert "freecadcmd" in said


def test_an_install_from_git_gives_a_working_command(environment, repository, tmp_path):
    install(environment, "--force-reinstall", "--no-deps", f"git+{repository.as_uri()}")
    (origin,) = environment.glob("lib/*/site-packages/freecad_prestress-*/direct_url.json")
    assert json.loads(origin.read_bytes())["vcs_info"]["vcs"] == "git"
    assert_works(environment, tmp_path)
