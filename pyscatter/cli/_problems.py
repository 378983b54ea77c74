"""What each problem's command takes, and how it calls the library."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import pyscatter as ps

Settings: TypeAlias = dict[str, Any]  # the parameters that were given or have a default
Kind: TypeAlias = Literal["length", "angle", "real", "complex", "impedance", "integer", "word"]

_USUAL_TOL = "(default: 1e-8, or 1e-7 for a layered structure)"


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Kind
    help: str
    default: str | None = None
    required: bool = False
    choices: tuple[str, ...] | None = None
    methods: tuple[str, ...] | None = None  # the only ones that take it
    is_array: bool = False  # the library sweeps it in one call


def _far_field(scatterer: Any, settings: Settings, method: str) -> Any:
    names = ("phi", "phi0", "polarization", "tol", "terms", "order", "branch", "workers")
    return scatterer.far_field(method=method, **_taken(settings, *names))


@dataclass(frozen=True)
class Problem:
    name: str
    summary: str
    example: str
    methods: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    structure: Callable[[Settings], Any]  # the library's object; making it solves nothing
    solve: Callable[[Any, Settings, str], Any] = _far_field  # that object, by a method
    quantity: Callable[[Settings], str] = lambda settings: "far_field"
    all_angles: str | None = None  # --phi, if nothing else is swept
    has_near_field: bool = False


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _taken(settings: Settings, *names: str) -> Settings:
    return {name: settings[name] for name in names if name in settings}


def _wave(polarization: str) -> tuple[Parameter, ...]:
    return (
        Parameter("phi", "angle", "direction of observation", is_array=True),
        Parameter(
            "phi0", "angle", "the wave arrives from here; default: backscatter", is_array=True
        ),
        Parameter("polarization", "word", "the field along z", polarization, choices=("E", "H")),
        Parameter("tol", "real", "error allowed, relative to the pattern's peak " + _USUAL_TOL),
    )


def _strip(settings: Settings) -> Any:
    kinds: dict[str, Callable[[float, complex], Any]] = {
        "eta": ps.Strip,
        "resistivity": ps.ResistiveStrip,
        "conductivity": ps.ConductiveStrip,
    }
    given = _taken(settings, *kinds)
    if len(given) != 1:
        raise ValueError("give exactly one of --eta, --resistivity and --conductivity")
    ((name, value),) = given.items()
    return kinds[name](settings["width"], value)


def _made_of(name: str, *arguments: str) -> Callable[[Settings], Any]:
    """The class is looked up late, since it loads SciPy."""
    return lambda settings: getattr(ps, name)(**_taken(settings, *arguments))


# The plain names are those of the report's pair: a layer above a resistive sheet.
_SHEET_OPTIONS = {
    "upper": ("eps", "thickness", "mu", "upper_resistivity"),
    "lower": ("lower_eps", "lower_thickness", "lower_mu", "resistivity"),
}


def _sheet(side: str, settings: Settings) -> Any:
    eps, thickness, mu, resistivity = _SHEET_OPTIONS[side]
    given = _taken(settings, side, *_SHEET_OPTIONS[side]).keys()
    if given == {side}:
        return ps.PEC if settings[side] == "pec" else None
    if given == {resistivity}:
        return ps.Resistive(settings[resistivity])
    if given - {mu} == {eps, thickness}:
        return ps.Layer(settings[eps], settings[thickness], settings.get(mu, 1))
    raise ValueError(
        f"describe the {side} sheet in one way: {flag(eps)} with {flag(thickness)}, "
        f"{flag(resistivity)}, {flag(side)} pec or {flag(side)} none"
    )


def _sheets(settings: Settings) -> Any:
    upper, lower = _sheet("upper", settings), _sheet("lower", settings)
    touching = sum(sheet.thickness / 2 for sheet in (upper, lower) if isinstance(sheet, ps.Layer))
    if not touching and "separation" not in settings:
        raise ValueError("--separation is needed, unless one of the sheets is a layer")
    return ps.SheetPair(upper, lower, settings.get("separation", touching))


def _sheet_parameters(side: str) -> tuple[Parameter, ...]:
    eps, thickness, mu, resistivity = _SHEET_OPTIONS[side]
    return (
        Parameter(
            side, "word", f"a conductor or nothing as the {side} sheet", choices=("pec", "none")
        ),
        Parameter(eps, "complex", f"permittivity of a layer as the {side} sheet"),
        Parameter(thickness, "length", "its thickness"),
        Parameter(mu, "complex", "its permeability (default: 1)"),
        Parameter(resistivity, "impedance", f"resistivity of a resistive {side} sheet"),
    )


def _flap_quantity(settings: Settings) -> str:
    given = _taken(settings, "spacing", "distance", "y", "bounces", "quantity").keys()
    if given & {"distance", "y"}:
        if given - {"y"} != {"distance"}:
            raise ValueError(
                "the scattered field takes --distance, and perhaps --y, but none of --spacing, "
                "--bounces and --quantity"
            )
        return "scattered_field"
    usual = "sheet_reflection" if "spacing" in given else "reflection"
    return str(settings.get("quantity", usual)).replace("-", "_")


def _flap(guide: Any, settings: Settings, method: str) -> Any:
    quantity = _flap_quantity(settings)
    if quantity == "scattered_field":
        y = settings.get("y", -guide.width / 2)
        return guide.scattered_field(settings["distance"], y, method, workers=settings["workers"])
    if quantity == "reflection":
        if method != "exact":
            raise ValueError(
                f"--method {method} gives only the sheet's share of the reflection, which needs "
                "--spacing and --quantity sheet-reflection"
            )
        return guide.reflection(**_taken(settings, "spacing", "workers"))
    if "spacing" not in settings:
        raise ValueError("--quantity sheet-reflection needs --spacing")
    return guide.sheet_reflection(
        method=method, **_taken(settings, "spacing", "bounces", "workers")
    )


_WIDTH = Parameter("width", "length", "across the structure", required=True)
_PLANE = Parameter("eta1", "impedance", "of the plane; 0 is metal", "0")

PROBLEMS = (
    Problem(
        "strip",
        "far field of an impedance, resistive or conductive strip",
        "--width 2 --eta 0.1+0.27j --phi 0:180:15 --method exact --method chebyshev",
        ("exact", "chebyshev", "low-frequency", "high-frequency"),
        (
            _WIDTH,
            Parameter("eta", "impedance", "surface impedance of both faces; 0 is metal"),
            Parameter("resistivity", "impedance", "of a resistive strip, in place of --eta"),
            Parameter(
                "conductivity",
                "complex",
                "of a conductive strip, in place of --eta; normalized to 1/(376.73 ohm)",
            ),
            *_wave("E"),
            Parameter("terms", "integer", "polynomials for chebyshev", methods=("chebyshev",)),
        ),
        _strip,
        all_angles="0:180:1",
        has_near_field=True,
    ),
    Problem(
        "insert",
        "far field of an impedance insert in an impedance plane",
        "--width 3mm --frequency 8:12:1GHz --eta -4j --eta1 0.2j --phi 60",
        ("exact", "galerkin", "rays", "small-width", "as-printed"),
        (
            _WIDTH,
            Parameter("eta", "impedance", "of the insert", required=True),
            _PLANE,
            *_wave("H"),
            Parameter("order", "integer", "of diffraction, for rays", methods=("rays",)),
        ),
        _made_of("Insert", "width", "eta", "eta1"),
        all_angles="0:180:1",
        has_near_field=True,
    ),
    Problem(
        "groove",
        "far field of a filled groove in an impedance plane",
        "--width 0.1 --depth 0.05:0.5:0.05 --eps 4-j1 --phi 90 --method exact --method impedance",
        ("exact", "impedance", "small-width"),
        (
            _WIDTH,
            Parameter("depth", "length", "of the groove", required=True),
            Parameter("eps", "complex", "permittivity of the filling", "1"),
            Parameter("mu", "complex", "permeability of the filling", "1"),
            _PLANE,
            *_wave("H"),
        ),
        _made_of("Groove", "width", "depth", "eps", "mu", "eta1"),
        all_angles="0:180:1",
        has_near_field=True,
    ),
    Problem(
        "gap",
        "far field of an empty or filled gap in a coating on metal",
        "--width 0.1 --thickness 0.2 --eps 2 --phi 15:90:15 --method exact --method impedance",
        ("exact", "impedance", "small-width"),
        (
            _WIDTH,
            Parameter("thickness", "length", "of the coating", required=True),
            Parameter("eps", "complex", "permittivity of the coating", required=True),
            Parameter("mu", "complex", "permeability of the coating", "1"),
            Parameter("fill_eps", "complex", "permittivity of a filler in the gap (default: 1)"),
            Parameter("fill_mu", "complex", "permeability of that filler (default: 1)"),
            *_wave("H"),
        ),
        _made_of("CoatingGap", "width", "thickness", "eps", "mu", "fill_eps", "fill_mu"),
        all_angles="0:180:1",
        has_near_field=True,
    ),
    Problem(
        "sheets",
        "far field of a pair of half sheets",
        "--eps 5-j1 --thickness 0.1 --lower pec --separation 0.05 --phi 100:260:20",
        ("exact", "slab", "rays", "listing"),
        (
            *_sheet_parameters("upper"),
            *_sheet_parameters("lower"),
            Parameter(
                "separation",
                "length",
                "between the sheets' middle planes (default: a layer lies on the other sheet)",
            ),
            *_wave("H"),
            Parameter("order", "integer", "of diffraction, to 5", methods=("rays", "listing")),
            Parameter("branch", "word", "of K+", "passive", choices=("passive", "forward")),
        ),
        _sheets,
        all_angles="91:269:1",
        has_near_field=True,
    ),
    Problem(
        "half-plane",
        "far field of a half plane with an impedance on each face",
        "--eta-upper 0.9+2.1j --eta-lower 0 --phi 100:260:20",
        ("exact",),
        (
            Parameter("eta_upper", "impedance", "of the face at 0 degrees", required=True),
            Parameter("eta_lower", "impedance", "of the face at 360 degrees", required=True),
            *_wave("H"),
        ),
        _made_of("HalfPlane", "eta_upper", "eta_lower"),
        all_angles="0:360:1",
    ),
    Problem(
        "flap",
        "reflection or scattered field of a waveguide with flaps",
        "--width 0.761 --flap 0.3205 --spacing 1:2:0.1 --method exact --method rays",
        ("exact", "rays", "listing"),
        (
            _WIDTH,
            Parameter("flap", "length", "length of the flaps", required=True),
            Parameter("spacing", "length", "from their edges to a metal sheet", is_array=True),
            Parameter(
                "quantity",
                "word",
                "the sheet's share of the reflection (default with --spacing), or all of it",
                choices=("sheet-reflection", "reflection"),
            ),
            Parameter("bounces", "integer", "to be summed", methods=("rays", "listing")),
            Parameter("distance", "length", "give the scattered field here instead", is_array=True),
            Parameter("y", "length", "edges at 0 and -width; default: the axis", is_array=True),
        ),
        _made_of("FlapGuide", "width", "flap"),
        _flap,
        quantity=_flap_quantity,
    ),
)
