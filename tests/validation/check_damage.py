"""How often `check` passes a wrong digit on a damaged line, and fails right lines among extras."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import print_table
from support.printouts import (
    PROGRAMS,
    adorned_fragment,
    adorned_table,
    checked,
    damaged_fragment,
    damaged_table,
    random_printout,
    typed_table,
)

TRIALS_OF_A_DECK = 10
DAMAGES_OF_A_LINE = (1, 2, 3)


def printout_trials(program, deck, lines, rng):
    wrong = [damaged_fragment(lines, count, rng) for count in DAMAGES_OF_A_LINE]
    return wrong, adorned_fragment(lines, rng)


def table_trials(program, deck, lines, rng):
    table = typed_table(program, deck, rng)
    wrong = [damaged_table(*table, count, rng) for count in DAMAGES_OF_A_LINE]
    return wrong, adorned_table(*table, rng)


def wrong_verdicts(program, trials, seeds):
    passes, alarms = [0] * len(DAMAGES_OF_A_LINE), 0
    for seed in seeds:
        deck, lines, rng = random_printout(program, seed)
        for _ in range(TRIALS_OF_A_DECK):
            wrong, right = trials(program, deck, lines, rng)
            for index, (fragment, line) in enumerate(wrong):
                if checked(deck, fragment):
                    passes[index] += 1
                    print(f"{program}, seed {seed}, passes {line!r}", file=sys.stderr)
            if not (outcome := checked(deck, right)):
                alarms += 1
                print(f"{program}, seed {seed}, fails:\n{outcome}", file=sys.stderr)
    return [program, *map(str, (TRIALS_OF_A_DECK * len(seeds), *passes, alarms))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--decks", type=int, default=600, help="for each program")
    parser.add_argument("--first-seed", type=int, default=800_000)
    parser.add_argument("--tables", action="store_true", help="try typed tables instead")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.decks)
    trials = table_trials if options.tables else printout_trials
    passes = [f"passed with {damages} damages" for damages in DAMAGES_OF_A_LINE]
    print_table(
        ["program", "trials of each", *passes, "false alarms"],
        (wrong_verdicts(program, trials, seeds) for program in PROGRAMS),
    )


if __name__ == "__main__":
    main()
