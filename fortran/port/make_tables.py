"""Print the file series_tables.f90, computed with mpmath."""

import mpmath as mp

TRANSITION_SCALE = 3  # this map of the half line needs the fewest terms
TRANSITION_TERMS = 38
MALIUZHINETS_TERMS = 23


def transition_coefficients() -> list[mp.mpc]:
    """Powers of t = (s - c)/(s + c) in the Chebyshev interpolant of (s + c) F(s^2)/s."""

    def scaled_transition(t: mp.mpf) -> mp.mpc:
        if t == 1:
            return mp.mpc(1)
        root = TRANSITION_SCALE * (1 + t) / (1 - t)
        rotated = mp.expjpi(0.25) * root
        ratio = mp.sqrt(mp.pi) * mp.expjpi(0.25) * mp.exp(rotated**2) * mp.erfc(rotated)
        return (root + TRANSITION_SCALE) * ratio

    return list(mp.chebyfit(scaled_transition, [-1, 1], TRANSITION_TERMS, asc=True))


def maliuzhinets_coefficients() -> list[mp.mpf]:
    """Powers of x^2 in ln M(pi/2 + x), whose slope is (pi sin x - 2x)/(4 pi cos x)."""
    slope = mp.taylor(
        lambda x: (mp.pi * mp.sin(x) - 2 * x) / (4 * mp.pi * mp.cos(x)), 0, 2 * MALIUZHINETS_TERMS
    )
    centre = mp.log(2) / 4 - mp.catalan / mp.pi
    return [centre] + [slope[2 * n - 1] / (2 * n) for n in range(1, MALIUZHINETS_TERMS)]


def declaration(name: str, values: list[mp.mpf]) -> str:
    literals = [f"{float(value):+.16e}_dp" for value in values]
    rows = [", ".join(literals[start : start + 3]) for start in range(0, len(literals), 3)]
    body = ", &\n    ".join(rows)
    return f"  real(dp), parameter, public :: {name}(*) = [ &\n    {body}]"


def main() -> None:
    mp.mp.dps = 50
    transition = transition_coefficients()
    print(f"""\
!> Series coefficients, lowest power first. Written by make_tables.py, which defines them.
module pyscatter_series_tables
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private

  real(dp), parameter, public :: transition_scale = {TRANSITION_SCALE}

{declaration("transition_real", [value.real for value in transition])}

{declaration("transition_imaginary", [value.imag for value in transition])}

{declaration("maliuzhinets_taylor", maliuzhinets_coefficients())}

end module pyscatter_series_tables""")


if __name__ == "__main__":
    main()
