"""Checking a scan itself: its files, its pages, and the marked copy. The paper is simulated."""

import io
import pickle
import shutil
import subprocess
import sys

import matplotlib
import numpy as np
import pypdfium2 as pdfium
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image

import pyscatter as ps
from pyscatter import _sweep

from support import REFERENCE, ROOT
from support.decks import command
from support.paper import MARGIN, QUALITIES, ROW, scanned
from support.printouts import checked, printed_lines

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="there is no tesseract")

DECK = ps.legacy.dielrhp_deck(
    ps.SheetPair(ps.Layer(5 - 1j, 0.05), ps.Resistive(1), 0.4), np.arange(101, 125), 120
)
LINES = printed_lines(DECK)
PAGES = [LINES[:8], LINES[8:16], LINES[16:]]
# Page 2 has a wrong digit in its third printed line, and a blot in its sixth.
WRONG = f"{LINES[10][:14]}{(int(LINES[10][14]) + 3) % 10}{LINES[10][15:]}"
BLOTTED = f"{LINES[13][:12]}###{LINES[13][15:]}"
SPOILED = [PAGES[0], [*LINES[8:10], "", WRONG, *LINES[11:13], BLOTTED, *LINES[14:16]], PAGES[2]]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "job.deck").write_text(DECK)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def save_scan(name, pages, kind=None):
    first, *others = map(scanned, pages)
    first.save(name, kind, save_all=True, append_images=others, resolution=300)


def save_typeset(name, pages, rotation=0):
    with matplotlib.rc_context({"pdf.fonttype": 42}), PdfPages(name) as document:
        for lines in pages:
            figure = Figure((5, 5))
            for row, line in enumerate(lines):
                place = (0.1, 0.9 - row / 25) if not rotation else (0.1 + row / 25, 0.1)
                figure.text(
                    *place, line, family="monospace", rotation=rotation, rotation_mode="anchor"
                )
            document.savefig(figure)


def coloured(picture, colour):
    return np.abs(np.asarray(picture.convert("RGB"), int) - colour).sum(axis=2) < 90


VERMILION, BLUE = (213, 94, 0), (0, 114, 178)


@needs_tesseract
def test_a_wrong_digit_and_a_blot_are_named_by_page_and_line_and_marked(folder):
    save_scan("scan.pdf", SPOILED)
    options = ["--marked", "marked.pdf", "--save-text", "read.txt"]
    done = command("check", "job.deck", "scan.pdf", *options)
    assert (done.status, "Finding: same deck" in done.output) == (1, True)
    assert f"page 2, line 3  echowidth  {WRONG.split()[1]}" in done.output
    assert "page 2, line 6: cannot be read" in done.output

    pages = [page.render(300 / 72).to_pil() for page in pdfium.PdfDocument("marked.pdf")]
    assert [coloured(page, VERMILION).any() for page in pages] == [False, True, False]
    scale = pages[1].height / (len(SPOILED[1]) * ROW + 2 * MARGIN)
    sides = {}
    for colour, row in ((VERMILION, 3), (BLUE, 6)):
        marks = coloured(pages[1], colour)
        top, *_, bottom = np.nonzero(marks)[0] / scale - MARGIN
        assert (top + bottom) / 2 // ROW == row
        sides[colour] = marks.sum(axis=1).max()
    assert sides[BLUE] < 0.7 * sides[VERMILION]  # it is dashed

    text = (folder / "read.txt").read_text().split("\n")
    text[10], text[13] = LINES[10], LINES[13]
    assert checked(DECK, text).agreeing == 3 * len(LINES)


@needs_tesseract
@pytest.mark.parametrize(
    ("quality", "turn"), [("good", 90), ("fair", 180), ("poor", 270), ("poor", 0)]
)
def test_a_page_is_read_whichever_way_it_lies(quality, turn):
    page = scanned(LINES, quality).rotate(turn + 1.5, Image.Resampling.BICUBIC, True, fillcolor=245)
    page.save("page.png")
    outcome = ps.legacy.check("job.deck", "page.png")
    assert (outcome.finding, outcome.absent) == ("same deck", 0)
    assert outcome.compared >= 0.92 * 3 * len(LINES)


@needs_tesseract
def test_no_line_is_lost_on_a_grey_scan_of_barred_paper():
    deck, paper = REFERENCE / "scans/p14.deck", REFERENCE / "scans/p14.paper.txt"
    lines = paper.read_text().splitlines()[:30]
    scanned(lines, "poor").save("scan.pdf", resolution=QUALITIES["poor"].dpi)
    assert ps.legacy.check(deck, "scan.pdf").absent == checked(deck, lines).absent


@needs_tesseract
def test_files_are_known_by_their_contents_and_pages_count_through_them(folder):
    save_scan("first.txt", [["A TITLE PAGE"], PAGES[1]], "TIFF")
    scanned(PAGES[0]).convert("RGB").save("second.pdf", "JPEG")
    with (folder / "second.pdf").open("rb") as second:
        outcome = ps.legacy.check("job.deck", ["first.txt", second], pages=[3, 2])
    assert (outcome.ok, outcome.compared, outcome.absent) == (True, 48, 8)
    assert [outcome.place(line) for line in (1, 16)] == ["page 3, line 1", "page 2, line 8"]
    outcome.save_marked("marked.pdf")
    assert len(pdfium.PdfDocument("marked.pdf")) == 2


@needs_tesseract
@pytest.mark.parametrize("kind", ["16 bits", "transparent", "a PDF at 72 dpi"])
def test_unusual_pictures_are_read(kind):
    grey = np.asarray(scanned(PAGES[0]))
    if kind == "16 bits":
        Image.fromarray(5000 + 200 * grey.astype(np.uint16)).save("page", "PNG")
    elif kind == "transparent":
        Image.fromarray(np.dstack([0 * grey, 255 - grey])).save("page", "PNG")
    else:
        Image.fromarray(grey).save("page", "PDF")
    assert ps.legacy.check("job.deck", "page").agreeing == 24


@needs_tesseract
@pytest.mark.parametrize(("size", "shade"), [((1, 1), 0), ((900, 700), 255), ((900, 700), 0)])
def test_an_empty_page_has_nothing_to_compare(size, shade):
    Image.new("L", size, shade).save("page.png")
    done = command("check", "job.deck", "page.png", "--marked", "marked.pdf")
    assert (done.status, "no line of page.png" in done.messages) == (2, True)


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_pdf_of_real_text_needs_no_tesseract(rotation, monkeypatch):
    monkeypatch.setenv("PATH", "")
    save_typeset("text.pdf", SPOILED, rotation)
    outcome = pickle.loads(pickle.dumps(ps.legacy.check("job.deck", "text.pdf", pages="2-3")))
    (line,) = outcome.table["line"][~outcome.table["agrees"]]
    assert (outcome.compared, outcome.place(line)) == (45, "page 2, line 3")

    outcome.save_marked("marked.pdf")
    page = pdfium.PdfDocument("marked.pdf")[0].render(2).to_pil()
    across = np.nonzero(coloured(page, VERMILION))[1 if rotation else 0] / page.height
    assert across.min() == pytest.approx(0.1 + 3 / 25 - 0.025, abs=0.015)


def test_progress_follows_the_pages():
    save_typeset("text.pdf", PAGES)
    loops = []
    token = _sweep.watcher.set(lambda steps: loops.append(list(steps)) or steps)
    try:
        ps.legacy.check("job.deck", "text.pdf", pages="1,3")
    finally:
        _sweep.watcher.reset(token)
    assert loops[0] == [1, 3]


@pytest.mark.parametrize("pages", ["0", "4", "3-2", "1-99999999999", "1,,2", "x", [], [4], 1.5])
def test_bad_pages_are_named(pages):
    save_typeset("text.pdf", PAGES)
    with pytest.raises((ValueError, TypeError), match="pages must"):
        ps.legacy.check("job.deck", "text.pdf", pages=pages)


def encrypted_pdf():
    """Its entries O and U fit no password, and so not the empty one either."""
    entries = f"/Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>"
    return (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        f"2 0 obj<</Type/Pages/Count 0/Kids[]>>endobj\n3 0 obj<<{entries}>>endobj\n"
        "trailer<</Root 1 0 R/Encrypt 3 0 R/ID[<00><00>]>>\n"
    ).encode()


def contents(page, kind):
    page.save(file := io.BytesIO(), kind)
    return file.getvalue()


def huge_pdf():
    document = pdfium.PdfDocument.new()
    document.new_page(14_400, 14_400)
    document.save(file := io.BytesIO())
    return file.getvalue()


REFUSALS = {
    "cut PDF": (lambda: contents(scanned(LINES[:2]), "PDF")[:500], "this PDF file is damaged"),
    "cut PNG": (lambda: contents(scanned(LINES[:2]), "PNG")[:500], "this PNG file is damaged"),
    "cut JPEG": (lambda: contents(scanned(LINES[:2]), "JPEG")[:2000], "this JPEG file is damaged"),
    "cut TIFF": (lambda: contents(scanned(LINES[:2]), "TIFF")[:9], "this TIFF file is damaged"),
    "encrypted": (encrypted_pdf, "encrypted"),
    "huge PDF": (huge_pdf, "at most 80 million pixels"),
    "large PNG": (lambda: contents(Image.new("1", (9000, 9000)), "PNG"), "at most 80 million"),
    "huge PNG": (lambda: contents(Image.new("1", (14_000, 14_000)), "PNG"), "at most 80 million"),
    "text": (lambda: b"1 2 3", "no PDF, PNG, JPEG or TIFF"),
}


@pytest.mark.parametrize(("bad", "message"), REFUSALS.values(), ids=REFUSALS)
def test_a_bad_file_is_named_before_any_page_is_read(bad, message, folder, monkeypatch):
    monkeypatch.setenv("PATH", "")  # so reading the first page would fail
    scanned(LINES[:2]).save("good.png")
    (folder / "bad").write_bytes(bad())
    (folder / "marked.pdf").write_text("old")
    done = command("check", "job.deck", "good.png", "bad", "--marked", "marked.pdf")
    assert (done.status, done.messages.count("\n")) == (2, 1)
    assert done.messages.startswith("pyscatter: error: bad")
    assert message in done.messages
    assert (folder / "marked.pdf").read_text() == "old"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["text.pdf", "--marked", "text.pdf"], "--marked would overwrite the printout"),
        (["text.pdf", "--save-text", "job.deck"], "--save-text would overwrite the deck"),
        (["text.pdf", "--marked", "new.pdf", "--save-text", "new.pdf"], "would overwrite --marked"),
        (["text.pdf", "--marked", "new.png"], "must end in .pdf"),
        (["lines.txt", "--marked", "new.pdf"], "the printout is text"),
        (["lines.txt", "--pages", "1"], "only a scan has pages"),
    ],
)
def test_a_refused_command_harms_no_file(words, message, folder):
    save_typeset("text.pdf", PAGES)
    (folder / "lines.txt").write_text("\n".join(LINES))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = command("check", "job.deck", *words)
    assert (done.status, message in done.messages) == (2, True)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_outcome_does_not_overwrite_its_scan():
    save_typeset("text.pdf", PAGES)
    with pytest.raises(ValueError, match="path would overwrite the scan"):
        ps.legacy.check("job.deck", "text.pdf").save_marked("text.pdf")


def test_a_missing_tesseract_is_named_in_one_line(monkeypatch):
    monkeypatch.setenv("PATH", "")
    scanned(LINES[:2]).save("page.png")
    done = command("check", "job.deck", "page.png")
    assert (done.status, done.messages.count("\n")) == (2, 1)
    assert "apt-get install tesseract-ocr" in done.messages


@pytest.mark.parametrize(("printout", "status"), [("lines.txt", 0), ("page.png", 2)])
def test_only_a_scan_needs_the_extra(printout, status, folder):
    scanned(LINES[:2]).save("page.png")
    (folder / "lines.txt").write_text("\n".join(LINES))
    script = (
        "import sys; sys.modules.update(PIL=None, pypdfium2=None); "
        "from pyscatter.cli import main; sys.exit(main(sys.argv[1:]))"
    )
    words = [sys.executable, "-c", script, "check", folder / "job.deck", folder / printout]
    done = subprocess.run(words, capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr.count("\n")) == (status, status // 2)
    assert ("pip install" in done.stderr) == (status == 2)
