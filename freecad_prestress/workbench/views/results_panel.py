"""The docked panel that lists the active document's members, and every check of the one that is selected."""

from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...formats.colours import INCOMPLETE, Colour
from .. import hooks, reading
from ..tree import Object, member_of, members, role
from .paint import status_colour
from .results_text import bullets, legend_text, member_text

NAME = "PrestressResults"
_OBJECT = QtCore.Qt.UserRole


def show_results() -> None:
    panel = _panel()
    panel.dock.show()
    panel.dock.raise_()
    panel.refresh()


@cache
def _panel() -> "_Panel":
    return _Panel()


class _Panel:
    def __init__(self) -> None:
        window = FreeCADGui.getMainWindow()
        self.dock = QtGui.QDockWidget("Prestress results", window)
        self.dock.setObjectName(NAME)
        self._list = QtGui.QTreeWidget()
        self._list.setHeaderLabels(["Element", "Status", "Utilisation", "Governing check"])
        self._list.setRootIsDecorated(False)
        self._list.itemSelectionChanged.connect(self._describe)
        self._list.itemClicked.connect(self._select)
        self._details = QtGui.QTextBrowser()
        self._warnings, key = QtGui.QLabel(), QtGui.QLabel(legend_text())
        splitter = QtGui.QSplitter(QtCore.Qt.Vertical)
        splitter.addWidget(self._list)
        splitter.addWidget(self._details)
        splitter.setSizes([250, 650])
        body = QtGui.QWidget()
        column = QtGui.QVBoxLayout(body)
        column.addWidget(splitter, 1)
        for label in (self._warnings, key):
            label.setWordWrap(True)
            label.setTextFormat(QtCore.Qt.RichText)
            column.addWidget(label)
        self.dock.setWidget(body)
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, self.dock)
        window.resizeDocks([self.dock], [460], QtCore.Qt.Horizontal)
        # One edit changes many properties, and the panel is filled once after them all.
        self._timer = QtCore.QTimer(self.dock)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.refresh)
        self.dock.visibilityChanged.connect(self._schedule)
        hooks.results_changed.append(self._schedule)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Selection.addObserver(self)

    def _schedule(self, _: Any) -> None:
        self._timer.start(0)

    slotActivateDocument = slotDeletedDocument = slotRecomputedDocument = _schedule

    def addSelection(self, document: str, name: str, *_: Any) -> None:
        member = member_of(FreeCAD.getDocument(document).getObject(name))
        if member is not None and self.dock.isVisible():
            self._choose(member.Name)

    def refresh(self) -> None:
        if not self.dock.isVisible():
            return
        document, chosen = FreeCAD.ActiveDocument, self._chosen()
        self._list.clear()
        for member in members(document) if document else []:
            self._add(member, status_colour(member), member.Status, member.Utilisation, member.GoverningCheck)
        for obj, reason in reading.strays(document) if document else []:
            self._add(obj, INCOMPLETE, "incomplete", "", reason)
        warnings = list(reading.warnings(document)) if document else []
        self._warnings.setText(bullets(warnings))
        self._warnings.setVisible(bool(warnings))
        for column in range(3):
            self._list.resizeColumnToContents(column)
        self._list.setCurrentItem(self._list.topLevelItem(0))
        self._choose(chosen.Name if chosen else "")
        self._describe()

    def _add(self, obj: Object, colour: Colour, *cells: str) -> None:
        item = QtGui.QTreeWidgetItem(self._list, [obj.Label, *cells])
        item.setData(0, _OBJECT, obj.Name)
        swatch = QtGui.QPixmap(12, 12)
        swatch.fill(QtGui.QColor.fromRgbF(*colour))
        item.setIcon(1, QtGui.QIcon(swatch))

    def _choose(self, name: str) -> None:
        for row in range(self._list.topLevelItemCount()):
            if (item := self._list.topLevelItem(row)).data(0, _OBJECT) == name:
                self._list.setCurrentItem(item)

    def _chosen(self) -> Object | None:
        items, document = self._list.selectedItems(), FreeCAD.ActiveDocument
        return document.getObject(items[0].data(0, _OBJECT)) if items and document else None

    def _describe(self) -> None:
        obj = self._chosen()
        if role(obj) == "member":
            self._details.setHtml(member_text(obj))
        else:
            self._details.setHtml(bullets([item.text(3) for item in self._list.selectedItems()]))

    def _select(self, *_: Any) -> None:
        if obj := self._chosen():
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addSelection(obj)
