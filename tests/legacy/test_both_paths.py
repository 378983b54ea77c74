"""The stand-alone Fortran programs and the Python path, on good decks and bad ones."""

import pickle
import re
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pyscatter as ps

from support import ignoring
from support.decks import (
    DECKS,
    backscatter_deck,
    bounce_deck,
    command,
    dielrhp_deck,
    dielrhp_plot,
    program_of,
    random_deck,
    run_text,
    saved,
    stand_alone,
)
from support.mutations import python_reading

PROGRAMS = ("dielrhp", "flap-backscatter", "flap-bounce")
SHEETS = dielrhp_deck(dielrhp_plot())
FLAPS = backscatter_deck((0.761, 0.3205, 3, 2))
BOUNCES = bounce_deck(0.761, (1.5, 0.3205, 11))


def assert_same_bytes(program, deck):
    with ignoring():
        run = run_text(deck)
    outcome = stand_alone(program, deck)
    assert (run.program, outcome.status) == (program, 0)
    assert run.printout.splitlines(keepends=True) == outcome.output.splitlines(keepends=True)
    return run


@pytest.mark.parametrize("name", DECKS)
def test_every_example_prints_the_same_bytes(name):
    assert assert_same_bytes(program_of(DECKS[name]), DECKS[name].read_text()).printout


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", range(20))
def test_random_decks_print_the_same_bytes(program, seed):
    assert assert_same_bytes(program, random_deck(program, np.random.default_rng(seed))).printout


def test_the_forward_branch_prints_the_same_bytes():
    printout = run_text(SHEETS, branch="forward").printout
    assert printout == stand_alone("dielrhp", SHEETS, "--branch", "forward").output
    assert printout != run_text(SHEETS).printout


@pytest.mark.parametrize("points", [0, 1, 362, 100_000])
def test_dielrhp_has_no_array_limit(points):
    deck = dielrhp_deck(dielrhp_plot(steps=(0, 0.001), points=points))
    assert assert_same_bytes("dielrhp", deck).printout.count("\n") == points


@pytest.mark.parametrize("points", [0, 1, 101])
def test_backscatter_has_no_array_limit(points):
    run = assert_same_bytes("flap-backscatter", backscatter_deck((0.761, 0.3205, 3, points)))
    assert len(run.table["y"]) == points


@pytest.mark.parametrize("k", [0, 1, 2, 351])
def test_bounce_has_no_array_limit(k):
    run = assert_same_bytes("flap-bounce", bounce_deck(0.761, (1.5, 0.3205, k)))
    assert run.table["bounces"].tolist() == [k - 1] * (k > 0)


BAD_DECKS = {
    "sheets cut short": ("dielrhp", SHEETS.rsplit(" ", 1)[0], "NPTS"),
    "a plot missing": ("dielrhp", "2" + SHEETS[1:], "ER"),
    "letter in eps": ("dielrhp", SHEETS.replace("(5.0", "(5.O"), "card 2.*ER"),
    "letter in an angle": ("dielrhp", SHEETS.replace("150", "15O"), "card 5.*PHI"),
    "NaN thickness": ("dielrhp", SHEETS.replace(" 0.1", " NaN"), "card 2.*THICK"),
    "negative thickness": ("dielrhp", SHEETS.replace(" 0.1", " -0.1"), "card 2.*THICK.*negative"),
    "zero separation": ("dielrhp", dielrhp_deck(dielrhp_plot(separation=0)), "card 4.*D.*positive"),
    "half of no thickness": ("dielrhp", SHEETS.replace(" 0.1", " 5e-324"), "card.*positive"),
    "active layer": ("dielrhp", SHEETS.replace("-1.0", "1.0"), "card 2.*ER.*sign convention"),
    "active sheet": ("dielrhp", SHEETS.replace("(0.5", "(-0.5"), "card 4.*RES.*active"),
    "real count": ("dielrhp", SHEETS.replace(" 8\n", " 8.5\n"), "card 6.*NPTS"),
    "negative count": ("dielrhp", SHEETS.replace(" 8\n", " -8\n"), "card 6.*NPTS.*negative"),
    "too many angles": ("dielrhp", SHEETS.replace(" 8\n", " 2000001\n"), "card 6.*NPTS.*limit"),
    "early slash": ("dielrhp", SHEETS.replace(" 0.1", " /"), "card 2.*THICK.*missing"),
    "flaps cut short": ("flap-backscatter", FLAPS[:26], "card 1.*NF.*cut short"),
    "letter in a flap": ("flap-backscatter", FLAPS.replace("3205", "32O5"), "card 1.*11-20"),
    "NaN distance": ("flap-backscatter", FLAPS.replace("3.0000", "   NaN"), "card 1.*21-30"),
    "negative flap": ("flap-backscatter", FLAPS.replace(" 0.32", "-0.32"), "card 1.*11-20.*negat"),
    "below cut-off": ("flap-backscatter", FLAPS.replace("7610", "4500"), "card 1.*1-10.*cut-off"),
    "bad second card": ("flap-backscatter", FLAPS[:36] + FLAPS.replace("3.0", "X.0"), "card 2"),
    "only a width": ("flap-bounce", BOUNCES[:11], "cut short"),
    "bounces cut short": ("flap-bounce", BOUNCES[:55], "card 2.*K.*cut short"),
    "letter in XA1": ("flap-bounce", BOUNCES.replace("1.09", "1.O9"), "card 2.*Re XA1"),
    "NaN spacing": ("flap-bounce", BOUNCES.replace("1.500000", "     NaN"), "card 2.*1-10"),
    "negative spacing": ("flap-bounce", BOUNCES.replace(" 1.5", "-1.5"), "card 2.*negative"),
    "at cut-off": ("flap-bounce", BOUNCES.replace("7610", "5000"), "card 1.*cut-off"),
    "too many bounces": ("flap-bounce", BOUNCES.replace("   11", "20002"), "card 2.*K.*limit"),
} | {f"empty for {program}": (program, "", "card 1.*empty") for program in PROGRAMS}


@pytest.mark.parametrize(("program", "deck", "message"), BAD_DECKS.values(), ids=BAD_DECKS)
def test_a_bad_deck_is_refused_by_card_and_field(program, deck, message):
    with pytest.raises(ps.DeckError, match=rf"job\.deck: .*{message}"):
        run_text(deck)
    with saved(deck) as path:
        outcomes = [stand_alone(program, deck), command("run", path, "--program", program)]
    for outcome in outcomes:
        assert (outcome.status, outcome.output) == (2, "")
        assert outcome.messages.count("\n") == 1
        assert re.search(message, outcome.messages)


@pytest.mark.parametrize(
    ("program", "deck"),
    [
        ("dielrhp", dielrhp_deck(*[dielrhp_plot(points=2_000_000)] * 3)),
        ("flap-backscatter", backscatter_deck(*[(0.761, 0.3205, 3, 99_999)] * 51)),
        # The wrong sign would show in a warning if a series were summed.
        ("flap-bounce", bounce_deck(0.761, *[(1.5, 0.3205, 20_001)] * 250, coefficients=(9, 9))),
    ],
    ids=PROGRAMS,
)
def test_the_whole_deck_is_checked_before_any_work(program, deck):
    status, output, messages, terminal = stand_alone(program, deck)
    assert (status, output, terminal) == (2, "", "")
    assert re.fullmatch(r".*error: card .*5000000 for the whole deck.*\n", messages)


PLAIN_FORMS = {
    "a UTF-8 mark": lambda card, n: "\ufeff" * (n == 0) + card,
    "CRLF": lambda card, n: card + "\r",
    "CRLF twice": lambda card, n: card + "\r\r",
    "padding": lambda card, n: card.ljust(80),
    "sequence numbers": lambda card, n: f"{card:72}{10 * n + 10:8d}",
    "named sequence numbers": lambda card, n: f"{card:72}FLAP{n:04d}",
    "remarks": lambda card, n: f"{card}   θ as in Fig. 3.1.2.",
}


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("form", PLAIN_FORMS)
def test_both_paths_are_silent_on_a_plain_deck(program, form):
    deck = (SHEETS, FLAPS, BOUNCES)[PROGRAMS.index(program)]
    cards = (PLAIN_FORMS[form](card, n) for n, card in enumerate(deck.splitlines()))
    variant = "".join(f"{card}\n" for card in cards)
    assert stand_alone(program, variant) == stand_alone(program, deck)
    assert python_reading(variant) == (run_text(deck).printout, [])


@pytest.mark.parametrize(
    "end", ["".join(end) for n in range(5) for end in product("\r\n", repeat=n)]
)
def test_both_paths_agree_on_which_line_ends_make_an_end_card(end):
    deck = FLAPS.splitlines()[0] + end
    assert bool(stand_alone("flap-backscatter", deck)[2]) == bool(python_reading(deck)[1])


@pytest.mark.parametrize(
    ("program", "deck", "old", "new"),
    [
        ("flap-backscatter", FLAPS, "    0.3205", "  .3205E 0"),
        ("flap-backscatter", FLAPS, "    0.7610    0.3205", "0.761000000.32050000"),
        ("flap-backscatter", FLAPS.replace("0.3205", "0.0000"), "0.0000    3", "          3"),
        ("flap-bounce", BOUNCES, "    0.7610", "   .761E 0"),
        ("dielrhp", SHEETS, "0 20 8", "1*0 ,\t2D1,\n\n8 / the sweep"),
        ("dielrhp", SHEETS, "(5.0,-1.0)", "( 5 , -1. )"),
    ],
    ids=range(6),
)
def test_both_paths_are_silent_on_a_plain_spelling(program, deck, old, new):
    assert old in deck
    assert stand_alone(program, deck.replace(old, new)) == stand_alone(program, deck)
    assert python_reading(deck.replace(old, new)) == (run_text(deck).printout, [])


DOUBTFUL_DECKS = {
    "slipped": ("flap-backscatter", " " + FLAPS.replace("  2", " 10"), "card 1, F.* 53.0+ 1;"),
    "no point": ("flap-backscatter", FLAPS.replace("3.0000", "     3"), "card 1, D.*0.30+E-0*3"),
    "lone point": ("flap-backscatter", FLAPS.replace("0.3205", "     ."), "card 1, F"),
    "further numbers": ("flap-backscatter", FLAPS.replace("2\n", "2 0.1\n"), "card 1.*ignored"),
    "left-justified": ("flap-bounce", BOUNCES.replace("   11", "11"), "card 2, K.*right-just"),
    "spilled width": ("flap-bounce", " " + BOUNCES, "card 1, A.*ignored"),
    "no end card": ("flap-bounce", BOUNCES[:77], "card 3: the end card is missing"),
    "decimal commas": ("dielrhp", SHEETS.replace("150 100", "100,5 100,5"), "card 5.*ignored"),
    "fraction": ("dielrhp", SHEETS.replace(" 0.1", " 1/10"), "card 2.*ignored"),
    "surplus repeat": ("dielrhp", SHEETS.replace("150 100", "3*100"), "card 5.*ignored"),
    "repeat across types": ("dielrhp", SHEETS.replace("0 20 8", "3*2"), "card 6.*repeat count"),
    "number as a count": ("dielrhp", SHEETS.replace("0 20 8", f"{'0 20':72}00000008"), "card 6"),
    "lone number": ("dielrhp", SHEETS.replace("150 100", f"{'150 100':78}12"), "card 5.*73-80"),
    "Ctrl-Z in a remark": ("dielrhp", SHEETS.replace("100", "100 A\x1a"), "card 5.*control"),
    "long remark": ("dielrhp", SHEETS.replace("100", "100 " + "A" * 10_000), "card 5.*limit"),
    "many cards": ("dielrhp", "\n" * 200_000 + SHEETS, "card 200001.*limit"),
} | {
    f"{encoding} for {program}": (program, FLAPS.encode(encoding), "card 1.*UTF-16")
    for program, encoding in zip(PROGRAMS, ("utf-16", "utf-16-le", "utf-16-be"), strict=True)
}


@pytest.mark.parametrize(
    ("program", "deck", "message"), DOUBTFUL_DECKS.values(), ids=DOUBTFUL_DECKS
)
def test_a_program_is_not_silent_on_a_doubtful_card(program, deck, message):
    assert re.search(f"{message}.*'pyscatter run'", stand_alone(program, deck).messages)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_explains_its_usage(program):
    assert stand_alone(program, "", "--help").status == 0
    outcome = stand_alone(program, "", "job.deck")
    assert outcome.status == 2
    assert "< DECK" in outcome.messages


@pytest.mark.parametrize(
    ("deck", "columns"),
    [
        (SHEETS, "case phi0 phi far_field echowidth_db"),
        (FLAPS, "case width flap distance y total direct reflected"),
        (BOUNCES, "case width flap spacing bounces gamma"),
    ],
    ids=PROGRAMS,
)
def test_a_run_is_silent_repeatable_and_in_double_precision(deck, columns, capfd):
    first = run_text(deck)
    for other in (SHEETS, FLAPS, BOUNCES):
        assert run_text(other).printout
    again = pickle.loads(pickle.dumps(run_text(deck)))
    assert " ".join(first.table) == columns
    for name, values in first.table.items():
        assert values.dtype in (np.int64, np.float64, np.complex128)
        assert_array_equal(again.table[name], values)
        values[:] = 0
    assert first.printout == again.printout
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "old"}, "method must be one of 'listing', 'rays', 'exact'"),
        ({"program": "genplo"}, "program must be one of"),
        ({"branch": "forward"}, "branch applies to DIELRHP only"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        run_text(FLAPS, **options)
