"""--scheduler, on a cluster that the test starts on the loopback interface."""

import json
import logging
import socket
import sys
from pathlib import Path

import dask
import pytest
from distributed import LocalCluster

# Each worker runs this as it starts. The member with the limit 499 kills one worker, and that with 490 every one.
FAULTS = """
import os, pathlib, signal
from freecad_prestress.checks import verify as engine

def faulty(element, parameters, verify=engine.verify, **more):
    killed = pathlib.Path({marker!r})
    if element.finishes_deflection_limit == 490 or (element.finishes_deflection_limit == 499 and not killed.exists()):
        killed.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return verify(element, parameters, **more)

engine.verify = faulty
"""


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("cluster")


@pytest.fixture(scope="module")
def address(scratch):
    settings = {"distributed.scheduler.allowed-failures": 1, "temporary-directory": str(scratch)}
    with (
        dask.config.set(settings),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            preload=[FAULTS.format(marker=str(scratch / "killed"))],
        ) as cluster,
    ):
        yield cluster.scheduler_address


def test_results_are_the_same_though_a_worker_is_killed(address, scratch, prestress, beams, solved, monkeypatch):
    monkeypatch.setattr("freecad_prestress.batch.cluster.LEAST_AHEAD", 1)
    beams("many.toml", *"ABCDEFGHIJ")
    there = prestress(f"check many.toml --scheduler {address} --json 1.json --html 1.html")
    assert (solved, (scratch / "killed").exists()) == ([], True)
    here = prestress("check many.toml --jobs 1 --json 2.json --html 2.html")
    assert (there.status, there.out) == (0, here.out)
    for suffix in ("json", "html"):
        assert Path(f"1.{suffix}").read_bytes() == Path(f"2.{suffix}").read_bytes()


def test_an_element_that_kills_every_worker_costs_only_itself(address, prestress, beams):
    beams("three.toml", "A", "Bad", "C")
    Path("three.toml").write_bytes(Path("three.toml").read_bytes().replace(b"= 499", b"= 490"))
    assert prestress(f"check three.toml --scheduler {address} --json out.json").status == 3
    elements = json.loads(Path("out.json").read_bytes())["elements"]
    assert [one["status"] for one in elements] == ["ok", "incomplete", "ok"]
    assert "died" in elements[1]["messages"][0]


def test_a_worker_with_another_program_is_refused(address, prestress, monkeypatch):
    monkeypatch.setattr("freecad_prestress.batch.cluster.program", lambda: "another")
    ran = prestress(f"check beam.toml --scheduler {address}")
    assert (ran.status, ran.out) == (2, "")
    assert "install the same on all" in ran.err


def test_a_scheduler_that_does_not_answer(prestress, monkeypatch):
    monkeypatch.setattr("freecad_prestress.batch.cluster.PATIENCE", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = prestress(f"check beam.toml --scheduler tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert ran.status == 2
    assert "the cluster cannot be used" in ran.err


def test_without_dask_the_message_says_how_to_get_it(prestress, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert 'pip install "freecad-prestress[cluster]"' in prestress("check beam.toml --scheduler unused").err
