"""Runs a command as one undo step. If it fails, the document is as it was, and the user gets one message."""

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...checks.faults import reason
from . import actions


def run(text: str, action: str, arguments: tuple[Any, ...]) -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    document.openTransaction(text)
    try:
        getattr(actions, action)(document, *arguments)
    except Exception as error:
        document.abortTransaction()
        _tell(text, reason(error))
    else:
        document.commitTransaction()


def _tell(heading: str, message: str) -> None:
    FreeCAD.Console.PrintMessage(f"{heading}: {message}\n")
    box = QtGui.QMessageBox(
        QtGui.QMessageBox.Warning, heading, message, QtGui.QMessageBox.Ok, FreeCADGui.getMainWindow()
    )
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    # Not exec: a macro that runs the command goes on.
    box.open()
