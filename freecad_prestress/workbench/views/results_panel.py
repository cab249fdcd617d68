"""The docked panel with the active document's elements, and the checks and diagrams of the selected one."""

import re
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...formats.colours import INCOMPLETE, Colour
from .. import checking, hooks, reading, state
from ..translation import tr
from ..tree import ELEMENTS, Object, element_of, elements, role
from . import look
from .diagrams import Diagrams
from .look_controls import LookControls
from .paint import status_colour
from .results_text import bullets, member_text

NAME = "PrestressResults"
_OBJECT = QtCore.Qt.UserRole
_WORST_FIRST = ("fail", "incomplete", "stale", "unchecked", "ok")


def show_results() -> None:
    panel = _panel()
    panel.dock.show()
    panel.dock.raise_()
    panel.refresh()


@cache
def _panel() -> "_Panel":
    return _Panel()


class _Row(QtGui.QTreeWidgetItem):
    def _key(self, column: int) -> Any:
        text = self.text(column)
        if column == 1:
            return _WORST_FIRST.index(text) if text in _WORST_FIRST else 0
        if column == 2:
            return float(text.strip("()+") or -1)
        return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", text.lower())]

    def __lt__(self, other: "_Row") -> bool:
        column = self.treeWidget().sortColumn()
        return self._key(column) < other._key(column)


class _Panel:
    def __init__(self) -> None:
        window = FreeCADGui.getMainWindow()
        self.dock = QtGui.QDockWidget(tr("Prestress results"), window)
        self.dock.setObjectName(NAME)
        self._list = QtGui.QTreeWidget()
        self._list.setHeaderLabels([tr("Element"), tr("Status"), tr("Utilisation"), tr("Governing check")])
        self._list.setToolTip(tr("Click an element to select it and mark where it governs, or a heading to sort"))
        self._list.setRootIsDecorated(False)
        self._list.header().setSortIndicator(1, QtCore.Qt.AscendingOrder)
        self._list.itemSelectionChanged.connect(self._describe)
        self._list.itemClicked.connect(self._select)
        self._details = QtGui.QTextBrowser()
        self._details.setOpenLinks(False)
        self._details.anchorClicked.connect(lambda link: self._mark(link.toString()))
        self._diagrams, self._controls, self._warnings = Diagrams(), LookControls(), QtGui.QLabel()
        self._warnings.setWordWrap(True)
        self._warnings.setTextFormat(QtCore.Qt.RichText)
        self._tabs = QtGui.QTabWidget()
        self._tabs.addTab(self._details, tr("Checks"))
        self._tabs.addTab(self._diagrams, tr("Diagrams"))
        self._tabs.currentChanged.connect(self._describe)
        splitter = QtGui.QSplitter(QtCore.Qt.Vertical)
        splitter.addWidget(self._list)
        splitter.addWidget(self._tabs)
        splitter.setSizes([250, 650])
        body = QtGui.QWidget()
        column = QtGui.QVBoxLayout(body)
        column.addWidget(self._controls)
        column.addWidget(splitter, 1)
        column.addWidget(self._warnings)
        self.dock.setWidget(body)
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, self.dock)
        window.resizeDocks([self.dock], [460], QtCore.Qt.Horizontal)
        # What the tabs show. They are left alone, and so stay scrolled, until it changes.
        self._described: Any = None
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
        member = element_of(FreeCAD.getDocument(document).getObject(name))
        if member is not None and self.dock.isVisible():
            self._choose(member.Name)

    def clearSelection(self, name: str) -> None:
        document = FreeCAD.ActiveDocument
        if document is not None and look.look_of(document).marked[0]:
            look.change(document, marked=("", ""))

    def refresh(self) -> None:
        if not self.dock.isVisible():
            return
        document, chosen = FreeCAD.ActiveDocument, self._chosen()
        scrolled = self._list.verticalScrollBar().value()
        self._controls.present(document)
        self._list.blockSignals(True)
        self._list.setSortingEnabled(False)
        self._list.clear()
        for member in elements(document) if document else []:
            self._add(member, status_colour(member), member.Status, member.Utilisation, member.GoverningCheck)
        for obj, reason in reading.strays(document) if document else []:
            self._add(obj, INCOMPLETE, "incomplete", "", reason)
        warnings = list(reading.warnings(document)) if document else []
        self._warnings.setText(bullets(warnings))
        self._warnings.setVisible(bool(warnings))
        self._list.setSortingEnabled(True)
        for column in range(3):
            self._list.resizeColumnToContents(column)
        self._list.setCurrentItem(self._list.topLevelItem(0))
        self._list.doItemsLayout()
        self._list.verticalScrollBar().setValue(scrolled)
        self._choose(chosen.Name if chosen else "")
        self._list.blockSignals(False)
        self._describe()

    def _add(self, obj: Object, colour: Colour, *cells: str) -> None:
        item = _Row(self._list, [obj.Label, *cells])
        item.setData(0, _OBJECT, obj.Name)
        swatch = QtGui.QPixmap(12, 12)
        swatch.fill(QtGui.QColor.fromRgbF(*colour))
        picture = QtGui.QIcon(swatch)
        # Qt would tint it blue in the selected row, and yellow would read as green.
        picture.addPixmap(swatch, QtGui.QIcon.Selected)
        item.setIcon(1, picture)

    def _choose(self, name: str) -> None:
        for row in range(self._list.topLevelItemCount()):
            if (item := self._list.topLevelItem(row)).data(0, _OBJECT) == name:
                self._list.setCurrentItem(item)

    def _chosen(self) -> Object | None:
        items, document = self._list.selectedItems(), FreeCAD.ActiveDocument
        return document.getObject(items[0].data(0, _OBJECT)) if items and document else None

    def _describe(self, *_: Any) -> None:
        obj = self._chosen()
        element = obj if role(obj) in ELEMENTS else None
        text = member_text(obj) if element else bullets([item.text(3) for item in self._list.selectedItems()])
        described = text, self._tabs.currentIndex(), element and id(checking.details(element))
        if described != self._described:
            self._described = described
            self._details.setHtml(text)
            self._diagrams.present(element if self._tabs.currentWidget() is self._diagrams else None)

    def _select(self, *_: Any) -> None:
        if obj := self._chosen():
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addSelection(obj)
            checks = state.outcome_of(obj).get("checks", {}) if role(obj) in ELEMENTS else {}
            coloured_by = look.look_of(obj.Document).check
            self._mark(
                coloured_by if coloured_by in checks else max(checks, key=lambda key: checks[key][1], default="")
            )

    def _mark(self, check: str) -> None:
        if obj := self._chosen():
            look.change(obj.Document, marked=(obj.Name, check))
