"""Several processes, and faults in one element."""

import json
import math
import os
import re
import signal
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from freecad_prestress.checks import verify as engine
from freecad_prestress.formats.results_json import results_table, to_json
from freecad_prestress.formats.toml_file import read_model

forked = pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits the planted fault")


@pytest.fixture
def spoil(monkeypatch, beams):
    """Of the members A, Bad and C, the result of the second passes through `fault`."""
    beams("three.toml", "A", "Bad", "C")
    verify = engine.verify

    def plant(fault):
        def faulty(element, parameters, **more):
            result = verify(element, parameters, **more)
            return fault(result) if element.name == "Bad" else result

        monkeypatch.setattr(engine, "verify", faulty)

    return plant


def reason_for_the_second(ran):
    elements = json.loads(Path("out.json").read_text(encoding="utf-8"))["elements"]
    assert (ran.status, ran.err, [one["status"] for one in elements]) == (3, "", ["ok", "incomplete", "ok"])
    return elements[1]["messages"][0]


def test_results_do_not_depend_on_the_number_of_processes(prestress, beams):
    beams("three.toml", "A", "B", "C")
    one, two = (prestress(f"check three.toml --jobs {jobs} --json {jobs}.json --html {jobs}.html") for jobs in (1, 2))
    assert one == two
    for suffix in ("json", "html"):
        assert Path(f"1.{suffix}").read_bytes() == Path(f"2.{suffix}").read_bytes()


def test_a_batch_run_gives_what_the_workbench_does_also_where_one_member_carries_another(prestress, beams):
    beams("two.toml", "Upper", "Lower")
    path = Path("two.toml")
    resting = 'supports = [0, { at = "16 m", on = "Lower" }, "32 m"]'
    path.write_text(re.sub("supports = .*", resting, path.read_text(encoding="utf-8"), count=1), encoding="utf-8")
    prestress("check two.toml --jobs 2 --json out.json")
    expected = results_table([engine.verify_project(read_model(path), "two.toml")])
    assert Path("out.json").read_text(encoding="utf-8") == to_json(expected)


@forked
def test_jobs_are_other_processes(prestress, spoil):
    spoil(lambda result: replace(result, gaps=(str(os.getpid()),)))
    assert int(reason_for_the_second(prestress("check three.toml --jobs 2 --json out.json"))) != os.getpid()


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=forked)])
def test_an_exception_costs_only_its_element(jobs, prestress, spoil):
    spoil(lambda result: 1 / 0)
    ran = prestress(f"check three.toml --jobs {jobs} --json out.json --html out.html --ifc out.ifc")
    assert "ZeroDivisionError" in reason_for_the_second(ran)


@forked
def test_a_worker_that_dies_costs_only_its_element(prestress, spoil):
    spoil(lambda result: os.kill(os.getpid(), signal.SIGKILL))
    assert "died" in reason_for_the_second(prestress("check three.toml --jobs 2 --json out.json"))


def test_no_element_passes_if_the_loads_between_them_could_not_be_found(prestress, monkeypatch):
    monkeypatch.setattr("freecad_prestress.checks.linking._Linker.run", lambda linker: 1 / 0)
    ran = prestress("check beam.toml")
    assert ran.status == 3
    assert "Not checked, B1: Loads from other members could not be found" in ran.out


def test_a_check_without_a_number_does_not_pass(prestress, spoil):
    spoil(lambda result: replace(result, checks=(replace(result.checks[0], demand=math.nan), *result.checks[1:])))
    assert "gave no number" in reason_for_the_second(prestress("check three.toml --json out.json"))


def test_ctrl_c_stops_the_run_and_writes_nothing(prestress, spoil):
    spoil(lambda result: signal.raise_signal(signal.SIGINT))
    assert prestress("check three.toml --json out.json") == (130, "", "prestress: interrupted\n")
    assert not Path("out.json").exists()
