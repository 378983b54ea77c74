"""What the numbers mean on each kind of line that the old programs write."""

import re
from typing import NamedTuple


class Layout(NamedTuple):
    names: list[str]
    keys: int  # so many of the first numbers are positions or echoed inputs, not results


def _pairs(*names: str) -> str:
    return ",".join(f"Re {name},Im {name}" for name in names)


# DIELRHP's terminal: once for each plot, then for each angle with IPRINT = 1, and in any case.
_SHEETS = {
    "ETAR:(xx)": ":" + _pairs("ETAR"),
    "OLDTEMPC:(xx)": ":" + _pairs("OLD TEMPC"),
    "ETAESETAMSETAS:(xx)(xx)(xx)": ":" + _pairs("ETAES", "ETAMS", "ETAS"),
}
_MECHANISMS = {
    "xx(xx)(xx)": "phi0 in radians,phi:" + _pairs("HZ1", "HZ2"),
    "(xx)" * 3: ":" + _pairs("HZ2+HZ12", "HZ21+HZ121", "HZ212+HZ412"),
    "(xx)" * 2: ":" + _pairs("HZ421+HZ51", "HZ52"),
    "(xx)" * 6: ":" + _pairs("HZ21", "HZ12", "HZ121", "HZ212", "HZ421", "HZ412"),
}
POINT_LINE = "ANGHZ:xx(xx)"
SHEET_LINES, MECHANISM_LINES = tuple(_SHEETS), tuple(_MECHANISMS)
TERMINAL_LINES = (*SHEET_LINES, *MECHANISM_LINES, POINT_LINE)
PROMPTS = (
    "NUMBER OF PLOTS, IPRINT, #OF RAYS:",
    "LAYER REL. PERMITT., PERMEAB. AND THICKNESS (WL)",
    "IS THIS SIMULATING A THIN DIEL.H.P. ON A RES SHEET?",
    "SEPARATION BETWEEN THE DIEL. AND RES. H.P.s:",
    "NORM. RESISTIVITY OF THE RES. HALF PLANE:",
    "INITIAL INCIDENCE AND SCATTERING ANGLES (DEG):",
    "INCREMENTS IN INCIDENT AND SCATTERING ANGLES, # OF PTS:",
)

# How Simpson's rule fared. Rounding decides which of the two lines appears, and what it says.
QUADRATURE_REPORTS = ("L=i", "N=iERRRE(N)=xERRU(N)=x")
FIRST_OF_A_CASE = ("ETAR:(xx)", "A=xF=xD=x", "D=xF=x")
# These results would be the same for another flap, or another card of bounces. So would the lines
# from the heading of the direct field to its coefficient, whose names are those of other lines too.
SHARED_RESULTS = (
    *("L", "N", "ERRRE", "ERRU"),
    *_pairs("ED1", "ED2", "EDD1", "EDD2", "ETD", "direct", "XA2").split(","),
    *_pairs("RD1", "RD1G", "RDD1", "RT").split(","),
)
DIRECT_HEADING, DIRECT_END = "DIRECT DIFFRACTED", "XA2="

# By the line's shape. A colon parts the keys from the results.
_NAMES = {
    "dielrhp": {
        "xxx": "phi:echowidth,phase",
        **_SHEETS,
        **_MECHANISMS,
        POINT_LINE: "phi:echowidth," + _pairs("TEMPC"),
    },
    "flap-backscatter": {
        "A=xF=xD=x": "A,F,D:",
        "x" * 11: "Y:" + _pairs("ED1", "ED2", "EDD1", "EDD2", "ETD"),
        "L=i": ":L",
        "N=iERRRE(N)=xERRU(N)=x": ":N,ERRRE,ERRU",
        "EG=xx": ":" + _pairs("EG"),
        "A2=xBTP=xxETP=xx": "A2:" + _pairs("BTP", "ETP"),
        "x" * 7: "Y:" + _pairs("direct", "reflected", "total"),
        "x" * 5: "Y:magnitude,phase,line source,line source phase",
        "x" * 3: "Y:magnitude,phase",
        "XA1=xx": ":" + _pairs("XA1"),
        "XA2=xx": ":" + _pairs("XA2"),
    },
    "flap-bounce": {
        "A=x": "A:",
        "RD1=xxRD1G=xx": ":" + _pairs("RD1", "RD1G"),
        "RDD1=xxRT=xx": ":" + _pairs("RDD1", "RT"),
        "D=xF=x": "D,F:",
        "xxxx": _pairs("XA1", "XA2") + ":",
        "ixxxxxx": f"bounce:{_pairs('voltage', 'gamma')},magnitude,phase",
        "xx": ":" + _pairs("voltage"),
        "ixx": "bounce:" + _pairs("voltage"),
        "xxxxxx": f":{_pairs('voltage', 'gamma')},magnitude,phase",
        "ixxxx": f"bounce:{_pairs('sum')},magnitude,phase",
    },
}

KEY_DECIMALS = {"dielrhp": 3, "flap-backscatter": 4, "flap-bounce": 4}  # the fewest printed
# The digits of the programs' own FORMATs, or a label: signs that a line was not retyped.
AS_PRINTED = re.compile(
    r"""^[ \d-]*(?:\.\d{3}[ -]+\d*){2}\.\d\d\ *$
       |^[^,;|\t]*(?:\.\d{7}[ED]|(?:\.\d{6}[ -]+\d*){9})[^,;|\t]*$
       |[=(]""",
    re.VERBOSE | re.IGNORECASE,
)


def layouts(program: str) -> dict[str, Layout]:
    """By shape: a line's words, with x for each real number and i for each integer."""
    found = {}
    for shape, names in _NAMES[program].items():
        keys, results = (part.split(",") if part else [] for part in names.split(":"))
        found[shape] = Layout(keys + results, len(keys))
    return found


def labels(program: str) -> set[str]:
    """The names that the program prints before its numbers."""
    if program == "dielrhp":
        return {"ETAR", "OLD", "TEMPC", "ETAES", "ETAMS", "ETAS", "ANG", "HZ"}
    return set(re.findall("[A-Z][A-Z0-9]*", " ".join(_NAMES[program])))
