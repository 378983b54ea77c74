"""Print several Fortran files as one: join_sources.py PREFIX SOURCE...

gfortran inlines a procedure of another module only within one file. The modules that the sources
define take PREFIX for "pyscatter", so that one library can hold several builds of them.
"""

import re
import sys
from pathlib import Path


def main(prefix: str, *sources: str) -> None:
    text = "\n".join(Path(source).read_text() for source in sources)
    modules = "|".join(re.findall(r"(?m)^module pyscatter(\w+)", text))
    print(re.sub(rf"\bpyscatter(?=({modules})\b)", prefix, text), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
