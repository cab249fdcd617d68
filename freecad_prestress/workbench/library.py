"""What FreeCAD needs when it serves as a library, without its GUI."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import FreeCAD


def find_own_modules() -> None:
    """Debian's library does not find FreeCAD's Python modules.

    PartDesign objects could then not be read, and in 1.0 `Part.makeCompound` would crash the process.
    """
    shared = Path(FreeCAD.getResourceDir())
    if not Path(FreeCAD.getHomePath(), "Mod").is_dir():
        folders = [shared / "Ext", shared / "Mod", *sorted(shared.glob("Mod/*"))]
        sys.path += [str(folder) for folder in folders if str(folder) not in sys.path]


@contextmanager
def progress_hidden() -> Iterator[None]:
    """Without its GUI, FreeCAD prints progress from C++ to the standard output, where the summary table goes."""
    with ExitStack() as stack:
        if not FreeCAD.GuiUp and os.name == "posix":
            flush = ctypes.CDLL(None).fflush
            with suppress(OSError):
                sys.stdout.flush()
                flush(None)
                kept = os.dup(1)
                stack.callback(os.close, kept)
                stack.callback(os.dup2, kept, 1)
                stack.callback(flush, None)
                os.dup2(stack.enter_context(Path(os.devnull).open("wb")).fileno(), 1)
        yield
