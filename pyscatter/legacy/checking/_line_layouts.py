"""What the numbers mean on each kind of line that fortran/printout writes."""

from typing import NamedTuple


def _pairs(*names: str) -> str:
    return ",".join(f"Re {name},Im {name}" for name in names)


# By the line's shape. A colon parts the numbers that say where a line belongs from its results.
_NAMES = {
    "dielrhp": {"xxx": "phi:echowidth,phase"},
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
        "xxxx": ":" + _pairs("XA1", "XA2"),
        "ixxxxxx": f"bounce:{_pairs('voltage', 'gamma')},magnitude,phase",
        "xx": ":" + _pairs("voltage"),
        "ixx": "bounce:" + _pairs("voltage"),
        "xxxxxx": f":{_pairs('voltage', 'gamma')},magnitude,phase",
        "ixxxx": f"bounce:{_pairs('sum')},magnitude,phase",
    },
}

# How Simpson's rule fared. Rounding decides which of the two lines appears, and what it says.
QUADRATURE_REPORTS = ("L=i", "N=iERRRE(N)=xERRU(N)=x")


class Layout(NamedTuple):
    names: list[str]
    keys: int  # so many of the first numbers say where the line belongs


def layout(program: str, shape: str, count: int) -> Layout:
    """The meaning of a line's ``count`` numbers. Overflowing fields can give it a strange shape."""
    if shape not in _NAMES[program]:
        return Layout([f"number {place}" for place in range(1, count + 1)], 0)
    keys, results = (part.split(",") if part else [] for part in _NAMES[program][shape].split(":"))
    return Layout(keys + results, len(keys))
