"""A worker that dies at the worst moment must not hold up the run."""

import multiprocessing
import os
import signal
import sys
import threading

import pytest

from freecad_prestress.batch import mapper
from freecad_prestress.batch.workers import Answer, Workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits the planted fault")
MORE_THAN_A_PIPE_HOLDS = b"x" * 2**23


def die():
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize("fatal", range(0, 20, 4))
def test_a_death_while_large_items_are_waiting(fatal):
    own = os.getpid()

    def number(item):
        return die() if item[0] == fatal and os.getpid() != own else item[0]

    items = ((count, MORE_THAN_A_PIPE_HOLDS) for count in range(20))
    assert list(mapper(20, 2)(number, items)) == list(range(20))


def test_a_death_in_the_middle_of_an_answer():
    def answer(fatal):
        if fatal:
            threading.Timer(0.2, die).start()
        return MORE_THAN_A_PIPE_HOLDS

    others = set(multiprocessing.active_children())
    with Workers(answer, 1, multiprocessing.get_context("fork")) as workers:
        workers.give("first", True)
        (worker,) = set(multiprocessing.active_children()) - others
        worker.join()
        assert workers.take() == Answer("first", None, died=True)
        workers.give("second", False)
        assert workers.take() == Answer("second", MORE_THAN_A_PIPE_HOLDS)
    assert set(multiprocessing.active_children()) == others


def test_a_death_between_two_items():
    with Workers(lambda item: os.getpid(), 1, multiprocessing.get_context("fork")) as workers:
        workers.give("first", None)
        os.kill(workers.take().value, signal.SIGKILL)
        workers.give("second", MORE_THAN_A_PIPE_HOLDS)
        assert workers.take().died


def test_an_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(mapper(20, 2)(lambda item: 1 / (item - 9), range(20)))
