"""The results panel's choice of what the 3D view shows."""

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ..translation import tr
from ..tree import Document, elements
from . import look
from .legend import check_titles


class LookControls(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._check = QtGui.QComboBox()
        self._check.setObjectName("check")
        self._check.setToolTip(tr("Only an element that passes every check gets a passing colour"))
        self._check.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self._check.activated.connect(self._picked)
        self._boxes: dict[str, Any] = {}
        grid, switches = QtGui.QGridLayout(self), QtGui.QHBoxLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(QtGui.QLabel(tr("Colour by")), 0, 0)
        grid.addWidget(self._check, 0, 1)
        grid.setColumnStretch(1, 1)
        grid.addLayout(switches, 1, 0, 1, 2)
        for name, caption, tip in (
            ("along", tr("Along the length"), tr("The utilisation from station to station")),
            ("loads", tr("Equivalent loads"), tr("What the tendons put on the concrete at transfer")),
            ("deflection", tr("Deflected shape"), tr("At end of life, or in the stage picked under Diagrams")),
        ):
            box = self._boxes[name] = QtGui.QCheckBox(caption)
            box.setObjectName(name)
            box.setToolTip(tip)
            box.clicked.connect(self._switched)
            switches.addWidget(box)

    def present(self, document: Document | None) -> None:
        self.setEnabled(document is not None)
        now, titles = (look.look_of(document), check_titles(document)) if document else (look.Look(), {})
        self._check.clear()
        self._check.addItem(tr("Highest utilisation"), "")
        for key, title in sorted(({now.check: now.check} | titles).items(), key=lambda pair: pair[1]):
            if key:
                self._check.addItem(title, key)
        self._check.setCurrentIndex(self._check.findData(now.check))
        for name, box in self._boxes.items():
            box.setChecked(getattr(now, name))

    def _picked(self, _: int) -> None:
        document, check = FreeCAD.ActiveDocument, self._check.currentData()
        look.change(document, check=check, along=self._boxes["along"].isChecked())
        if not all(obj.ColourByUtilisation for obj in elements(document)):
            FreeCADGui.runCommand("Prestress_Colour")

    def _switched(self, *_: Any) -> None:
        look.change(FreeCAD.ActiveDocument, **{name: box.isChecked() for name, box in self._boxes.items()})
