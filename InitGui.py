"""FreeCAD runs this as its GUI starts. In 0.20 it has no `__file__`, so the work is done in the package."""

import freecad_prestress.workbench.gui

freecad_prestress.workbench.gui.register()
