"""How much of a scanned page `check` compares, and how often its finding is right."""

import argparse
import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import REFERENCE, print_table
from support.printouts import checked


def trials(folder):
    """For each page and deck: the right finding, the outcome, and how many numbers were printed."""
    for row in csv.DictReader((folder / "index.csv").read_text().splitlines()):
        page, precision = row["page"], row["precision"] or None
        deck, scan = folder / f"{page}.deck", folder / f"{page}.scan.txt"
        printed = checked(deck, folder / f"{page}.paper.txt", precision=precision).compared
        yield "same deck", checked(deck, scan, precision=precision), printed
        for name in row["wrong_decks"].split():
            yield "other deck", checked(folder / name, scan, precision=precision), printed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[REFERENCE / "scans"])
    tallies = defaultdict(Counter)
    for folder in parser.parse_args().folders:
        for truth, outcome, printed in trials(folder):
            tallies[truth].update({outcome.finding: 1, "read": outcome.compared, "all": printed})
    findings = ["same deck", "other deck", "unclear"]
    print_table(
        ["truth", *findings, "numbers compared"],
        (
            [truth, *(str(tally[one]) for one in findings), f"{tally['read'] / tally['all']:.0%}"]
            for truth, tally in tallies.items()
        ),
    )


if __name__ == "__main__":
    main()
