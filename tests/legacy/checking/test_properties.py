"""On seeded random decks: a wrong digit never passes, and a right printout always does."""

import re

import numpy as np
import pytest

from support.decks import backscatter_deck, bounce_deck, dielrhp_deck, dielrhp_plot
from support.printouts import (
    DAMAGES,
    DECIMAL,
    EXTRAS,
    PROGRAMS,
    adorned_fragment,
    adorned_table,
    checked,
    damaged_fragment,
    damaged_table,
    printed_lines,
    random_printout,
    typed_table,
    with_wrong_digit,
)

SEEDS = range(12)


def with_extras(lines, deck, rng):
    extras = [[extra] for extra in rng.choice(EXTRAS, 4)] + [deck.splitlines()]
    places = [0, len(lines), *rng.integers(len(lines) + 1, size=3)]
    lines = list(lines)
    for place, extra in sorted(zip(rng.permutation(places), extras, strict=True), reverse=True):
        lines[place:place] = extra
    return lines


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_wrong_digit_never_passes_whatever_is_done_to_its_line(program, seed):
    deck, lines, rng = random_printout(program, seed)
    for damages in (1, 1, 2, 2, 2, 3):
        fragment, line = damaged_fragment(lines, damages, rng)
        assert not checked(deck, fragment), line


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_right_printout_passes_with_ordinary_extras_and_missing_lines(program, seed):
    deck, lines, rng = random_printout(program, seed)
    plain, adorned = checked(deck, lines), checked(deck, with_extras(lines, deck, rng))
    assert (adorned.ok, adorned.compared) == (True, plain.compared), str(adorned)

    cuts = np.sort(rng.integers(len(lines) + 1, size=6))
    kept = [line for i, line in enumerate(lines) if cuts.searchsorted(i, "right") % 2 == 0]
    if any(map(DECIMAL.search, kept)):
        assert checked(deck, [rng.choice(EXTRAS), *kept, rng.choice(EXTRAS)])
    outcome = checked(deck, adorned_fragment(lines, rng))
    assert outcome, str(outcome)


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_typed_table_passes_among_remarks_but_not_with_a_damaged_row(program, seed):
    deck, _, rng = random_printout(program, seed)
    table = typed_table(program, deck, rng)
    outcome = checked(deck, adorned_table(*table, rng))
    assert outcome, str(outcome)
    for damages in (0, 0, 1, 2):
        lines, line = damaged_table(*table, damages, rng)
        assert not checked(deck, lines), line


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_ordinary_extra_is_harmless_anywhere(program):
    deck, lines, _ = random_printout(program, 0)
    half = len(lines) // 2
    outcome = checked(deck, [*EXTRAS, *lines[:half], *EXTRAS, *lines[half:], *EXTRAS])
    assert outcome, str(outcome)


@pytest.mark.parametrize("program", PROGRAMS)
def test_an_echo_may_have_sequence_numbers_that_the_deck_lacks(program):
    deck, lines, _ = random_printout(program, 0)
    echo = [f" {card:72}{10 * index:08}" for index, card in enumerate(deck.splitlines())]
    assert checked(deck, [*echo, *lines])


@pytest.mark.parametrize("program", PROGRAMS)
def test_extras_do_not_make_a_table_of_a_few_printed_lines(program):
    deck, lines, _ = random_printout(program, 0)
    one_of_each_length = {len(line): line for line in lines if DECIMAL.search(line)}
    for line in one_of_each_length.values():
        outcome = checked(deck, [*EXTRAS, line, *EXTRAS])
        assert (outcome.ok, outcome.compared) == (True, checked(deck, [line]).compared), line


@pytest.mark.parametrize(
    "form",
    [
        "TIME {} PAGE {} REAL {}",
        "{} cm {} s {} s",
        "PAGE 2  then {}  then {}  then {}  CPU TIME 1.25 SEC",
        "*** SEC {} PAGE {} SEC {} check ***",
    ],
)
@pytest.mark.parametrize("point", [".", ":", " ", ""])
def test_a_seeming_trailer_with_the_digits_of_a_missing_line_is_data(form, point):
    deck, lines, _ = random_printout("dielrhp", 0)
    stray = form.format(*with_wrong_digit(lines[6]).replace("-", " ").split()).replace(".", point)
    for fragment in ([stray, *lines[9:]], [*lines[:2], stray], [lines[0], stray, *lines[9:]]):
        assert not checked(deck, fragment)


def test_one_number_of_the_next_line_is_data_but_a_title_may_have_another():
    deck, lines, _ = random_printout("dielrhp", 0)
    phase = with_wrong_digit(lines[6]).split()[-1]
    outcome = checked(deck, [*lines[:6], f" torn  torn  {phase}"])
    assert (outcome.ok, list(outcome.unplaced)) == (False, [7])
    assert checked(deck, [*lines[:6], f" VERSION {abs(float(phase)) + 11.11:.2f}"])


@pytest.mark.parametrize(
    "stray",
    [
        "*" * 24 + "  check this one",
        " NaN or NaN  PAGE 2",
        "  *******  angle = -#2.381   *******",
        "*******then-11.169*******",
        "******** dB 0.938 *******",
        "# sic InfinityInfinityNaNQ",
        " REAL 182;11 x  angle = -16;537  angle = -4;65",
        " l2o***I2 - angle = 34.638  REAL 23.34",
        "********************#",
        "*" * 22,
        "* " + "*" * 23,
        "  REAL ****BB0387E+OO    REAL 0.1SSB467E+0O",
        "*" * 30 + " TIME 0.1655221E+00 " + "*" * 14,
        "  REAL 17848 x  REAL -18023    REAL 13010",
        "***************   then **************",
        " ******** - REAL 61.97 B   ******",
        "I8o then **** o -IS then *****   -I then **** I",
        "  4  -O TIME *** l9l442E-01 -o REAL .32903 I2E-01",
        "********** REAL .6938508E+00 **************",
        "  *********   TIME 0.IS84614E+oo   **************",
        "  *******    then 4;065   *******",
        " ******** - was 29.7 l9  *******",
        " I then 76.34 S  -****B7  -2B then .56",
        "***************then-7.41",
        "***************BB*****",
        " 18I then .619  then -26.9 l7  - then **** O",
        "******* TIME 2.714 *******",
        "PAGE 43  179.627 UUUUUUU  112.74",
        "JOB 4417   07/22/68   PAGE 75 peak:    174.895 (torn)   90.07",
        " 117 **** **** **** ***** ***",
        "  1 ** ** . ** ** **   - ** ** . ** ** **   PHASE JUMPS HERE",
        " !Dz.53Z   D.S/8  -b7.17",
        "CPU TIME ***** SEC  ******** ********  172.59",
        "*" * 24 + "<--seenote3",
        "compare this one:   139.33s -z6.750  -A0.77",
    ],
)
def test_a_blot_beside_a_remark_is_data_where_a_line_is_missing(stray):
    deck, lines, _ = random_printout("dielrhp", 0)
    assert not checked(deck, [*lines[:-1], stray])
    assert not checked(deck, [stray, *lines[1:]])


@pytest.mark.parametrize("program", PROGRAMS)
def test_asterisks_beside_a_cut_are_data_unless_they_are_evidently_a_rule(program):
    deck, lines, _ = random_printout(program, 0)
    overflowed, rule = "*" * len(lines[-1]), "*" * 60
    assert checked(deck, ["*" * 20, *lines, overflowed])
    assert checked(deck, [rule, *lines[3:-3], rule])
    assert checked(deck, [*lines[:-3], rule, "", " END OF JOB"])
    assert checked(deck, [*lines[:-3], "*" * 132])
    assert not checked(deck, [*lines[:-1], overflowed, " END OF JOB"])
    for width in range(8, len(overflowed)):
        assert not checked(deck, [*lines[-4:-1], "*" * width])


@pytest.mark.parametrize("point", ["", ",", " "])
def test_two_numbers_give_a_missing_line_away(point):
    deck, lines, _ = random_printout("dielrhp", 0)
    phi, echowidth, _ = lines[6].replace("-", " ").split()
    stray = f"TIME {phi} REAL {with_wrong_digit(echowidth)}".replace(".", point)
    assert checked(deck, [stray, *lines])
    assert not checked(deck, [stray, *lines[9:]])


@pytest.mark.parametrize(
    "stray",
    [
        "CPU TIME 1.25 SEC   A=     then 2.730 O",
        "A=  was 0.570 oF=  TIME 1.768 oD=  TIME 2.225 O",
        "A=  was ******",
        "A=    O TIME  5720",
        "# sic   A=     then 0.59 _#",
        "A=    OSBlo",
        "<-- see note 3   A=    O,S9O0",
        "CPU TIME then 1.25 SEC  A=  then 0.570 OF=  I then .768 OD=  then 2.2052",
    ],
)
def test_a_line_with_a_label_of_the_program_is_data_unless_it_quotes_the_deck(stray):
    deck = backscatter_deck((0.57, 1.768, 2.205, 3))
    results = printed_lines(deck)[-3:]
    assert not checked(deck, [stray, *results])
    assert checked(deck, ["A = 0.57 WAVELENGTHS, F = 1.768", *results])


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize(
    "deck",
    [
        backscatter_deck((0.761, 0.3205, 3, 2), (0.561, 0.3205, 4, 2)),
        bounce_deck(0.761, (1, 0.561, 3)),
    ],
    ids=["backscatter", "bounce"],
)
def test_a_wrong_digit_does_not_pass_as_another_number_of_the_deck(deck, damage):
    first, *rest = filter(None, printed_lines(deck))
    stray = DAMAGES[damage](first.replace("0.7610", "0.5610"), np.random.default_rng(0))
    assert not checked(deck, [stray, *rest])
    assert checked(deck, ["TABLE I: A=0.761, F=0.3205" if "F" in first else "A=0.761 WIDE", *rest])


def test_a_title_may_quote_the_card_whose_own_line_is_missing():
    deck = backscatter_deck((0.57, 1.768, 2.205, 3))
    results = printed_lines(deck)[-3:]
    assert checked(deck, ["WIDTH 0.5700 FLAP 1.7680 DISTANCE 2.2050", *results])
    assert not checked(deck, ["WIDTH 0.5700 FLAP 1.7680 DISTANCE 2.2250", *results])


@pytest.mark.parametrize("form", ["{}-J{}", "{} - j{}", "{} - {}j", "{}-{}i", "({}, -{})"])
def test_a_title_may_quote_the_decks_complex_numbers(form):
    deck = dielrhp_deck(dielrhp_plot(eps=4.126 - 1.054j, mu=1.585 - 0.999j))
    title = f"eps = {form.format(4.126, 1.054)}, mu = {form.format(1.585, 0.999)}"
    assert checked(deck, [title, *printed_lines(deck)[1:]])


@pytest.mark.parametrize("letter", "DEq")
def test_a_letter_among_the_decimals_is_no_exponent_that_excuses_them(letter):
    deck, lines, _ = random_printout("dielrhp", 0)
    blotted = f"{lines[0][:-2]}{letter}8"
    assert not checked(deck, [blotted, *lines[1:]])
    assert not checked(deck, ["phi,echowidth,phase", ",".join(blotted.split())])


def test_numbers_that_underflow_when_run_together_are_no_echo_of_the_last_card():
    deck, lines, _ = random_printout("flap-backscatter", 0)
    stray = "-05486702609565E-0107535562E-0107177621E-0101030055E+0009787186E-0101983611E+00"
    assert not checked(deck, [stray, *lines[-4:]])


def test_a_true_exponent_needs_no_sign():
    deck, lines, _ = random_printout("dielrhp", 3)
    phi, echowidth, phase = lines[1].split()
    row = f"{phi},{echowidth},{float(phase) / 10:.2f}e1"
    assert checked(deck, ["phi,echowidth,phase", row])
    assert not checked(deck, ["phi,echowidth,phase", row.replace("e1", "0e1")])


def test_a_letter_after_a_zero_is_no_exponent_that_excuses_the_rest():
    deck, lines, _ = random_printout("flap-backscatter", 3)
    index = next(i for i, line in enumerate(lines) if "0.031489" in line)
    assert not checked(deck, [lines[index].replace("0.031489", "  0.00E1", 1)])
    assert not checked(deck, [lines[index].replace("0.031489", "   0.D31", 1)])
    assert checked(deck, [lines[index].replace("0.031489", "    0.03", 1)])


@pytest.mark.parametrize(
    "line",
    [
        " x32.x55 -35.424  x01.##",
        " _x5 ?34 -19 660   x_ 20",
        "  9S 209 \N{EM DASH}lS 690  -36 04",
        "115:724-6:039-37:18",
        "????????Infinity26.70",
        "????????-nanNaN",
        " ********  \N{MINUS SIGN}B***I4  II*****",
        " TIME 176.8SI  angle = -3I.337  REAL Io****S",
        " 159:73g -ZT:817  -52:60",
    ],
)
def test_a_line_without_an_evident_word_is_data_at_either_end(line):
    deck, lines, _ = random_printout("dielrhp", 0)
    assert not checked(deck, [line, *lines])
    assert not checked(deck, [*lines, line])


def test_a_wrong_digit_does_not_pass_as_a_further_decimal_of_its_neighbour():
    deck, lines, _ = random_printout("flap-backscatter", 0)
    index = max(i for i, line in enumerate(lines) if re.fullmatch(r" +\S+ +0\.\S+ +\S+", line))
    y, magnitude, phase = lines[index].split()
    lines[index] = f"{y}2{magnitude[1:]} {phase}"
    assert not checked(deck, lines)


def test_a_wrong_digit_does_not_pass_as_a_further_digit_of_an_exponent():
    deck, lines, _ = random_printout("flap-bounce", 0)
    index = next(i for i, line in enumerate(lines) if "RD1G" in line)
    lines[index] = lines[index].replace(" ", "")
    assert checked(deck, lines)
    lines[index] = lines[index].replace("E+000.", "E+002.", 1)
    assert not checked(deck, lines)
