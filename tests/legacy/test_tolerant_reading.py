"""Decks as people have them, and the warnings where the old program would read something else."""

import codecs
import io
import re

import pytest

import pyscatter as ps

from support import ignoring
from support.decks import (
    BACKSCATTER_END,
    backscatter_deck,
    bounce_deck,
    dielrhp_deck,
    dielrhp_plot,
    run_text,
    saved,
    stand_alone,
)

SHEETS = dielrhp_deck(dielrhp_plot(separation=0.3), dielrhp_plot(resistivity=2))
FLAPS = backscatter_deck((0.761, 0.3205, 3, 2), (0.9, 0.57, 12, 3))
BOUNCES = bounce_deck(0.761, (1.5, 0.3205, 11), (2, 0.3205, 3))

every_program = pytest.mark.parametrize(
    "deck", [SHEETS, FLAPS, BOUNCES], ids=["sheets", "flaps", "bounces"]
)
fixed_format = pytest.mark.parametrize("deck", [FLAPS, BOUNCES], ids=["flaps", "bounces"])


def each_card(change):
    return lambda deck: "".join(f"{change(n, card)}\n" for n, card in enumerate(deck.splitlines()))


def assert_reads_as(variant, clean):
    assert variant != clean
    assert run_text(variant).printout == run_text(clean).printout


SAVED_FORMS = {
    "UTF-8 with a mark": lambda deck: codecs.BOM_UTF8 + deck.encode(),
    "UTF-16": lambda deck: deck.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda deck: codecs.BOM_UTF16_BE + deck.encode("utf-16-be"),
    "UTF-16 without a mark": lambda deck: deck.encode("utf-16-le"),
    "Windows-1252": lambda deck: f"Résumé at 90°\n{deck}".replace(" ", "\xa0").encode("cp1252"),
    "CRLF": lambda deck: deck.replace("\n", "\r\n"),
    "CR": lambda deck: deck.replace("\n", "\r"),
    "no last newline": str.rstrip,
    "Ctrl-Z": lambda deck: deck + "\x1a",
    "pasted from a PDF": lambda deck: deck.replace(" ", "\xa0").replace("-", "\N{MINUS SIGN}"),
    "a title": lambda deck: "FLAP GUIDE, RUN 12 OF 4 APRIL 1968\n" + deck,
    "a title that begins with a number": lambda deck: "1968 tables, second attempt\n" + deck,
    "comments": lambda deck: f"C     A = 0.761\n# 1 2 3 4\n{deck}! done\n",
    "job control": lambda deck: f"$JOB 1234\n$EXECUTE PUFFT\n$DATA\n{deck}$EOF\n",
    "OS/360 job control": lambda deck: f"//GO.SYSIN DD *\n{deck}/*\n",
    "blank lines around": lambda deck: f"\n  \n{deck}\n\n",
    "padded to 80 columns": each_card(lambda _, card: card.ljust(80)),
    "sequence numbers": each_card(lambda n, card: f"{card:72}{10 * n + 10:08d}"),
    "named sequence numbers": each_card(lambda n, card: f"{card:72}FLAP{n + 1:04d}"),
    "short sequence numbers": each_card(lambda n, card: f"{card:72}{n + 1:8d}"),
    "remarks": each_card(lambda _, card: f"{card}   as in the report"),
}


@every_program
@pytest.mark.parametrize("form", SAVED_FORMS)
def test_however_it_was_saved_a_deck_prints_the_same(deck, form):
    assert_reads_as(SAVED_FORMS[form](deck), deck)


class Trickle(io.BytesIO):
    def read(self, size):
        return super().read(min(size, 7))


@every_program
def test_an_open_file_prints_the_same_and_stays_open(deck):
    titled = f"Résumé\n{deck}"
    with (
        saved(titled.encode("cp037")) as path,
        path.open(encoding="cp037") as ebcdic,
    ):
        for file in ebcdic, io.StringIO(titled), Trickle(titled.encode("utf-16")):
            assert ps.legacy.run(file).printout == run_text(deck).printout
            assert not file.closed


def test_a_file_that_cannot_be_read_is_named():
    with pytest.raises(ps.DeckError, match="<path>: card 1, columns 11-20"):
        ps.legacy.run(io.StringIO(FLAPS.replace("3205", "32O5")))
    with saved(FLAPS.encode("utf-16")) as path:
        with path.open(encoding="utf-8") as file, pytest.raises(ps.DeckError, match="mode 'rb'"):
            ps.legacy.run(file)
        with pytest.raises(ValueError, match="path must be open for reading"):
            ps.legacy.run(file)
    with pytest.raises(TypeError, match="path must be a path or an open file, not int"):
        ps.legacy.run(3)


@fixed_format
@pytest.mark.parametrize("separator", [" ", "\t", ",", ", ", ";"])
def test_retyped_cards_print_the_same(deck, separator):
    assert_reads_as(each_card(lambda _, card: separator.join(card.split()))(deck), deck)


def test_full_fields_may_touch():
    touching = BOUNCES.replace(" -1.091934 -0.406086", "-1.0919340-0.4060860")
    assert_reads_as(touching, BOUNCES)
    assert_reads_as(re.sub(" +", " ", touching), BOUNCES)
    assert_reads_as(FLAPS.replace("    0.7610    0.3205", "0.761000000.32050000"), FLAPS)


@fixed_format
def test_a_missing_end_card_warns(deck):
    with pytest.warns(ps.DeckWarning, match="no end card"):
        assert_reads_as("".join(deck.splitlines(keepends=True)[:-1]), deck)


@fixed_format
def test_a_blank_card_may_end_the_deck(deck):
    assert_reads_as("".join(deck.splitlines(keepends=True)[:-1]) + "\n", deck)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" 0.1\n", " 1.0D-1\n"),
        (" 0.1\n", " 1-1\n"),
        (" 0.1\n", "\n\n0.1\n"),
        ("(5.0,-1.0)", "( 5.0 ,\n -1.0 )"),
        ("(1.0,0.0)", "1"),
        ("(0.5,0.0)", "0.5"),
        ("(1.0,0.0)", "1*(1,0)"),
        ("0 20 8", "0,20,8 / the sweep"),
        ("0 20 8", "1*0 1*2e1, 8,"),
        ("\n", "\n\n"),
    ],
)
def test_list_directed_input_reads_as_in_fortran(old, new):
    assert_reads_as(SHEETS.replace(old, new), SHEETS)


def test_repeat_counts_and_a_slash_read_as_in_fortran():
    clean = dielrhp_deck(*[dielrhp_plot(starts=(100, 100), steps=(9, 9))] * 2)
    head, _, tail = clean.rpartition(" 0.1\n")
    short = f"{head} /\n{tail}".replace("100 100", "2*100").replace("9 9", "2*9")
    assert_reads_as(short, clean)
    assert stand_alone("dielrhp", short).output == run_text(clean).printout


def test_repeated_counts_with_a_remark_are_no_title():
    clean = dielrhp_deck(dielrhp_plot(), iprint=1, m=5)
    assert_reads_as(clean.replace("1 1 5 5", "2*1 2*5 counts"), clean)


def test_a_number_without_its_point_takes_the_implied_decimals():
    deck = FLAPS.replace("    0.3205", "      3205")
    with pytest.warns(ps.DeckWarning, match=r"card 1, columns 11-20 \(F\).*F10.4 makes it 0.3205"):
        assert_reads_as(deck, FLAPS)
    assert stand_alone("flap-backscatter", deck).output == run_text(FLAPS).printout


def test_a_retyped_number_without_its_point_stands_as_it_is():
    with pytest.warns(ps.DeckWarning, match=r"card 1, columns 14-14 \(D\).*read as 3.*0.0003"):
        assert_reads_as("0.761 0.3205 3 2\n0 0 0 0\n", backscatter_deck((0.761, 0.3205, 3, 2)))


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("    0.3205", "   0.3 205", r"11-20 \(F\)"),
        ("    0.3205", " .3205 E 0", r"11-20 \(F\)"),
        ("3.0000    2", "3.0000  0 2", r"31-35 \(NF\)"),
    ],
)
def test_blanks_within_a_field_are_passed_over_with_a_warning(old, new, place):
    with pytest.warns(ps.DeckWarning, match=rf"card 1, columns {place}.*blanks for zeros"):
        assert_reads_as(FLAPS.replace(old, new), FLAPS)


@pytest.mark.parametrize("card", [FLAPS[:35], "    0.7610    0.3205   3.0 000    2"])
def test_further_numbers_do_not_make_a_bounce_deck(card):
    with pytest.warns(ps.DeckWarning) as caught:
        assert_reads_as(FLAPS.replace(FLAPS[:35], f"{card}      0.10      0.20      0.30"), FLAPS)
    assert "columns 42-45: ignored" in str(caught[-1].message)


@pytest.mark.parametrize("fraction", ["0.1/10", "0.1 / 10", "0.1/pi", "0.1/(2*pi)"])
def test_a_fraction_warns(fraction):
    with pytest.warns(ps.DeckWarning, match="card 2, columns 2.*no fraction"):
        assert_reads_as(SHEETS.replace("0.1\n", f"{fraction}\n", 1), SHEETS)


def test_a_left_justified_count_warns():
    with pytest.warns(ps.DeckWarning, match=r"card 1, columns 31-35 \(NF\).*read 20000"):
        assert_reads_as(FLAPS.replace("3.0000    2", "3.00002"), FLAPS)


def test_a_shifted_card_is_read_by_its_words_with_a_warning():
    with pytest.warns(ps.DeckWarning, match=r"card 1, columns 6-36.*by its columns"):
        assert_reads_as(" " + FLAPS, FLAPS)


def test_data_after_a_blank_card_is_read_with_a_warning():
    with pytest.warns(ps.DeckWarning, match=r"card 3, columns 5-35.*blank card 2"):
        assert_reads_as(FLAPS.replace("\n", "\n\n", 1), FLAPS)


@every_program
def test_data_after_the_end_is_ignored_with_a_warning(deck):
    card = deck.count("\n") + 1
    with pytest.warns(ps.DeckWarning, match=rf"card {card}, columns \d+-\d+.*ignored"):
        assert_reads_as(deck * 2, deck)
    assert f"card {card}: this card" in stand_alone(run_text(deck).program, deck * 2).messages


@every_program
@pytest.mark.parametrize("separator", [None, " ", ";", "\t"])
def test_decimal_commas_are_read_rightly_or_named(deck, separator):
    with_commas = deck.replace(".", ",")
    if separator:
        with_commas = each_card(lambda _, card: separator.join(card.split()))(with_commas)
    try:
        outcome = run_text(with_commas).printout
    except ps.DeckError as error:
        outcome = str(error)
    assert outcome == run_text(deck).printout or "decimal commas" in outcome


@pytest.mark.parametrize(
    "deck",
    [
        SHEETS.replace(" 8\n", " 2000000000\n"),
        SHEETS.replace(" 8\n", f" {'9' * 5000}\n"),
        SHEETS.replace("150 100", "999999999*150"),
        SHEETS.replace("150 100", f"{'9' * 5000}*150"),
        "2000000000" + SHEETS[1:],
        dielrhp_deck(dielrhp_plot(), m=2_000_000_000),
        dielrhp_deck(*[dielrhp_plot(points=2_000_000)] * 3),
        "0.761 0.3205 3.0 999999999\n" + BACKSCATTER_END,
        bounce_deck(0.761, *[(1.5, 0.3205, 20_001)] * 300),
        FLAPS[:36] * 200_001,
        FLAPS + "1" * 10_001,
    ],
    ids=range(11),
)
def test_a_deck_past_a_limit_is_refused(deck):
    with pytest.raises(ps.DeckError, match=r"card \d+.*limit"):
        run_text(deck)


def test_a_million_points_and_ten_thousand_bounces_are_within_the_limits():
    table = run_text(dielrhp_deck(dielrhp_plot(steps=(0, 1e-4), points=1_000_000))).table
    assert table["phi"][-1] == 199.9999
    with ignoring():
        assert run_text(bounce_deck(0.761, (1.5, 0.3205, 10_001))).table["bounces"] == [10_000]
