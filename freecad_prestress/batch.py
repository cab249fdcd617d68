"""Models from files to results, in one process or several. A failure in one element costs only that element."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from itertools import islice
from multiprocessing.context import BaseContext
from pathlib import Path
from typing import NamedTuple

from .checks import verify as engine
from .checks.faults import reason
from .checks.linking import Context, link
from .checks.results import ElementResult, Results
from .formats.files import model_kind
from .formats.ifc import read_ifc
from .formats.toml_file import Design, read_design, read_model
from .model import Element, InputError, Parameters, Project

# Fewer elements than this do not repay the start of a process.
ELEMENTS_PER_PROCESS = 8
MOST_PROCESSES = 61  # Windows allows no more


class _Task(NamedTuple):
    """Without parameters, the element is only measured."""

    element: Element
    parameters: Parameters | None = None
    context: Context = Context()


def check_models(models: Sequence[Path], design: Path | None = None, jobs: int | None = None) -> list[Results]:
    """All files are read before any is checked, so that bad input stops the run at once."""
    kinds = [model_kind(model) for model in models]
    if design and "ifc" not in kinds:
        raise InputError("it applies only to IFC models, and none is given; leave it out", "--design")
    rules = read_design(design) if design else None
    projects = [read_project(model, rules) for model in models]
    tasks = [task for project in projects for task in _linked(project)]
    solved = iter(_solve_all(tasks, jobs))
    names_differ = len({model.name for model in models}) == len(models)
    return [
        _results(project, tuple(islice(solved, len(project.elements))), model.name if names_differ else str(model))
        for model, project in zip(models, projects, strict=True)
    ]


def inspect_model(model: Path, jobs: int | None = None) -> Results:
    project = read_project(model, geometry_only=True)
    return _results(project, tuple(_solve_all([_Task(one) for one in project.elements], jobs)), model.name)


def read_project(model: Path, design: Design | None = None, *, geometry_only: bool = False) -> Project:
    match model_kind(model):
        case "toml":
            return read_model(model)
        case "ifc":
            return read_ifc(model, design, geometry_only=geometry_only)
    from .workbench.files import read_fcstd

    return read_fcstd(model)


def _results(project: Project, elements: tuple[ElementResult, ...], source: str) -> Results:
    # A file name that is not valid Unicode could not be written to any output.
    source = source.encode("utf-8", "replace").decode()
    return Results(settings=project.settings, elements=elements, source=source, warnings=project.warnings)


def _linked(project: Project) -> list[_Task]:
    """Each element with the loads that others put on it. If those cannot be found, none may pass."""
    return [_Task(element, project.settings.values, context) for element, context in link(project)]


def _solve(task: _Task) -> ElementResult:
    try:
        if task.parameters is None:
            return engine.inspect(task.element)
        return engine.verify(task.element, task.parameters, context=task.context)
    except Exception as error:
        return engine.abandoned(task.element, reason(error))


def _solve_all(tasks: list[_Task], jobs: int | None) -> list[ElementResult]:
    processes = min(jobs or min(os.cpu_count() or 1, len(tasks) // ELEMENTS_PER_PROCESS), len(tasks), MOST_PROCESSES)
    context = _process_context()
    if processes < 2 or context is None:
        return [_solve(task) for task in tasks]
    solved: dict[int, ElementResult] = {}
    waiting = dict(enumerate(tasks))
    while waiting:
        solved |= _pooled(waiting, processes, context)
        # A worker that dies takes the pool with it. Only a run on its own shows whether an element is the cause.
        if (first := next((number for number in waiting if number not in solved), None)) is not None:
            solved[first] = engine.abandoned(
                tasks[first].element, "the process that worked on it died, perhaps for lack of memory"
            )
            solved |= _pooled({first: tasks[first]}, 1, context)
        waiting = {number: task for number, task in waiting.items() if number not in solved}
    return [solved[number] for number in range(len(tasks))]


def _pooled(tasks: dict[int, _Task], processes: int, context: BaseContext) -> dict[int, ElementResult]:
    """The results of those tasks that were finished before any worker died."""
    # Ctrl-C is left to this process, or each worker would print a traceback.
    pool = ProcessPoolExecutor(processes, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    futures: dict[int, Future[ElementResult]] = {}
    solved = {}
    try:
        with suppress(BrokenProcessPool):
            for number, task in tasks.items():
                futures[number] = pool.submit(_solve, task)
        for number, future in futures.items():
            with suppress(BrokenProcessPool):
                solved[number] = future.result()
    finally:
        pool.shutdown(cancel_futures=True)
    return solved


def _process_context() -> BaseContext | None:
    """None where no worker can be started: inside FreeCAD, a spawned `sys.executable` would be another FreeCAD."""
    if sys.platform == "linux":
        return multiprocessing.get_context("fork")
    return multiprocessing.get_context("spawn") if Path(sys.executable).name.lower().startswith("python") else None
