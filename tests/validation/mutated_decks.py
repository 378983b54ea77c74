"""The rule of docs/cards.md on many mutated decks: python tests/validation/mutated_decks.py"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.mutations import assert_rule, mutated_deck

TRIALS = 8000

if __name__ == "__main__":
    for program in ("dielrhp", "flap-backscatter", "flap-bounce"):
        rng = np.random.default_rng(11)
        agreeing = sum(assert_rule(program, mutated_deck(program, rng)) for _ in range(TRIALS))
        print(f"{program}: {agreeing} of {TRIALS} agree; the rest point to 'pyscatter run'")
