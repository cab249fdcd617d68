"""The workbench in the real GUI. One FreeCAD runs all the scenes of a module, as it is slow to start."""

import json
import re
from pathlib import Path

import FreeCAD
import pytest

from freecad_prestress import __version__
from freecad_prestress.workbench.checking import check, colour_by_utilisation
from tests.workbench.drawn import ROOT, beam, box, child, solid_beam
from tests.workbench.gui_session import run_in_gui

SCENES = Path(__file__).with_name("gui_scenes.py")
VIEW_SCENES = SCENES.with_name("view_scenes.py")


def scenes_of(path):
    return re.findall(r"^def (scene_\w+)", path.read_text("utf-8"), re.MULTILINE)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder, doc = tmp_path_factory.mktemp("gui"), FreeCAD.newDocument()
    solid_beam(doc, box(doc))
    edited = beam(doc, name="Edited")
    check(doc)
    colour_by_utilisation(doc)
    child(edited, "load").Line = "13"
    doc.saveAs(str(folder / "headless.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    run_in_gui(SCENES, folder / "home", folder)
    return json.loads((folder / "outcomes.json").read_text())


@pytest.mark.parametrize("scene", scenes_of(SCENES))
def test_in_the_gui(outcomes, scene):
    if outcomes[scene]:
        pytest.fail(outcomes[scene], pytrace=False)


@pytest.fixture(scope="module")
def view_outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("views")
    run_in_gui(VIEW_SCENES, folder / "home", folder)
    return json.loads((folder / "outcomes.json").read_text())


@pytest.mark.parametrize("scene", scenes_of(VIEW_SCENES))
def test_the_views(view_outcomes, scene):
    if view_outcomes[scene]:
        pytest.fail(view_outcomes[scene], pytrace=False)


def test_freecad_accepts_the_package_metadata():
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = metadata.Content["workbench"]
    assert (metadata.Version, workbench.Classname) == (__version__, "PrestressWorkbench")
    assert metadata.supportsCurrentFreeCAD()
    assert [url["type"] for url in metadata.Urls] == ["repository"]
    assert metadata.Maintainer[0]["email"]
    assert all((ROOT / name).is_file() for name in (metadata.Icon, metadata.License[0]["file"]))
