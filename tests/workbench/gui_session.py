"""Starts the real FreeCAD GUI on a virtual screen, as a new user who has a clone in the Mod folder."""

import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# As root, FreeCAD 0.20 dies on its Start page. Panels open on creation only where a scene asks for that.
USER_CFG = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General">
  <FCText Name="AutoloadModule">PartWorkbench</FCText><FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="View"><FCBool Name="UseAutoRotation" Value="0"/><FCBool Name="UseNavigationAnimations" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/></FCParamGroup>
  <FCParamGroup Name="Prestress"><FCBool Name="EditNewObjects" Value="0"/></FCParamGroup>
</FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
# The work starts once the event loop runs. FreeCAD would ask about unsaved documents on a normal exit.
MACRO = """
import faulthandler, os, runpy, sys, traceback
from PySide import QtCore

def work():
    status = 0
    faulthandler.dump_traceback_later(280, exit=True, file=sys.__stderr__)
    try:
        runpy.run_path({script!r})["in_freecad"](*{arguments!r})
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        status = 1
    sys.__stderr__.flush()
    os._exit(status)

QtCore.QTimer.singleShot(0, work)
"""


def run_in_gui(script, home, *arguments):
    """Calls the script's `in_freecad(*arguments)` inside FreeCAD, and raises if that fails."""
    addons = home / ".local" / "share" / "FreeCAD" / "Mod"
    addons.mkdir(parents=True)
    (addons / "freecad-prestress").symlink_to(ROOT)
    (home / "user.cfg").write_text(USER_CFG)
    (home / "drive.FCMacro").write_text(MACRO.format(script=str(script), arguments=tuple(map(str, arguments))))
    command = ["xvfb-run", "-a", "-s", "-screen 0 1680x1000x24", "freecad", "-u", "user.cfg", "drive.FCMacro"]
    # Where `make setup` put IfcOpenShell, FreeCAD does not look.
    command += ["-P", str(Path(find_spec("ifcopenshell").origin).parents[1])]
    environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
    done = subprocess.run(command, cwd=home, env=environment, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(f"FreeCAD stopped with status {done.returncode}:\n{done.stderr[-4000:]}")
