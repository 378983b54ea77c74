"""What the stand-alone programs write, and what happens when they cannot."""

import os
import pty
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest

from support import FULL_DEVICE, needs_full_device
from support.decks import (
    backscatter_deck,
    bounce_deck,
    dielrhp_deck,
    dielrhp_plot,
    executable,
    stand_alone,
)

SHEETS = dielrhp_deck(dielrhp_plot())
SHORT_DECKS = {
    "dielrhp": SHEETS,
    "flap-backscatter": backscatter_deck((0.761, 0.3205, 3, 1)),
    "flap-bounce": bounce_deck(0.761, (1.5, 0.3205, 2)),
}


@pytest.fixture
def fort_2(tmp_path):
    path = tmp_path / "fort.2"
    path.write_text("earlier")
    return path


def run(program, deck, folder, stdout=subprocess.DEVNULL, **options):
    """The exit status and the messages."""
    done = subprocess.run(
        [executable(program)],
        input=deck,
        text=True,
        cwd=folder,
        stdout=stdout,
        stderr=subprocess.PIPE,
        **options,
    )
    return done.returncode, done.stderr


@needs_full_device
@pytest.mark.parametrize("program", SHORT_DECKS)
@pytest.mark.parametrize("closed", [False, True], ids=["full", "closed"])
def test_lost_standard_output_is_an_error(program, closed, fort_2):
    with FULL_DEVICE.open("w") as full:
        close = (lambda: os.close(1)) if closed else None
        status, messages = run(program, SHORT_DECKS[program], fort_2.parent, full, preexec_fn=close)
    assert re.fullmatch(f"{program}: error: cannot write standard output: .+\n", messages)
    assert (status, fort_2.read_text()) == (2, "earlier")


@needs_full_device
@pytest.mark.parametrize("make", [Path.mkdir, lambda path: path.symlink_to(FULL_DEVICE)])
def test_a_lost_fort_2_is_an_error(make, tmp_path):
    make(tmp_path / "fort.2")
    status, messages = run("dielrhp", SHEETS, tmp_path)
    assert status == 2
    assert "cannot write fort.2" in messages


@pytest.mark.parametrize("earlier", [None, "", "earlier", "earlier" * 100])
def test_lack_of_room_leaves_fort_2_as_it_was(earlier, tmp_path):
    path = tmp_path / "fort.2"
    if earlier is not None:
        path.write_text(earlier)
    status, messages = run(
        "dielrhp",
        SHEETS,
        tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert (status, path.read_text() if path.exists() else None) == (2, earlier)
    assert "cannot write fort.2" in messages


def test_a_bad_deck_leaves_an_earlier_fort_2_alone(fort_2):
    status, _ = run("dielrhp", "2" + SHEETS[1:], fort_2.parent)
    assert (status, fort_2.read_text()) == (2, "earlier")


def test_an_interrupt_leaves_an_earlier_fort_2_alone(fort_2):
    with subprocess.Popen(
        [executable("dielrhp")],
        cwd=fort_2.parent,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(dielrhp_deck(dielrhp_plot(steps=(0, 0), points=10_000)).encode())
        process.stdin.close()
        process.stdout.readline()  # the rest does not fit into the pipe, so the run cannot end
        process.send_signal(signal.SIGINT)
        assert (process.wait(), fort_2.read_text()) == (-signal.SIGINT, "earlier")


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("earlier", ["", "short", "long" * 100])
def test_fort_2_may_be_a_link(link, earlier, tmp_path):
    results = tmp_path / "results"
    results.write_text(earlier)
    link(tmp_path / "fort.2", results)
    assert run("dielrhp", SHEETS, tmp_path) == (0, "")
    assert results.read_text() == stand_alone("dielrhp", SHEETS).output


def test_someone_who_types_the_deck_sees_each_prompt_first(tmp_path):
    keyboard, terminal = pty.openpty()
    with subprocess.Popen(
        [executable("dielrhp")], cwd=tmp_path, stdin=terminal, stdout=subprocess.PIPE, text=True
    ) as process:
        shown = ""
        for card in SHEETS.splitlines(keepends=True):
            shown += process.stdout.readline()
            os.write(keyboard, card.encode())
        shown += process.stdout.read()
    os.close(keyboard)
    os.close(terminal)
    assert shown == stand_alone("dielrhp", SHEETS).terminal
    assert shown.startswith(" NUMBER OF PLOTS")
