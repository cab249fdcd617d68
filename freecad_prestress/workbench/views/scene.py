"""Keeps the colours, overlays and legend of the 3D view in step with the results. None of a stale one stays."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from ...formats.figures import figure
from .. import checking, colouring, hooks, preferences, state
from ..translation import tr
from ..tree import Document, Object, elements
from . import look, overlays
from .legend import show_legend
from .paint import paint

# By the name of its node: what an overlay shows, to tell when it must be made anew, and what makes it.
_Wanted = dict[str, tuple[Any, Callable[[], Any]]]


@cache
def install() -> "_Scene":
    return _Scene()


class _Scene:
    def __init__(self) -> None:
        window = FreeCADGui.getMainWindow()
        self._waiting: set[str] = set()
        # One edit changes many properties, and the view is redrawn once after them all.
        self._timer = QtCore.QTimer(window)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._redraw)
        self._area = window.findChild(QtGui.QMdiArea)
        self._area.subWindowActivated.connect(lambda _: self.schedule(FreeCAD.ActiveDocument))
        hooks.results_changed.append(self.schedule)
        FreeCAD.addDocumentObserver(self)

    def schedule(self, document: Document | None) -> None:
        if document is not None:
            self._waiting.add(document.Name)
            self._timer.start(0)

    slotActivateDocument = schedule

    def slotDeletedDocument(self, document: Document) -> None:
        look.forget(document)

    def _redraw(self) -> None:
        names, self._waiting = self._waiting, set()
        for document in (one for name, one in FreeCAD.listDocuments().items() if name in names):
            if document.Restoring:
                self._waiting.add(document.Name)
                self._timer.start(100)
                continue
            notes = _redraw(document)
            if document == FreeCAD.ActiveDocument:
                show_legend(document, notes)


def _redraw(document: Document) -> list[str]:
    """Returns what the legend should add."""
    now, found = look.look_of(document), elements(document)
    results = {obj.Name: one for obj in found if obj.Visibility and (one := checking.details(obj)) and one.diagrams}
    scale = 0.0
    if now.deflection and results:
        largest = max(np.abs(overlays.deflection_of(one, now.stage)[1].values).max() for one in results.values())
        drawn = preferences.get("DeflectionSize") / 100 * max(one.length or 0 for one in results.values())
        scale = float(f"{drawn / max(largest, 0.1):.1e}")
    plain = 0
    for obj in found:
        wanted: _Wanted = {}
        result = results.get(obj.Name)
        if now.along and obj.ColourByUtilisation:
            if result and (colours := colouring.bands(result, now.check)):
                wanted["PrestressAlong"] = now.check, partial(overlays.sleeve, result, colours)
            plain += not wanted and now.check in state.outcome_of(obj).get("checks", {})
        if result and now.loads and result.tendons:
            wanted["PrestressLoads"] = None, partial(overlays.equivalent_loads, result)
        if result and scale:
            wanted["PrestressDeflection"] = (
                (now.stage, scale),
                partial(overlays.deflected_shape, result, now.stage, scale),
            )
        if now.marked[0] == obj.Name and obj.Visibility and not obj.Shape.isNull() and obj.Shape.Faces:
            for check in (one for one in state.results_of(obj).get("checks", []) if one["id"] == now.marked[1]):
                wanted["PrestressMark"] = now.marked, partial(overlays.mark, obj, check)
        if hasattr(obj.ViewObject.Proxy, "overlays"):
            paint(obj)
            _show(obj, wanted)
    notes = [tr("Elements in one colour show their highest value")] if plain else []
    notes += [tr("Arrows: the tendons' loads on the concrete, at transfer")] if now.loads and results else []
    return notes + ([tr("Deflections × {scale}, under the lasting loads").format(scale=figure(scale))] if scale else [])


def _show(obj: Object, wanted: _Wanted) -> None:
    view, shown = obj.ViewObject, obj.ViewObject.Proxy
    for name, (key, node) in list(shown.overlays.items()):
        if name not in wanted or key != (obj.Outcome, wanted[name][0]):
            view.RootNode.removeChild(node)
            del shown.overlays[name]
    for name, (key, make) in wanted.items():
        if name not in shown.overlays:
            shown.overlays[name] = (obj.Outcome, key), make()
            view.RootNode.addChild(shown.overlays[name][1])
