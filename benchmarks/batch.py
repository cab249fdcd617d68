"""Whole runs of the command, from a model file to a JSON file, on two processes."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PLANK = """
[[member]]
name = "P{number}"
length = {length}
supports = [50, {support}]
section = {{ shape = "generic-hollow-core", depth = {depth} }}
concrete = {{ class = "C50/60", cement = "R", fck_transfer = 35 }}
transfer_age = 1
tendon = [{{ system = "pretensioned", count = 1, diameter = 12.5, stress = 1100, y = {webs}, z = 38 }}]
load = [{{ action = "permanent", area = 1.5 }}, {{ action = "imposed", category = "B", area = {load:.4f} }}]
"""
BEAM = """
[[member]]
name = "B{number}"
length = {length}
section = {{ shape = "rectangle", width = 400, depth = 800 }}
concrete = {{ class = "C40/50" }}
laterally_restrained = true
end_block_steel = 1500
bar = [{{ diameter = 16, count = 3, z = 50, ends = "anchored" }}]
stirrups = [{{ diameter = 10, spacing = 250 }}]
load = [{{ action = "permanent", line = 12 }}, {{ action = "imposed", category = "B", line = {load:.4f} }}]
[[member.tendon]]
system = "bonded"
area = 1050
stress = 1400
anchor_width = 230
path = [{{ parabola = [[0, 400], [{middle}, 130], [{length}, 400]] }}]
"""
WEBS = {265: [-555, -336, -112, 112, 336, 555], 320: [-560, -280, 0, 280, 560]}


def model(count: int) -> str:
    """Four hollow cores to each post-tensioned beam, and no two alike."""
    draw, members = random.Random(1), ["format = 1\n"]
    for number in range(count):
        if number % 5:
            length, depth = draw.randrange(5000, 8000), draw.choice(list(WEBS))
            sizes = {"length": length, "support": length - 50, "depth": depth, "webs": WEBS[depth]}
            members.append(PLANK.format(number=number, load=draw.uniform(2, 4), **sizes))
        else:
            length = draw.randrange(10000, 14000)
            members.append(BEAM.format(number=number, length=length, middle=length / 2, load=draw.uniform(6, 12)))
    return "".join(members)


def run(folder: Path, text: str, cache: str) -> tuple[float, float]:
    """Seconds on the clock, and the most memory that any one of its processes held, in MB."""
    (folder / "model.toml").write_text(text)
    command = [sys.executable, "-m", "freecad_prestress", "check", "model.toml", "--json", "out.json", "--jobs", "2"]
    start = time.perf_counter()
    process = subprocess.Popen(
        command, cwd=folder, env=os.environ | {"PRESTRESS_CACHE": cache}, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise SystemExit("Not every member was checked in full")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, text = Path(name), model(1000)
        first, _ = run(folder, text, str(folder / "cache"))
        print(f"1,000 different members: {first:.1f} s", flush=True)
        again, _ = run(folder, text.replace("area = 1.5", "area = 1.6", 1), str(folder / "cache"))
        print(f"The same after one member changed: {again:.1f} s, {first / again:.1f} times faster", flush=True)
        many, memory = run(folder, model(10_000), str(folder / "large cache"))
        print(
            f"10,000 different members: {many:.0f} s, {many / first:.1f} times as long; largest process {memory:.0f} MB"
        )


if __name__ == "__main__":
    main()
