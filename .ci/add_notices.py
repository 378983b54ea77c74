"""add_notices.py DIST_INFO: give an unpacked wheel the licences of the code that it bundles.

They are copied from the building machine, so that they belong to the versions that were bundled.
"""

import importlib.metadata
import shutil
import sys
from pathlib import Path

SHARE = Path("/usr/share")
NOTICE = """\
This wheel holds compiled code of other projects. Each folder here has the licences of one.

gcc     libgfortran and libgcc (GPL 3 with the GCC Runtime Library Exception), and libquadmath
        (LGPL 2.1 or later). Sources: https://gcc.gnu.org
glibc   the C library, linked into the three programs (LGPL 2.1 or later).
        Sources: https://sourceware.org/glibc
numpy   the support code of f2py, in the extension (BSD 3-clause). Sources: https://numpy.org
"""


def system_licences(debian_package: str, fedora_packages: list[str]) -> list[Path]:
    notice = SHARE / "doc" / debian_package / "copyright"
    if notice.exists():  # it refers to the full texts, which Debian keeps once
        return [notice, *(SHARE / "common-licenses" / name for name in ("GPL-3", "LGPL-2.1"))]
    return [path for name in fedora_packages for path in SHARE.glob(f"licenses/{name}/*")]


def main(dist_info: str) -> None:
    numpy_files = importlib.metadata.files("numpy") or []
    licences = {
        "gcc": system_licences("libgfortran5", ["libgcc", "libquadmath"]),
        "glibc": system_licences("libc6", ["glibc"]),
        "numpy": [
            file.locate()
            for file in numpy_files
            if file.match("*.dist-info/LICENSE.txt") or file.match("licenses/LICENSE.txt")
        ],
    }
    folder = Path(dist_info, "licenses")
    for project, paths in licences.items():
        if not paths:
            sys.exit(f"The licence of {project} is not on this machine, and the wheel needs it.")
        (folder / project).mkdir(parents=True)
        for path in paths:
            shutil.copy(path, folder / project)
    (folder / "NOTICE").write_text(NOTICE)


if __name__ == "__main__":
    main(*sys.argv[1:])
