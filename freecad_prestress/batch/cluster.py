"""Tasks on a Dask cluster."""

from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ..model import InputError
from .processes import DIED, Solved
from .tasks import Outcome, Task, given_up, one_thread, program, solve

PATIENCE = 30  # seconds, for the scheduler and for its first worker
LEAST_AHEAD = 16


def solve_on_cluster(tasks: Mapping[str, Task], address: str, with_json: bool) -> Solved:
    """Each task's key and outcome, as they finish."""
    with _connected(address) as client:
        from distributed import KilledWorker, as_completed

        def submit(key: str) -> Any:
            return client.submit(_solve_alike, tasks[key], with_json, program(), pure=False)

        ahead, waiting = max(4 * sum(client.nthreads().values()), LEAST_AHEAD), iter(tasks)
        running = {submit(key): key for key in islice(waiting, ahead)}
        finishing, suspects = as_completed(running, loop=client.loop), []
        for future in finishing:
            key = running.pop(future)
            try:
                yield key, future.result()
            except KilledWorker:
                suspects.append(key)
            for key in islice(waiting, 1):
                future = submit(key)
                running[future] = key
                finishing.add(future)
        # Dask blames every task that a dying worker held. Only a run on its own shows whether one is the cause.
        for key in suspects:
            try:
                yield key, submit(key).result()
            except KilledWorker:
                yield key, given_up(tasks[key], DIED)


def _solve_alike(task: Task, with_json: bool, expected: str) -> Outcome:
    if program() != expected:
        raise InputError(
            "a worker has another freecad-prestress, Python, numpy, scipy or shapely; install the same on all",
            "--scheduler",
        )
    with one_thread():
        return solve(task, with_json)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    place = f"--scheduler {address}"
    try:
        from distributed import Client
    except ImportError:
        raise InputError('it needs Dask; run: pip install "freecad-prestress[cluster]"', place) from None
    try:
        with Client(address, timeout=PATIENCE, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=PATIENCE)
            yield client
    except InputError:
        raise
    except (OSError, ValueError, CancelledError) as error:
        detail = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"the cluster cannot be used ({detail}); see that it runs and has workers", place) from None
