"""Tables I and II of 1968 beside today's values, on one screen. `make demo` runs this."""

import sys

import numpy as np
from matplotlib.figure import Figure

import pyscatter as ps

PICTURE = "demo.png"
ROWS_SHOWN = (0, 3, 6, 9)
SLIP = 0.14200
NEXT_STEPS = """\
Try next, after  . .venv/bin/activate
  pyscatter run legacy_inputs/flap_backscatter/tables_1_2.deck
  pyscatter run legacy_inputs/dielrhp/volakis_fig10.deck --method exact
  pyscatter strip --width 2 --eta 0.1+0.27j --plot strip.png"""


def printed_fields(table: np.ndarray) -> dict[str, np.ndarray]:
    """The print gives the two parts of the scattered field; the total follows from them."""
    direct, reflected = (
        table[f"{name}_mag"] * np.exp(1j * np.radians(table[f"{name}_phase_deg"]))
        for name in ("E_D", "E_R")
    )
    plane_wave = np.exp(-2j * np.pi * (table["d"] + 2 * table["f"]))
    return {"direct": direct, "reflected": reflected, "total": direct + reflected - plane_wave}


def draw(y: np.ndarray, printed: np.ndarray, ported: np.ndarray, exact: np.ndarray) -> None:
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    axes.plot(y, abs(exact), label="exact")
    axes.plot(y, abs(ported), "--", label="the program of 1968, today")
    axes.plot(y, abs(printed), "o", label="as printed in 1968")
    axes.set(xlabel="y (wavelengths)", ylabel="magnitude of the scattered field")
    axes.set_title("A guide 0.761 wide with flaps 0.3205 long, at the distance 3")
    axes.legend()
    figure.savefig(PICTURE)


def main() -> int:
    deck, typed = (ps.legacy.examples()[f"tables_1_2.{suffix}"] for suffix in ("deck", "csv"))
    printed = printed_fields(np.genfromtxt(typed, delimiter=",", names=True))
    today, exact = (ps.legacy.run(deck, method).table for method in ("listing", "exact"))

    print("A waveguide with flaps: Table I of Tsai and Rudduck (1968), in magnitude\n")
    print(f"{'':8}{'direct field':>18}{'reflected field':>20}{'total scattered field':>29}")
    print(f"{'y':>8}" + f"{'1968':>11}{'today':>9}" * 3 + f"{'exact':>9}")
    for row in ROWS_SHOWN:
        pairs = (
            f"{abs(old[row]):11.5f}{abs(today[name][row]):9.5f}" for name, old in printed.items()
        )
        print(f"{today['y'][row]:z8.4f}{''.join(pairs)}{abs(exact['total'][row]):9.5f}")

    outcome = ps.legacy.check(deck, typed, precision="single")
    entries = outcome.table
    differing = np.flatnonzero(~entries["agrees"])
    to_last_digit = ps.legacy.check(deck, typed).agreeing
    print("\nTables I and II are compared with the program of 1968, run today.")
    print(f"{to_last_digit} of {outcome.compared} entries agree to the last digit.")
    print("Allowing for the old machine's rounding, with one factor fitted to each table's")
    print(f"reflected field, {outcome.agreeing} of {outcome.compared} entries agree.")
    for index in differing:
        name, old, new = (entries[column][index] for column in ("name", "old", "new"))
        print(f"A slip: {name} is printed as {old:.5f}, but should be {new:.5f}.")
    if (outcome.agreeing, entries["old"][differing].tolist(), outcome.unplaced) != (
        159,
        [SLIP],
        {},
    ):
        print(f"That is not the known verdict, with the one slip {SLIP:.5f}.", file=sys.stderr)
        return 1

    first = today["case"] == 1
    draw(today["y"][first], *(fields["total"][first] for fields in (printed, today, exact)))
    print(f"\nThe picture is in {PICTURE}.\n\n{NEXT_STEPS}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
