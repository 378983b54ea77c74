"""Print the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

PARTS = ("kernels", "listings", "scalars", "linked", "fem", "growth", "sweeps", "start-up")

# One thread for every library. This must precede the import of NumPy.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
sys.path.append(str(Path(__file__).resolve().parents[1]))


def hardware():
    from kernels import BUILDS

    from pyscatter._core import api

    facts = Path("/proc/cpuinfo")
    model = facts.exists() and re.search(r"model name\s*: (.*)", facts.read_text())
    kernels = BUILDS[api.kernel_build()]
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {kernels} kernels; "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, SciPy {version('scipy')}"
    )


def races(options):
    import kernels
    import listings

    if "kernels" in options.only:
        yield from kernels.races()
    if "listings" in options.only:
        for name, more in (("dielrhp", listings.dielrhp_races), ("bounce", listings.bounce_races)):
            if executable := getattr(options, name):
                yield from more(executable)
            else:
                print(f"left out for want of --{name} EXECUTABLE", file=sys.stderr)


def section(title, headings, rows):
    from support import print_table

    print(f"## {title}\n")
    print_table(headings, rows)


def main():
    import growth
    import kernels
    import linked_calls
    from timing import FAMILY_HEADINGS, RACE_HEADINGS

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--dielrhp", metavar="EXECUTABLE", help="Volakis's listing, built")
    parser.add_argument("--bounce", metavar="EXECUTABLE", help="the 1968 Appendix II, built")
    parser.add_argument("--routines", metavar="FOLDER", help="with vb.f, frnels.f and hankel.f")
    options = parser.parse_args()

    print(hardware(), end="\n\n")
    if set(PARTS[:2]) & set(options.only):
        section("Side by side", RACE_HEADINGS, [race.row() for race in races(options)])
    if "scalars" in options.only:
        section("Scalar calls", kernels.SCALAR_HEADINGS, kernels.scalar_rows())
    if "linked" in options.only:
        section("Linked calls", linked_calls.HEADINGS, linked_calls.rows(options.routines))
    if "fem" in options.only:
        import finite_elements
        import layered_race

        families = [*finite_elements.families(), *layered_race.families()]
        section("Against finite elements", FAMILY_HEADINGS, [f.row() for f in families])
    if "growth" in options.only:
        section("Growth", growth.GROWTH_HEADINGS, growth.growth_rows())
    if "sweeps" in options.only:
        section("Large sweeps", growth.SWEEP_HEADINGS, growth.sweep_rows())
    if "start-up" in options.only:
        section("Start-up", ("command", "time"), growth.start_up_rows())


if __name__ == "__main__":
    main()
