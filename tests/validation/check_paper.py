"""How much `check` reads of simulated paper, and how often its finding is then right."""

import argparse
import csv
import io
import sys
import tempfile
from collections import Counter
from itertools import cycle
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import REFERENCE, print_table
from support.paper import MONOSPACE, QUALITIES, scanned
from support.printouts import checked

FOLDER = REFERENCE / "scans"


def tally(quality, fonts):
    """Each page is printed in the next font, and turned by a further right angle."""
    counts = Counter()
    rows = csv.DictReader((FOLDER / "index.csv").read_text().splitlines())
    for index, (row, font) in enumerate(zip(rows, fonts, strict=False)):
        deck, paper = FOLDER / f"{row['page']}.deck", FOLDER / f"{row['page']}.paper.txt"
        precision, file = row["precision"] or None, io.BytesIO()
        page = scanned(paper.read_text().splitlines(), quality, font, seed=index)
        page.rotate(90 * index, expand=True).save(file, "PDF", resolution=QUALITIES[quality].dpi)
        outcome = checked(deck, file.getvalue(), precision=precision)
        counts.update({("right", outcome.finding): 1, "read": outcome.compared})
        counts["printed"] += checked(deck, paper, precision=precision).compared
        with tempfile.TemporaryDirectory() as folder:
            outcome.save_text(text := Path(folder, "read.txt"))
            for name in row["wrong_decks"].split():
                counts["altered", checked(FOLDER / name, text, precision=precision).finding] += 1
    findings = ("same deck", "unclear", "other deck")
    return (
        quality,
        f"{counts['read'] / counts['printed']:.0%}",
        *(" / ".join(str(counts[deck, one]) for one in findings) for deck in ("right", "altered")),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", nargs="*", default=[MONOSPACE], help="files of monospaced fonts")
    fonts = cycle(parser.parse_args().fonts)
    findings = "deck: same / unclear / other"
    print_table(
        ["paper", "numbers compared", f"right {findings}", f"altered {findings}"],
        (tally(quality, fonts) for quality in QUALITIES),
    )


if __name__ == "__main__":
    main()
