"""Ctrl-C, the progress bar, and refusals that come before the work."""

import contextlib
import io
import os
import re
import signal
import subprocess
import sys
import termios
import time

import pytest

import pyscatter as ps
from pyscatter import _sweep
from pyscatter.cli import main
from pyscatter.cli._progress import Loops

from support.decks import backscatter_deck, command

# The key derivation is one compiled call of several minutes that never looks for a signal.
DEAF_COMMAND = """
import hashlib, signal, sys
from pyscatter.cli import main
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck

def printout(*_):
    yield "the start of a printout"
    print("working", flush=True)
    hashlib.pbkdf2_hmac("sha256", b"", b"", 2_000_000_000)

BackscatterDeck.printout = printout
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(main())
"""


@contextlib.contextmanager
def busy_command(deck, *options, stderr):
    """A process that is inside a long compiled call."""
    deck.write_text(backscatter_deck((0.761, 0.3205, 3, 1)))
    words = [sys.executable, "-c", DEAF_COMMAND, "run", deck, *options]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=stderr) as process:
        try:
            assert process.stdout.readline().endswith(b"working\n")
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_command_dies_of_a_signal_so_that_a_loop_ends_and_harms_no_file(number, tmp_path):
    deck, old = tmp_path / "job.deck", tmp_path / "old"
    old.write_text("earlier")
    with busy_command(deck, "-o", old, stderr=subprocess.PIPE) as process:
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (-number, b"")
    assert (old.read_text(), set(tmp_path.iterdir())) == ("earlier", {deck, old})


@pytest.mark.parametrize("is_stopped", [False, True])
def test_a_signal_erases_the_bar_but_does_not_wait_for_a_stopped_terminal(is_stopped, tmp_path):
    screen, terminal = os.openpty()
    try:
        with busy_command(tmp_path / "job.deck", stderr=terminal) as process:
            termios.tcflow(terminal, termios.TCOOFF if is_stopped else termios.TCOON)
            process.terminate()
            assert process.wait(60) == -signal.SIGTERM
        assert is_stopped or b"\r\x1b[K" in os.read(screen, 4096)
    finally:
        os.close(screen)
        os.close(terminal)


class Screen(io.StringIO):
    def isatty(self):
        return True

    def wait_for(self, pattern):
        deadline = time.monotonic() + 60
        while not re.search(pattern, self.getvalue()):
            assert time.monotonic() < deadline, self.getvalue()
            time.sleep(0.01)


def test_the_bar_moves_with_an_estimate_within_one_long_call_and_is_erased(monkeypatch):
    screen = Screen()

    def block(phi):
        screen.wait_for(rf"\r +{phi[0]:g}%\|.*\| [0-9:]+<" + ("[0-9:]+" if phi[0] else "[?]"))
        return phi + 1j

    monkeypatch.setattr(
        ps.Strip, "far_field", lambda _, phi, **__: _sweep.map_blocks(block, phi, size=1)
    )
    with contextlib.redirect_stderr(screen):
        assert main(["strip", "--width=1", "--eta=1", "--phi=0,50"]) == 0
    assert screen.getvalue().endswith(f"\r{' ' * 79}\r")


def test_a_long_inner_loop_divides_its_step_and_the_bar_never_goes_back():
    loops = Loops()
    outer, inner = loops.follow("abcd"), loops.follow(range(10))
    for loop, steps in ((outer, 2), (inner, 6)):
        for _ in range(steps):
            next(loop)
    assert loops.progress(time.monotonic() - 100)[0] == 1 / 4
    assert loops.progress(time.monotonic() + 100)[0] == 1.5 / 4
    inner.close()
    assert loops.progress(time.monotonic() + 100)[0] == 1.5 / 4


@pytest.fixture
def solved(monkeypatch):
    """The strips for which a far field came out."""
    strips, far_field = [], ps.Strip.far_field

    def noting(strip, *arguments, **options):
        field = far_field(strip, *arguments, **options)
        strips.append(strip)
        return field

    monkeypatch.setattr(ps.Strip, "far_field", noting)
    return strips


@pytest.mark.parametrize(
    ("options", "place"),
    [
        ("--eta 1 --width 100:600:25", "--width 525"),
        ("--eta 1 --width 400:-100:-100", "--width 0"),
        ("--eta 1 --width 1,600,2", "--width 600"),
        ("--width 1 --eta 1:-1:-0.5", "--eta -0.5"),
        ("--eta 1 --width 1m --frequency 10:200:10GHz", "--frequency 150GHz"),
        ("--eta 1 --width 10:20000:10 --frequency 10GHz", "--width 14990mm"),
    ],
)
def test_a_sweep_that_leaves_the_range_is_refused_before_any_work(options, place, solved):
    outcome = command("strip", "--phi", 90, *options.split())
    assert (outcome.status, solved) == (2, [])
    assert f"(at {place}" in outcome.messages


def test_the_limit_of_a_method_shows_after_the_quickest_point(solved):
    line = "strip --width 1 --eta 1 --phi 90 --method chebyshev --terms 10:3000:10"
    assert "(at --terms 3000)" in command(*line.split()).messages
    assert len(solved) == 1
