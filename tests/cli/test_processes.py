"""The command as its own process, and inside FreeCAD's headless console."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "freecad_prestress", "check"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


def test_a_console_that_knows_only_ascii(beams):
    beams("träger.toml", "Träger σ")
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "träger.toml", "--json", "ü.json"], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"Tr?ger ?" in done.stdout
    assert json.loads(Path("ü.json").read_bytes())["elements"][0]["name"] == "Träger σ"


def test_a_closed_pipe_keeps_the_status(folder):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "beam.toml"], env=ENVIRONMENT, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["two.toml", "--jobs", "2"], 0, "2 elements: 2 ok"),
        (["gone.toml"], 2, "prestress: gone.toml: it cannot be read"),
    ],
)
def test_inside_freecadcmd(arguments, status, said, beams, folder):
    beams("two.toml", "Träger", "B")
    call = f"import sys; from freecad_prestress.cli import main; sys.exit(main({['check', *arguments]}))"
    done = subprocess.run(
        ["freecadcmd", "-P", ROOT, "-c", call],
        env=os.environ | {"HOME": str(folder)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert done.returncode == status
    assert (done.stdout + done.stderr).count(said) == 1


def test_jobs_inside_freecadcmd_are_other_processes(beams, folder):
    beams("two.toml", "A", "B")
    Path("script.py").write_text(
        "import os, sys\n"
        "from freecad_prestress.checks import verify as engine\n"
        "from freecad_prestress.cli import main\n"
        "engine.verify = lambda one, *rest, own=os.getpid(), **more: engine.abandoned(one, str(os.getpid() == own))\n"
        "sys.exit(main('check two.toml --jobs 2 --json out.json'.split()))\n"
    )
    environment = os.environ | {"HOME": str(folder)}
    subprocess.run(["freecadcmd", "-P", ROOT, "script.py"], env=environment, stdin=subprocess.DEVNULL, timeout=300)
    assert [one["messages"] for one in json.loads(Path("out.json").read_bytes())["elements"]] == [["False"]] * 2
