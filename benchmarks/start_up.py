"""What the workbench adds to FreeCAD's start, in processor time, in the real GUI."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RUNS = 9
# As root, FreeCAD 0.20 dies on its Start page.
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
MACRO = """import json, os, sys, time
import FreeCADGui
found = {"seconds": time.process_time(), "modules": sorted(sys.modules)}
found["workbenches"] = list(FreeCADGui.listWorkbenches())
with open(os.environ["START_UP"], "w") as file:
    json.dump(found, file)
os._exit(0)
"""


def start(folder: Path, *options: str) -> dict:
    settings, macro, result = folder / "user.cfg", folder / "started.py", folder / "result.json"
    settings.write_text(SETTINGS)
    macro.write_text(MACRO)
    own = {"HOME": str(folder), "START_UP": str(result), "PYTHONPYCACHEPREFIX": str(folder / "compiled")}
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"} | own
    command = ["xvfb-run", "-a", "freecad", "-u", str(settings), *options, str(macro)]
    subprocess.run(command, env=environment, cwd=folder, check=True, capture_output=True, timeout=120)
    return json.loads(result.read_text())


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        pairs = [(start(Path(name)), start(Path(name), "-M", str(ROOT))) for _ in range(RUNS + 1)][1:]
    bare, loaded = (min(pair[side]["seconds"] for pair in pairs) for side in range(2))
    without, with_us = pairs[0]
    if set(with_us["workbenches"]) == set(without["workbenches"]):
        raise SystemExit("The workbench did not load")
    heavy = sorted(
        {"numpy", "scipy", "shapely", "matplotlib", "ifcopenshell"} & {*with_us["modules"]} - {*without["modules"]}
    )
    print(
        f"FreeCAD's start, least of {RUNS}: {bare * 1e3:.0f} ms alone and {loaded * 1e3:.0f} ms with the workbench, "
        f"{(loaded - bare) * 1e3:+.0f} ms; heavy modules that it imports: {', '.join(heavy) or 'none'}"
    )


if __name__ == "__main__":
    main()
