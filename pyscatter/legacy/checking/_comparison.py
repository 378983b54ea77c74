"""The outcome of a check. Stored pickles find it, `Entries` and `Omission` under this module."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyscatter._files import output_files, refuse_overwriting
from pyscatter.legacy.checking._agreement import Entries  # noqa: F401
from pyscatter.legacy.checking._evidence import Evidence, Omission  # noqa: F401
from pyscatter.legacy.checking._finding import Answer, Finding, decide
from pyscatter.legacy.checking._report import report, side_by_side, summary
from pyscatter.legacy.scanning._pages import Mark
from pyscatter.legacy.scanning._scan import Scan


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Check(Evidence):
    """How an old printout compares with today's results, as `check` returns it.

    Its text is the report of ``pyscatter check``, and its truth value is `ok`.
    """

    # Older pickles lack these, and so rely on the defaults.
    _tolerance: str = ""
    _finding: Finding | None = None

    def __init__(self, evidence: Evidence, tolerance: str, finding: Finding) -> None:
        vars(self).update(vars(evidence), _tolerance=tolerance, _finding=finding)

    @property
    def finding(self) -> Answer:
        """Whether this deck printed these lines: "same deck", "other deck" or "unclear"."""
        return self._found.answer

    def save_marked(self, path: str | os.PathLike[str]) -> None:
        """Write a scan's pages as a PDF, with a box round each line that needs attention.

        The pages are read again, so the scan's files must still be there.
        """
        self._save(path, self._marked_pdf())

    def save_text(self, path: str | os.PathLike[str]) -> None:
        """Write what was read from a scan, so that it can be corrected and checked again."""
        self._save(path, self._scanned.text.encode())

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Check: {summary(self, self._tolerance)}>"

    def __str__(self) -> str:
        return report(self, self._tolerance, self._found)

    def _marked_pdf(self) -> bytes:
        marks: dict[int, Mark] = {one.line: [] for one in self._omissions if one.holds_data}
        for index in np.flatnonzero(~self._entries.agrees).tolist():
            marks.setdefault(self._entries.line[index], []).append(self._entries.spelled(index))
        return self._scanned.marked(marks)

    def _save(self, path: str | os.PathLike[str], contents: bytes) -> None:
        sources = (page.source.contents for page in self._scanned.pages)
        scans = {str(source): "the scan" for source in sources if isinstance(source, Path)}
        refuse_overwriting({"path": os.fspath(path)}, scans)
        with output_files(os.fspath(path)) as (file,):
            file.write(contents)

    @property
    def _scanned(self) -> Scan:
        if not self._scan:
            raise ValueError(
                "the printout is text, so there are no pages to mark and no text to save"
            )
        return self._scan

    def _side_by_side(self) -> Iterator[str]:
        return side_by_side(self, self._tolerance, self._found)

    @property
    def _found(self) -> Finding:
        return self._finding or decide(self)


def exit_status(check: Check) -> int:
    """0 for a pass, 1 for a failure, and 2 if nothing speaks for either."""
    if check.ok:
        return 0
    return 1 if check._has_failed and (check.compared or check.set_apart) else 2
