"""Running a deck."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from pyscatter import _checks, _sweep
from pyscatter.legacy.programs._deck import Deck, Options, Problem, Table
from pyscatter.legacy.programs._recognition import read_deck
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import PathOrFile, read_bytes

METHODS = ("listing", "rays", "exact", "slab")


@dataclass(frozen=True, eq=False)
class Run:
    """The results of a deck, as `run` returns them.

    Attributes:
        program: "dielrhp", "flap-backscatter" or "flap-bounce".
        method: "listing", "rays", "exact" or "slab".
        table: Equally long arrays, ready for ``pandas.DataFrame``; ``case`` counts from 1.

            - dielrhp: case, phi0, phi, far_field, echowidth_db
            - flap-backscatter: case, width, flap, distance, y, total, and unless the method is
              "exact" also direct and reflected
            - flap-bounce: case, width, flap, spacing, bounces, gamma; a row for each card, with
              the sum of its K - 1 bounces (inf bounces for "exact")
    """

    program: str
    method: str
    table: Table = field(repr=False)
    _deck: Deck = field(repr=False)
    _results: Table = field(repr=False)  # a copy that the user cannot have changed
    _branch: str = field(default="passive", repr=False)  # old pickles lack it

    @cached_property
    def cases(self) -> Table:
        """The values on the cards: equally long arrays with a row for each case.

        - dielrhp: case, eps, mu, thickness, separation, resistivity, bounce_order (M), order (5 or
          2, from M2), phi0_start, phi0_step, phi_start, phi_step, points
        - flap-backscatter: case, width, flap, distance, points
        - flap-bounce: case, width, flap, spacing, bounces (K - 1), k_r and k_d (minus XA1 and XA2)
        """
        return self._deck.case_values()

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        """Each case as a `FlapGuide` or a `SheetPair`.

        The layer that stands for a conductor in a deck, (1, -1e14) and 0.001 thick, becomes `PEC`.
        A case that lies beyond the limits of its class raises a `DeckError`.
        """
        return self._deck.problems(self._branch)

    @cached_property
    def printout(self) -> str | None:
        """The text that the old program wrote (DIELRHP: its unit 2); None unless by "listing"."""
        if self.method != "listing":
            return None
        return "".join(self._deck.printout(self._results, Options()))


def run(
    path: PathOrFile,
    method: str = "listing",
    program: str | None = None,
    *,
    branch: str = "passive",
    workers: int | None = None,
) -> Run:
    """Run an old deck.

    Args:
        path: The deck, as a path or an open file.
        method: "listing" is the port of the old program, "rays" the report's equations with their
            errata mended, and "exact" the converged solution of the report's model. For DIELRHP,
            "slab" solves the real layer that its sheets stand for, at any angle; a layer
            that is the deck's stand-in for a conductor counts as a perfect one.
        program: "dielrhp", "flap-backscatter" or "flap-bounce"; by default it is recognized.
        branch: Of DIELRHP's split function, "passive" or "forward".
        workers: Threads for long sweeps, as in `scipy.fft`.

    Raises:
        DeckError: The deck is bad, or lies outside the method's range.

    >>> import pyscatter as ps
    >>> result = ps.legacy.run(ps.legacy.examples()["volakis_fig10.deck"])
    >>> print(result.printout[:24])
      90.500  26.150 -117.04
    """
    options = Options(method, branch, workers)
    deck = load(*read_bytes("path", path, MOST_BYTES + 1), program, options)
    table = deck.table(options)
    copy = {name: column.copy() for name, column in table.items()}
    return Run(deck.program, method, copy, deck, table, branch)


def load(name: str, data: bytes, program: str | None, options: Options) -> Deck:
    """Check the options, and read the deck that they are meant for. Nothing is solved yet."""
    _checks.choice("method", options.method, METHODS)
    _checks.branch(options.branch)
    _sweep.worker_count(options.workers)
    deck = read_deck(name, data, program)
    if options.branch != "passive" and deck.program != "dielrhp":
        raise ValueError(f"branch applies to DIELRHP only, but {name} is for {deck.program}")
    deck.check_range(options)
    return deck
