"""Runs long work on another thread, while the GUI shows its progress and offers to cancel it."""

import gc
import threading
import time
from collections.abc import Callable
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from ..progress import Cancelled, Report
from ..translation import tr

PATIENCE = 0.4  # s before the dialog shows
_TICK, _TIDYING = 0.05, 2.0  # s


class _Job(threading.Thread):
    """The collector is off while any runs: it could otherwise destroy a Qt object on the wrong thread."""

    _lock, _running = threading.Lock(), 0

    def __init__(self, work: Callable[[Report], Any]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.cancelled, self.step = False, (0, 0, "")
        self.outcome: Any = None
        self.error: BaseException | None = None
        self._count(1)

    @classmethod
    def _count(cls, change: int) -> None:
        with cls._lock:
            cls._running += change
            (gc.disable if cls._running else gc.enable)()

    def _report(self, done: int, total: int, text: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.step = done, total, text

    def run(self) -> None:
        try:
            self.outcome = self._work(self._report)
        except BaseException as error:
            self.error = error
        finally:
            self._count(-1)


def wait_for(heading: str, work: Callable[[Report], Any]) -> Any:
    """Returns what `work` does. After a cancel the thread runs on to its next report, and its outcome is dropped."""
    dialog = QtGui.QProgressDialog(heading, tr("Cancel"), 0, 0, FreeCADGui.getMainWindow())
    dialog.setObjectName("PrestressProgress")
    dialog.setWindowTitle(heading)
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.findChild(QtGui.QLabel).setTextFormat(QtCore.Qt.PlainText)
    dialog.reset()
    job = _Job(work)
    job.start()
    try:
        _watch(job, dialog, heading)
        job.cancelled = dialog.wasCanceled()
    finally:
        dialog.hide()
        dialog.deleteLater()
    if job.cancelled:
        raise Cancelled
    if job.error:
        raise job.error
    return job.outcome


def _watch(job: _Job, dialog: Any, heading: str) -> None:
    started = tidied = time.monotonic()
    while job.is_alive() and not dialog.wasCanceled():
        if dialog.isVisible():
            done, total, text = job.step
            dialog.setMaximum(total)
            dialog.setLabelText(f"{heading} {text}".strip() + "…")
            dialog.setValue(done)
        elif time.monotonic() - started >= PATIENCE:
            dialog.show()
        # Until the dialog shields the document, clicks and keys have to wait.
        events = QtCore.QEventLoop.AllEvents if dialog.isVisible() else QtCore.QEventLoop.ExcludeUserInputEvents
        QtGui.QApplication.processEvents(events)
        if time.monotonic() - tidied > _TIDYING:
            gc.collect()
            tidied = time.monotonic()
        job.join(_TICK)
