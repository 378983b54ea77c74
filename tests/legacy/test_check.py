"""Checking old printouts and typed tables."""

import re

import pytest

import pyscatter as ps

from support import REFERENCE
from support.decks import DECKS, EXAMPLES, command, dielrhp_deck, dielrhp_plot, saved

REBUILT = REFERENCE / "rebuilt_printouts"
TABLES = DECKS["tables_1_2"]
NUMBER = re.compile(r"[0-9]*\.[0-9]+")

every_program = pytest.mark.parametrize(
    "deck", [DECKS[name] for name in ("volakis_fig11", "tables_1_2", "bounce_short")], ids=range(3)
)


def check_text(deck, text, **options):
    with saved(text) as path:
        return ps.legacy.check(deck, path, **options)


def status(deck, text, *options):
    with saved(text) as path:
        return command("check", deck, path, *options).status


def lines_of(deck):
    return ps.legacy.run(deck).printout.splitlines(keepends=True)


def with_wrong_digit(line):
    """Two units off in the last place of the last number."""
    last = list(NUMBER.finditer(line))[-1]
    place = last.end() - 1
    return f"{line[:place]}{(int(line[place]) + 2) % 10}{line[place + 1 :]}"


@every_program
def test_a_printout_agrees_with_itself_in_every_number(deck):
    text = "".join(lines_of(deck))
    outcome = check_text(deck, text)
    assert outcome
    assert outcome.compared >= len(NUMBER.findall(text))
    assert outcome.unplaced == {}
    assert status(deck, text) == 0


@every_program
@pytest.mark.parametrize("part", [slice(-12, None), slice(20), slice(57, 90), slice(-1, None)])
def test_any_run_of_lines_is_placed_and_one_wrong_digit_in_it_is_found(deck, part):
    lines = lines_of(deck)[part]
    assert check_text(deck, "".join(lines))
    index = max(index for index, line in enumerate(lines) if NUMBER.search(line))
    lines[index] = with_wrong_digit(lines[index])
    outcome = check_text(deck, "".join(lines))
    assert outcome.table["line"][~outcome.table["agrees"]].tolist() == [index + 1]
    assert f"line {index + 1}" in str(outcome)
    assert status(deck, "".join(lines)) == 1


def with_carriage_control(text):
    text = re.sub(r"\n\n ", "\n0", text)
    return "1" + text.lstrip("\n")[1:]


OTHER_PRINTERS = {
    "carriage control": with_carriage_control,
    "first column dropped": lambda text: re.sub("(?m)^ ", "", text),
    "D exponents": lambda text: re.sub(r"(?<=\d)E(?=[+-])", "D", text),
    "lower case": lambda text: re.sub(r"(?<=\d)E(?=[+-])", "e", text),
    "blank for plus": lambda text: text.replace("E+", "E "),
    "three-digit exponents": lambda text: re.sub(r"(E[+-])(\d\d)", r"\g<1>0\2 ", text),
    "no leading zeros": lambda text: re.sub(r"(?<=[ -])0\.", ".", text),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
}


@every_program
@pytest.mark.parametrize("form", OTHER_PRINTERS)
def test_another_printer_or_compiler_makes_no_difference(deck, form):
    text = "".join(lines_of(deck))
    outcome = check_text(deck, OTHER_PRINTERS[form](text))
    assert (outcome.ok, outcome.compared) == (True, check_text(deck, text).compared)


@every_program
def test_page_headers_are_reported_but_are_no_difference(deck):
    lines = lines_of(deck)
    lines[30:30] = ["\f1  JOB 4711   04/12/68   IBSYS 13.2     PAGE   2\n"]
    outcome = check_text(deck, "".join(lines))
    assert outcome
    assert list(outcome.unplaced) == [31]
    assert "PAGE" in str(outcome)


@every_program
def test_a_missing_page_is_no_difference(deck):
    lines = lines_of(deck)
    assert check_text(deck, "".join(lines[:25] + lines[-25:]))


@every_program
def test_an_unreadable_or_surplus_line_of_data_fails_the_check(deck):
    lines = lines_of(deck)
    index = next(i for i, line in enumerate(lines[40:], 40) if len(NUMBER.findall(line)) > 2)
    garbled = lines[index].replace(".", ".O", 1)
    for changed in ([garbled], [lines[index]] * 2):
        outcome = check_text(deck, "".join(lines[:index] + changed + lines[index + 1 :]))
        assert not outcome
        assert set(outcome.unplaced) & {index + 1, index + 2}


@pytest.mark.parametrize("text", ["", "\n\n", "Dear colleague,\nhere is the run.\n", b"\0\1\2"])
def test_nothing_to_compare_is_exit_2(text):
    assert status(TABLES, text) == 2


def test_the_printout_of_another_deck_fails():
    assert status(DECKS["volakis_fig10"], "".join(lines_of(DECKS["volakis_fig8a"]))) == 1
    assert status(DECKS["bounce_short"], "".join(lines_of(DECKS["volakis_fig8a"]))) == 2


def test_phases_wrap():
    deck = DECKS["volakis_fig10"]
    phi, echowidth, phase = map(float, lines_of(deck)[3].split())
    assert check_text(deck, f"{phi:8.3f}{echowidth:8.3f}{phase - 360:8.2f}")
    assert not check_text(deck, f"{phi:8.3f}{echowidth:8.3f}{phase - 180:8.2f}")


def test_each_number_is_held_to_its_own_digits_or_the_tolerance():
    deck = DECKS["volakis_fig10"]
    phi, echowidth, phase = map(float, lines_of(deck)[3].split())
    assert check_text(deck, f"{phi:8.1f}{echowidth:8.1f}{phase:8.1f}")
    shifted = f"{phi:8.3f}{echowidth + 0.05:8.3f}{phase:8.2f}"
    assert [status(deck, shifted, "--atol", atol) for atol in (0, 0.04, 0.06)] == [1, 1, 0]
    rtol = 0.05 / abs(echowidth)
    assert [status(deck, shifted, "--rtol", share * rtol) for share in (0.8, 1.2)] == [1, 0]


def test_a_long_printout_is_checked_whole():
    with saved(dielrhp_deck(dielrhp_plot(steps=(0, 0.01), points=10_000))) as deck:
        lines = lines_of(deck)
        assert check_text(deck, "".join(lines[-12:])).agreeing == 36
        lines[7000] = with_wrong_digit(lines[7000])
        outcome = check_text(deck, "".join(lines))
    assert (outcome.compared, outcome.agreeing) == (30_000, 29_999)


@pytest.mark.parametrize(
    ("printout", "rtol", "atol"),
    [
        ("tables_1_2.single.out", 0.04, 0.02),
        ("bounce_short.single.out", 1e-3, 1e-5),
        ("tables_1_2.double.out", 1e-4, 1e-5),
        ("bounce_short.double.out", 1e-4, 1e-5),
        ("random_sheets.double.out", 0, 0.01),
        ("random_sheets_m6.double.out", 0, 0.01),
    ],
)
def test_the_rebuilt_listings_agree_at_the_documented_tolerances(printout, rtol, atol):
    name = printout.partition(".")[0]
    deck = DECKS.get(name, REBUILT / f"{name}.deck")
    assert ps.legacy.check(deck, REBUILT / printout, rtol=rtol, atol=atol)
    assert not ps.legacy.check(deck, REBUILT / printout)


def test_the_1968_tables_agree_to_one_percent_but_not_to_every_digit():
    strict = ps.legacy.check(TABLES, EXAMPLES["tables_1_2.csv"])
    direct = [name.startswith("E_D") for name in strict.table["name"]]
    assert (strict.compared, sum(direct), strict.table["agrees"][direct].sum()) == (160, 80, 77)
    outcome = command("check", TABLES, EXAMPLES["tables_1_2.csv"], "--rtol", 0.01, "--side-by-side")
    assert outcome.status == 0
    assert re.search(r"0\.14200 +0\.141969", outcome.output)
    assert outcome.output.endswith("160 of 160 entries agree\n")


def test_a_table_may_name_its_quantity_in_a_column():
    outcome = ps.legacy.check(TABLES, REFERENCE / "flap_listing/printed_tables.csv", rtol=0.01)
    assert (outcome.compared, outcome.agreeing) == (164, 164)
    assert "not placed or read: 4" in str(outcome)  # the coefficients of a flap not in this deck


@pytest.mark.parametrize("separator", ["\t", "  ", ";", " | "])
def test_a_table_may_be_typed_with_any_separator(separator):
    text = EXAMPLES["tables_1_2.csv"].read_text().replace(",", separator)
    text = text.replace(".", ",") if separator == ";" else text
    assert check_text(TABLES, f"Tables I and II\n\n{text}", rtol=0.01).agreeing == 160


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("0.14607", "u.14607", "not a number"),
        ("-0.2537", "-0.2900", "no point at"),
        ("0.761,", "#N/A,", "not a number"),
        (",0.14607", "", "11 cells"),
        ("E_D_mag", "E_X_mag", "'E_X_mag' is not known"),
    ],
)
def test_nothing_in_a_table_is_dropped_in_silence(old, new, reason):
    text = EXAMPLES["tables_1_2.csv"].read_text().replace(old, new, 1)
    outcome = check_text(TABLES, text, rtol=0.01)
    assert not outcome
    assert reason in "".join(outcome.unplaced.values())


@every_program
@pytest.mark.parametrize("format_name", ["csv", "table"])
def test_the_commands_own_tables_agree(deck, format_name):
    assert status(deck, command("run", deck, "--format", format_name).output) == 0


def test_a_negative_tolerance_is_named():
    with pytest.raises(ValueError, match="rtol"):
        ps.legacy.check(TABLES, EXAMPLES["tables_1_2.csv"], rtol=-1)
