"""Print a kernel's source for one instruction set: copy_for_build.py BUILD SOURCE.

Meson orders a build by the module names that it sees in the sources, so each copy has its own:
vb_simd becomes avx2_vb_simd. The included helpers are written in, so that a change to one of them
compiles the kernel again. They are included because gfortran inlines nothing from another module.
"""

import re
import sys
from pathlib import Path


def main(build: str, source: str) -> None:
    text = Path(source).read_text()
    text = re.sub(
        r' *include "(.*)"', lambda line: (Path(__file__).parent / line[1]).read_text(), text
    )
    print(re.sub(r"\b(?=\w+_simd\b)", f"{build}_", text), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
