"""How often `check` passes a wrong digit on a damaged line, and fails right lines among extras."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import print_table
from support.printouts import (
    PROGRAMS,
    adorned_fragment,
    checked,
    damaged_fragment,
    random_printout,
)

TRIALS_OF_A_DECK = 10
DAMAGES_OF_A_LINE = (1, 2, 3)


def wrong_verdicts(program, seeds):
    passes, alarms = dict.fromkeys(DAMAGES_OF_A_LINE, 0), 0
    for seed in seeds:
        deck, lines, rng = random_printout(program, seed)
        for _ in range(TRIALS_OF_A_DECK):
            for damages in DAMAGES_OF_A_LINE:
                fragment, line = damaged_fragment(lines, damages, rng)
                if checked(deck, fragment):
                    passes[damages] += 1
                    print(f"{program}, seed {seed}, passes {line!r}", file=sys.stderr)
            if not (outcome := checked(deck, adorned_fragment(lines, rng))):
                alarms += 1
                print(f"{program}, seed {seed}, fails:\n{outcome}", file=sys.stderr)
    return [program, *map(str, (TRIALS_OF_A_DECK * len(seeds), *passes.values(), alarms))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--decks", type=int, default=600, help="for each program")
    parser.add_argument("--first-seed", type=int, default=500_000)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.decks)
    passes = [f"passed with {damages} damages" for damages in DAMAGES_OF_A_LINE]
    print_table(
        ["program", "trials of each", *passes, "false alarms"],
        (wrong_verdicts(program, seeds) for program in PROGRAMS),
    )


if __name__ == "__main__":
    main()
