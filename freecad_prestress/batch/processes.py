"""Tasks in worker processes on this machine."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from itertools import chain
from multiprocessing.context import BaseContext
from pathlib import Path
from typing import Any

from ..formats.report import Mapper
from ..model import Raft
from .tasks import Outcome, Task, given_up, one_thread, program, solve

# Fewer members than this do not repay the start of a process. One raft does.
MEMBERS_PER_PROCESS = 8
AHEAD = 3  # tasks handed out for each process: few, so that results do not pile up in memory
MOST_PROCESSES = 61  # Windows allows no more
# Elsewhere a fork is unsafe or unknown.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
DIED = "the process that worked on it died, perhaps for lack of memory"

Solved = Generator[tuple[str, Outcome], None, None]


def solve_here(tasks: Mapping[str, Task], jobs: int | None, with_json: bool) -> Solved:
    """Each task's key and outcome, as they finish."""
    work = sum(MEMBERS_PER_PROCESS if isinstance(task.element, Raft) else 1 for task in tasks.values())
    processes = min(jobs or min(_cores(), work // MEMBERS_PER_PROCESS), len(tasks), MOST_PROCESSES)
    context = _process_context() if processes > 1 else None
    with one_thread():
        if context is None:
            yield from ((key, solve(task, with_json)) for key, task in tasks.items())
            return
        waiting = deque(tasks.items())
        while waiting:
            suspects: dict[str, Task] = {}
            yield from _pooled(waiting, suspects, processes, context, with_json)
            # A worker that dies takes the pool with it. Only a run on its own shows whether a task is the cause.
            guilty: dict[str, Task] = {}
            for suspect in suspects.items():
                yield from _pooled(deque([suspect]), guilty, 1, context, with_json)
            yield from ((key, given_up(task, DIED)) for key, task in guilty.items())


def mapper(count: int, jobs: int | None) -> Mapper:
    """Like `map`, for work on `count` elements: in several processes if they repay their start."""
    processes = min(jobs or _cores(), count // MEMBERS_PER_PROCESS, MOST_PROCESSES)

    def mapped(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        waiting = iter(items)
        ahead: deque[Any] = deque()
        if processes > 1 and (context := _process_context()):
            futures: deque[Future[Any]] = deque()
            with suppress(BrokenProcessPool), _pool(processes, context) as pool:
                for item in waiting:
                    ahead.append(item)
                    futures.append(pool.submit(function, item))
                    if len(futures) > AHEAD * processes:
                        yield futures.popleft().result()
                        ahead.popleft()
                for future in futures:
                    yield future.result()
                    ahead.popleft()
        # All of them without a pool, or what is left after a worker died.
        yield from map(function, chain(ahead, waiting))

    return mapped


def _pooled(
    waiting: deque[tuple[str, Task]], lost: dict[str, Task], processes: int, context: BaseContext, with_json: bool
) -> Solved:
    """Takes from `waiting` until it is empty or a worker dies. What was then under way goes to `lost`."""
    running: dict[Future[Outcome], str] = {}
    with _pool(processes, context) as pool:
        try:
            while waiting or running:
                while waiting and len(running) < AHEAD * processes:
                    key, task = waiting.popleft()
                    lost[key] = task
                    running[pool.submit(solve, task, with_json)] = key
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    key, outcome = running.pop(future), future.result()
                    del lost[key]
                    yield key, outcome
        except BrokenProcessPool:
            return


@contextmanager
def _pool(processes: int, context: BaseContext) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(processes, context, _start_worker)
    try:
        yield pool
    except BaseException:
        # After Ctrl-C, the pool would wait for every task that it has handed out.
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    # Ctrl-C is left to the parent, or each worker would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The collector would touch, and so copy, every object that a fork shares with the parent.
    gc.freeze()
    one_thread()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, and they would wait for tasks for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _process_context() -> BaseContext | None:
    """None where no worker can be started."""
    context = multiprocessing.get_context(START_METHOD)
    if START_METHOD == "fork":
        return context
    # Inside FreeCAD, `sys.executable` is FreeCAD. Its installers put a Python beside it.
    own = Path(sys.executable)
    if not own.name.lower().startswith("python"):
        names = ("python.exe", "python{}.{}".format(*sys.version_info), "python")
        python = next((own.with_name(name) for name in names if own.with_name(name).is_file()), None)
        if python is None:
            return None
        context.set_executable(str(python))
    try:
        with _pool(1, context) as pool:
            return context if pool.submit(program).result(timeout=120) == program() else None
    except (BrokenProcessPool, OSError):
        return None
