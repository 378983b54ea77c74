"""The decks and tables that ship with the package."""

from pathlib import Path


def examples() -> dict[str, Path]:
    """The example decks and typed tables, by file name.

    >>> import pyscatter as ps
    >>> ps.legacy.run(ps.legacy.examples()["tables_1_2.deck"]).program
    'flap-backscatter'
    """
    package = Path(__file__).resolve().parents[1]
    installed = package / "legacy_inputs"
    folder = installed if installed.is_dir() else package.parent / "legacy_inputs"
    return {path.name: path for path in sorted(folder.glob("[!.]*/[!.]*"))}
