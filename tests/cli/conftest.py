import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from freecad_prestress.checks import verify as engine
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
def solved(monkeypatch):
    """The elements that this process has verified."""
    verify, elements = engine.verify, []

    def counted(element, *rest, **more):
        elements.append(element)
        return verify(element, *rest, **more)

    monkeypatch.setattr(engine, "verify", counted)
    return elements


@pytest.fixture
def beams(folder):
    """Saves a model with the passing beam for each name. Unless `alike`, their deflection limits are 500, 499, …"""

    def save(file, *names, alike=False):
        head, mark, member = EXAMPLE.read_text(encoding="utf-8").partition("[[member]]")
        members = "".join(
            mark + member.replace('"B1"', f'"{name}"\nfinishes_deflection_limit = {500 if alike else 500 - number}')
            for number, name in enumerate(names)
        )
        (folder / file).write_text(head + members, encoding="utf-8")

    return save
