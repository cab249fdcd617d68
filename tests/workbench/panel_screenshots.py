"""Remakes the pictures of docs/editing.md and docs/tutorials: python -m tests.workbench.panel_screenshots [FOLDER]"""

import runpy
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

ROOT = Path(__file__).resolve().parents[2]


def in_freecad(folder, scratch):
    import FreeCAD
    import FreeCADGui
    from PySide import QtCore, QtGui

    user = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("panel_user.py"))))
    window, panels = user.window(), []

    def rest():
        for _ in range(8):
            user.settle()
            time.sleep(0.05)

    def screen(name):
        FreeCADGui.Selection.clearSelection()
        rest()
        for dock in window.findChildren(QtGui.QDockWidget):
            if dock.objectName() in ("Report view", "Python console", "Selection view"):
                dock.hide()
        rest()
        FreeCADGui.ActiveDocument.ActiveView.fitAll()
        QtGui.QCursor.setPos(QtCore.QPoint(0, 0))
        rest()
        assert QtGui.QApplication.primaryScreen().grabWindow(window.winId()).save(f"{folder}/{name}.png")

    def keep(button="Ok"):
        rest()
        panels.append(user.panel().grab())
        user.leave(button)

    def side_by_side(name):
        sheet = QtGui.QPixmap(sum(one.width() + 12 for one in panels) - 12, max(one.height() for one in panels))
        sheet.fill(window.palette().window().color())
        painter, left = QtGui.QPainter(sheet), 0
        while panels:
            painter.drawPixmap(left, 0, panels[0])
            left += panels.pop(0).width() + 12
        painter.end()
        assert sheet.save(f"{folder}/{name}.png")

    look = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    look.SetUnsigned("BackgroundColor2", 0xDDE4EEFF)
    look.SetUnsigned("BackgroundColor3", 0xFFFFFFFF)
    FreeCAD.Console.PrintMessage("\n")  # In place of any start-up warning in the status bar.
    user.start()
    FreeCAD.newDocument()
    doc = user.two_span_beam(Path(scratch, "beam.ifc"), screen)
    user.command("Check")
    screen("checked")
    window.findChild(QtGui.QDockWidget, "PrestressResults").hide()
    user.open_from_tree(doc.Tendon)
    rest()
    low = user.chart("elevation", user.editor()).picture.marks[1]
    user.drag((low.x, low.y), (low.x, 50))
    screen("tendon-editor")
    user.leave("Cancel")
    for obj in (doc.Load001, doc.Support002, doc.Stirrups):
        user.open_from_tree(obj)
        keep("Cancel")
    user.command("Stages")
    keep("Cancel")
    side_by_side("panels")

    FreeCAD.newDocument()
    user.command("IBeam")
    user.give("permanent", "8")
    user.give("imposed", "6")
    user.leave()
    user.command("Pattern")
    user.until(lambda: user.find("verdict"))
    keep()
    user.command("Magnel")
    user.until(lambda: user.find("zone"))
    keep("Close")
    user.command("LoadSpan")
    user.press("run")
    user.until(lambda: user.find("table"))
    keep("Close")
    side_by_side("design")

    user.open_from_tree(FreeCAD.ActiveDocument.Tendon)
    user.give("stress", "1900")
    keep("Cancel")
    doc = FreeCAD.newDocument()
    plane = doc.addObject("Part::Plane", "Plane")
    plane.Length, plane.Width = 6000, 7200
    doc.recompute()
    FreeCADGui.Selection.addSelection(plane)
    user.command("Floor")
    user.press("group Loads")
    keep("Cancel")
    user.command("Raft")
    keep("Cancel")
    side_by_side("precast-panels")
    tutorials = runpy.run_path(str(Path(__file__).with_name("panel_tutorials.py")))
    tutorials["picture_of_ifc"](Path(scratch, "build", "checked.ifc"), Path(folder, "planks.png"))


if __name__ == "__main__":
    from tests.workbench.gui_session import run_in_gui
    from tests.workbench.panel_tutorials import picture_of_page, run_tutorial

    with tempfile.TemporaryDirectory() as home:
        target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "tutorials" / "images"
        target.mkdir(parents=True, exist_ok=True)
        for tutorial in ("bim-coordinator.md", "batches.md"):
            run_tutorial(tutorial, Path(home))
        picture_of_page(Path(home, "build", "site.html"), target.resolve() / "report.png")
        run_in_gui(Path(__file__).resolve(), Path(home), target.resolve(), home)
