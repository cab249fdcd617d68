"""Asking for a file, and showing that work is going on."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtGui

from ...model import InputError
from ..tree import Document


def file_to_read(heading: str, kind: str, *suffixes: str) -> Path | None:
    pattern = f"{kind} ({' '.join('*' + suffix for suffix in suffixes)})"
    name, _ = QtGui.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), heading, "", pattern)
    return Path(name) if name else None


def file_to_write(document: Document, heading: str, kind: str, suffix: str, start: Path | None = None) -> Path | None:
    proposal = start or (Path(document.FileName).with_suffix(suffix) if document.FileName else document.Label + suffix)
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), heading, str(proposal), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    # Added by the dialog, so that it asks before the file of that full name is replaced.
    dialog.setDefaultSuffix(suffix[1:])
    path = Path(dialog.selectedFiles()[0]) if dialog.exec_() else None
    dialog.deleteLater()
    if path and path.suffix.lower() != suffix:
        raise InputError(f"this is not the name of an {kind}; end it with {suffix}", str(path))
    return path


@contextmanager
def busy() -> Iterator[None]:
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()
