"""Output files behave as the shell's ``>``, and no failure harms an old one."""

import contextlib
import os
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import pyscatter as ps
from pyscatter.legacy import _examples

from support import needs_full_device
from support.decks import DECKS, EXAMPLES, command

DECK = DECKS["bounce_short"]
RUN = ("run", DECK)
STRIP = ("strip", "--width", 1, "--eta", 1, "--phi", "0:90:30")
NOBODY = 65534


@pytest.fixture(scope="module")
def printout():
    return command(*RUN).output


def shell(line, folder):
    """Run a line in which RUN stands for running a deck."""
    run = shlex.join([sys.executable, "-m", "pyscatter", "run"])
    line = line.replace("RUN", run).replace("DECK", shlex.quote(str(DECK)))
    return subprocess.run(["sh", "-c", line], cwd=folder, capture_output=True, text=True)


@pytest.fixture
def users_folder(printout):
    """A folder with a deck, and a user whom permissions bind, where root can become one."""
    user = os.geteuid()
    with contextlib.suppress(OSError):
        os.seteuid(user or NOBODY)
    try:
        with tempfile.TemporaryDirectory() as name:
            yield Path(name)
    finally:
        os.seteuid(user)


@pytest.fixture(scope="module")
def cards():
    return DECK.read_bytes()


def shell_may_write(path):
    try:
        path.open("ab").close()
    except PermissionError:
        return False
    return True


@pytest.mark.parametrize(
    ("file_mode", "folder_mode"), [(0o444, 0o755), (0o644, 0o555), (0o200, 0o755), (None, 0o555)]
)
def test_permissions_count_as_for_the_shell(file_mode, folder_mode, cards, printout, users_folder):
    deck, file = users_folder / "job.deck", users_folder / "old"
    deck.write_bytes(cards)
    if file_mode:
        file.write_text("earlier")
        file.chmod(file_mode)
    users_folder.chmod(folder_mode)
    outcome = command("run", deck, "-o", file)
    allowed = shell_may_write(file)
    assert (outcome.status, "Permission denied" in outcome.messages) == (
        (0, False) if allowed else (2, True)
    )
    if file_mode:
        assert file.stat().st_mode & 0o777 == file_mode
        file.chmod(0o600)
        assert file.read_text() == (printout if allowed else "earlier")


@pytest.mark.parametrize("old_size", [0, 10, 100_000])
def test_a_file_keeps_its_links_and_its_owner(old_size, printout, tmp_path):
    file, hard, soft = (tmp_path / name for name in ("file", "hard", "soft"))
    file.write_text("x" * old_size)
    hard.hardlink_to(file)
    soft.symlink_to(file)
    with contextlib.suppress(OSError):
        os.chown(file, NOBODY, NOBODY)
    before = file.stat()
    assert command(*RUN, "-o", soft).status == 0
    assert file.stat()[:6] == before[:6]  # mode, inode, device, links, owner and group
    assert (hard.read_text(), soft.is_symlink()) == (printout, True)
    assert len(list(tmp_path.iterdir())) == 3


def test_a_link_to_nothing_makes_its_file_only_on_success(printout, tmp_path):
    (tmp_path / "link").symlink_to("file")
    assert command(*STRIP, "--phi0", "inf", "-o", tmp_path / "link").status == 2
    assert [path.name for path in tmp_path.iterdir()] == ["link"]
    assert command(*RUN, "-o", tmp_path / "link").status == 0
    assert (tmp_path / "file").read_text() == printout


@pytest.mark.parametrize("name", ["newdir/", ".", "no/such.csv", "", "x" * 300])
def test_what_cannot_be_a_file_is_refused_by_name(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = command(*RUN, "-o", name)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert f"error: {name or '--output'}" in outcome.messages


@pytest.mark.parametrize("output", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_an_open_file_is_written_where_it_stands(output, printout, tmp_path):
    assert shell(f"echo kept > log; RUN DECK -o {output}", tmp_path).returncode == 0
    assert (tmp_path / "log").read_text() == f"kept\n{printout}"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("RUN - <&-", "standard input: it is closed"),
        ("RUN DECK >&-", "standard output: it is closed"),
        pytest.param(
            "RUN DECK > /dev/full",
            "standard output: No space left on device",
            marks=needs_full_device,
        ),
        ("RUN missing 2>&-", None),
        ("cp DECK deck; RUN - -o deck < deck", "--output would overwrite the deck, deck"),
    ],
)
def test_a_bad_stream_is_exit_2_and_no_traceback(line, message, tmp_path):
    done = shell(line, tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == (f"pyscatter: error: {message}\n" if message else "")


@pytest.mark.parametrize(
    "words",
    [("run", DECKS["volakis_fig9a"], "--method", "rays"), (*STRIP, "--phi0", "inf")],
    ids=["run", "strip"],
)
def test_a_failed_run_harms_no_file_and_leaves_none(words, tmp_path):
    (tmp_path / "results.csv").write_text("earlier")
    outcome = command(*words, "-o", tmp_path / "results.csv", "--plot", tmp_path / "new.png")
    assert outcome.status == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_file_that_cannot_grow_stays_whole(tmp_path):
    file = tmp_path / "old"
    file.write_text("earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        outcome = command(*RUN, "-o", file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (outcome.status, file.read_text()) == (2, "earlier")
    assert f"{file}: File too large" in outcome.messages


def test_a_disk_that_fills_while_the_second_file_is_stored_harms_neither(tmp_path, monkeypatch):
    copies = []

    def copy(source, target, _):
        copies.append(target.write(source.read()))
        if len(copies) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr("shutil.copyfileobj", copy)
    files = [tmp_path / "a.csv", tmp_path / "a.svg"]
    for file in files:
        file.write_text("earlier")
    outcome = command(*RUN, "-o", files[0], "--plot", files[1])
    assert (outcome.status, [file.read_text() for file in files]) == (2, ["earlier"] * 2)
    assert f"{files[1]}: No space" in outcome.messages


def test_the_deck_is_never_overwritten_under_any_of_its_names(cards, tmp_path):
    deck = tmp_path / "job.deck"
    deck.write_bytes(cards)
    (tmp_path / "link").hardlink_to(deck)
    for name in (deck, tmp_path / "link"):
        assert "would overwrite the deck" in command("run", deck, "-o", name).messages
    assert deck.read_bytes() == cards


def test_a_missing_input_is_named(tmp_path):
    missing = tmp_path / "missing"
    for words in (("run", missing), ("check", DECK, missing)):
        outcome = command(*words)
        assert (outcome.status, outcome.messages.count(str(missing))) == (2, 1)


def test_examples_are_copied_but_not_over_changed_files(tmp_path):
    for _ in range(2):
        assert command("examples", "-o", tmp_path).status == 0
        assert {file.name for file in tmp_path.iterdir()} == set(EXAMPLES)
    (tmp_path / "tables_1_2.deck").write_text("mine")
    assert command("examples", "-o", tmp_path).status == 2
    assert (tmp_path / "tables_1_2.deck").read_text() == "mine"


def test_hidden_files_are_no_examples(tmp_path, monkeypatch):
    for name in ("dielrhp/a.deck", "dielrhp/.DS_Store", ".checkpoints/b.deck"):
        (tmp_path / "legacy_inputs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "legacy_inputs" / name).touch()
    monkeypatch.setattr(_examples, "__file__", str(tmp_path / "legacy" / "_examples.py"))
    assert list(ps.legacy.examples()) == ["a.deck"]
