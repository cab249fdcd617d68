"""The panels in the real GUI. One FreeCAD runs all the scenes of panel_scenes.py, as it is slow to start."""

import json
import re
from pathlib import Path

import pytest

from tests.workbench.gui_session import run_in_gui

SCENES = Path(__file__).with_name("panel_scenes.py")


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("panels")
    run_in_gui(SCENES, folder / "home", folder)
    return json.loads((folder / "outcomes.json").read_text())


@pytest.mark.parametrize("scene", re.findall(r"^def (scene_\w+)", SCENES.read_text("utf-8"), re.MULTILINE))
def test_in_the_gui(outcomes, scene):
    if outcomes[scene]:
        pytest.fail(outcomes[scene], pytrace=False)
