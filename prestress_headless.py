"""The `prestress` command inside FreeCAD's console. Its arguments follow `--`, which keeps FreeCAD from reading them:

freecadcmd prestress_headless.py -- check model.FCStd --html report.html
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))

from freecad_prestress.cli import main

# FreeCAD imports a script under the name of its file, so `__name__` cannot tell a run from an import.
if any(Path(word).name == Path(__file__).name for word in sys.argv):
    start = next(number for number, word in enumerate(sys.argv) if Path(word).name == Path(__file__).name) + 1
    arguments = sys.argv[start:]
    if "--" in arguments:
        arguments.remove("--")
    # Only sys.exit sets FreeCAD's exit status, and it also stops FreeCAD from opening the arguments as files.
    sys.exit(main(arguments))
