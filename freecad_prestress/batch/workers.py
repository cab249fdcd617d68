"""Worker processes of which any may die at any moment.

The standard library's pools share one pipe among their workers, and wait for ever if one dies with a message half
read or half written. Here each has its own, which ends with it. No pool from PyPI is to be had inside FreeCAD.
"""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, Self, cast

from .tasks import one_thread


class Answer(NamedTuple):
    key: Any
    value: Any
    died: bool = False


class Workers:
    """Each has one item at a time, so neither end of a pipe writes while the other does."""

    def __init__(self, function: Callable[[Any], Any], most: int, context: Any) -> None:
        self._function, self._most, self._context = function, most, context
        self._processes: dict[Connection, BaseProcess] = {}
        self._keys: dict[Connection, Hashable] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pipe in list(self._processes):
            self._end(pipe)

    @property
    def busy(self) -> bool:
        return bool(self._keys)

    @property
    def has_room(self) -> bool:
        return len(self._keys) < self._most

    def give(self, key: Hashable, item: object) -> None:
        pipe = next((pipe for pipe in self._processes if pipe not in self._keys), None) or self._start()
        self._keys[pipe] = key
        with suppress(OSError):  # `take` finds that it has died
            pipe.send(item)

    def take(self, patience: float | None = None) -> Answer:
        """Waits for one answer. What the function raised is raised here."""
        ready = wait(list(self._keys), patience)
        if not ready:
            raise TimeoutError
        pipe = cast(Connection, ready[0])
        key = self._keys.pop(pipe)
        try:
            value, error = pipe.recv()
        except (EOFError, OSError):
            self._end(pipe)
            return Answer(key, None, died=True)
        if error:
            raise error
        return Answer(key, value)

    def _start(self) -> Connection:
        ours, theirs = self._context.Pipe()
        # A copy of their end, here or in a later fork, would keep the pipe open after they died.
        with theirs:
            process = self._context.Process(target=_serve, args=(self._function, theirs), daemon=True)
            process.start()
        self._processes[ours] = process
        return cast(Connection, ours)

    def _end(self, pipe: Connection) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()


def _serve(function: Callable[[Any], Any], pipe: Connection) -> None:
    # Ctrl-C is left to the parent, or each worker would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The collector would touch, and so copy, every object that a fork shares with the parent.
    gc.freeze()
    one_thread()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(function, pipe.recv()))


def _attempt(function: Callable[[Any], Any], item: object) -> tuple[object, Exception | None]:
    try:
        return function(item), None
    except Exception as error:
        return None, error


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, and they would work on."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
