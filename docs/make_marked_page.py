"""Draw docs/marked.png: a simulated scan with a wrong digit and a blot, as `check` marks it."""

import io
import sys
import tempfile
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

import pyscatter as ps

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "tests"))


def main() -> None:
    from support.paper import scanned

    pair = ps.SheetPair(ps.Layer(5 - 1j, 0.05), ps.Resistive(1), 0.4)
    deck = ps.legacy.dielrhp_deck(pair, np.arange(101, 109), 120)
    lines = ps.legacy.run(io.StringIO(deck)).printout.splitlines()
    lines[2] = f"{lines[2][:14]}{(int(lines[2][14]) + 3) % 10}{lines[2][15:]}"
    lines[5] = f"{lines[5][:12]}###{lines[5][15:]}"
    with tempfile.TemporaryDirectory() as folder:
        scan, marked = Path(folder, "scan.png"), Path(folder, "marked.pdf")
        scanned(lines, "poor").save(scan)
        outcome = ps.legacy.check(io.StringIO(deck), scan)
        outcome.save_marked(marked)
        picture = pdfium.PdfDocument(marked.read_bytes())[0].render(2).to_pil()
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "marked.png", optimize=True)
    print(outcome)


if __name__ == "__main__":
    main()
