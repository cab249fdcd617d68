import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from freecad_prestress.cli import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "two_span_beam.toml"


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with a beam that passes in beam.toml."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLE, tmp_path / "beam.toml")
    return tmp_path


@pytest.fixture
def prestress(folder, capfd):
    def call(line):
        status = main(line.split())
        return Ran(status, *capfd.readouterr())

    return call


@pytest.fixture
def beams(folder):
    """Saves a model with one copy of the passing beam for each name."""

    def save(file, *names):
        head, mark, member = EXAMPLE.read_text(encoding="utf-8").partition("[[member]]")
        members = "".join(mark + member.replace('"B1"', f'"{name}"') for name in names)
        (folder / file).write_text(head + members, encoding="utf-8")

    return save
