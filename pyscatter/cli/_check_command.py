"""The command check."""

import argparse

from pyscatter import legacy
from pyscatter._files import output_files, refuse_overwriting
from pyscatter.cli._arguments import Commands, add_command, add_deck_options
from pyscatter.cli._progress import progress_bar
from pyscatter.cli._streams import write_to_terminal
from pyscatter.cli._terminal import say
from pyscatter.legacy.checking._comparison import exit_status

_CHECK_DETAILS = """\
Each number must agree to its own last printed digit. --precision also allows
it what the old machine's rounding may have done; an original needs that.
The report's second line says whether this deck printed these lines.
Exit status: 0 if all that was compared agrees, 1 on a difference or a line of
data that cannot be compared, 2 if no result could be compared."""


def add_commands(commands: Commands) -> None:
    check = add_command(
        commands,
        "check",
        _check,
        "compare an old printout with today's results",
        "pyscatter run tables_1_2.deck -o old.txt && "
        "pyscatter check tables_1_2.deck old.txt --precision single",
        _CHECK_DETAILS,
    )
    check.add_argument("deck", metavar="DECK", help="the deck that made the printout")
    check.add_argument(
        "printout",
        nargs="+",
        metavar="PRINTOUT",
        help="a scan (PDF, PNG, JPEG or TIFF files), or the text of a printout or a typed table",
    )
    check.add_argument(
        "--precision",
        type=_precision,
        help="of the old machine: single, double, or the bits of its fraction (IBM 7094: 27; "
        "IBM 360: 21)",
    )
    check.add_argument("--rtol", type=float, default=0, help="relative tolerance (default: 0)")
    check.add_argument("--atol", type=float, default=0, help="absolute tolerance (default: 0)")
    check.add_argument("--side-by-side", action="store_true", help="list every number and line")
    add_deck_options(check)
    scans = check.add_argument_group("for a scan")
    scans.add_argument(
        "--pages", help="those to read, as in 31-38 or 2,1; counted through all files"
    )
    scans.add_argument(
        "--marked", metavar="FILE.pdf", help="write the pages, with boxes round the doubtful lines"
    )
    scans.add_argument("--save-text", metavar="FILE", help="write what was read, for correction")


def _check(arguments: argparse.Namespace) -> int:
    options = {"--marked": arguments.marked, "--save-text": arguments.save_text}
    names = {option: name for option, name in options.items() if name is not None}
    if not names.get("--marked", ".pdf").lower().endswith(".pdf"):
        raise ValueError(f"--marked writes a PDF, so {arguments.marked!r} must end in .pdf")
    inputs = {arguments.deck: "the deck"} | dict.fromkeys(arguments.printout, "the printout")
    refuse_overwriting(names, inputs)
    with output_files(*names.values()) as files, progress_bar():
        outcome = legacy.check(
            arguments.deck,
            arguments.printout,
            arguments.precision,
            rtol=arguments.rtol,
            atol=arguments.atol,
            program=arguments.program,
            branch=arguments.branch,
            pages=arguments.pages,
        )
        for option, file in zip(names, files, strict=True):
            is_pdf = option == "--marked"
            file.write(outcome._marked_pdf() if is_pdf else outcome._scanned.text.encode())
    lines = outcome._side_by_side() if arguments.side_by_side else [str(outcome)]
    write_to_terminal(f"{line}\n" for line in lines)
    status, printout = exit_status(outcome), ", ".join(arguments.printout)
    if status == 2 and outcome.set_apart:
        reasons = "".join(f"; {reason}" for reason in outcome.set_apart)
        say("error", f"no result in {printout} can be checked{reasons}")
    elif status == 2:
        say("error", f"no line of {printout} could be compared with {arguments.deck}")
    return status


def _precision(text: str) -> str | int:
    return int(text) if text.isdecimal() else text.lower()
