"""The time of one update of the tendon editor: a point moves, the path is rebuilt and the member is previewed.

Run from the top of the clone: python -m benchmarks.tendon_preview
"""

import os
import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from freecad_prestress.design.balancing import balance
from freecad_prestress.design.profile import path_through, points_of, preview
from freecad_prestress.formats.toml_file import read_model
from freecad_prestress.model import Member, Parameters, Rectangle, Support

EXAMPLES = Path(__file__).parents[1] / "examples"
UPDATES = 30
LIMIT = 100.0  # ms


def update_times(member: Member, parameters: Parameters) -> list[float]:
    """In ms of processor time, which other work on the machine disturbs least."""
    first, *others = member.tendons
    points, times = list(points_of(first.path, exact=False)), []
    for _ in range(UPDATES):
        points[1] = replace(points[1], z=points[1].z + 1)
        start = time.process_time()
        preview(replace(member, tendons=(replace(first, path=path_through(points)), *others)), parameters)
        times.append(1000 * (time.process_time() - start))
    return times


def wide_slab(strip: Member, count: int, *, apart: bool) -> Member:
    """Each tendon is stressed in a step of its own. `apart` gives each its own path, of which one is dragged."""
    (tendon,), across = strip.tendons, [333 * (number - (count - 1) / 2) for number in range(count)]
    tendons = [replace(tendon, y=tuple(across))]
    if apart:
        tendons = [replace(tendon, name=f"T{y}", y=(y,)) for y in across]
    return replace(strip, section=Rectangle(width=333 * count, depth=220), tendons=tuple(tendons))


def main() -> int:
    parameters = Parameters()
    names = ("two_span_beam", "three_span_beam", "unbonded_slab_strip")
    members = {name: read_model(EXAMPLES / f"{name}.toml").members[0] for name in names}
    supports = tuple(Support(at=16_000 * number) for number in range(6))
    members["five spans"] = balance(replace(members[names[0]], length=80_000, supports=supports), parameters)
    for count in (12, 24, 48):
        members[f"slab, one row of {count}"] = wide_slab(members[names[2]], count, apart=False)
    for count in (12, 24, 48):
        members[f"slab, {count} paths"] = wide_slab(members[names[2]], count, apart=True)
    slowest = 0.0
    print(f"{'Member':22}{'Tendons':>8}{'Median, ms':>12}{'Slowest, ms':>13}")
    for name, member in members.items():
        times = update_times(member, parameters)
        slowest = max(slowest, statistics.median(times))
        print(f"{name:22}{len(member.laid_tendons):8}{statistics.median(times):12.0f}{max(times):13.0f}")
    return int(slowest >= LIMIT)


if __name__ == "__main__":
    sys.exit(main())
