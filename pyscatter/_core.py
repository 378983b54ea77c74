"""Stands in for the compiled extension, which Python prefers where it lies beside this file.

In a clone's root the sources shadow the installed package. Only the extension is taken from that
package, so a module that the clone has lost cannot be imported from an earlier install.
"""

import sys
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, FileFinder
from importlib.util import module_from_spec
from pathlib import Path

for entry in sys.path:
    finder = FileFinder(str(Path(entry, "pyscatter")), (ExtensionFileLoader, EXTENSION_SUFFIXES))
    if spec := finder.find_spec(__name__):
        sys.modules[__name__] = extension = module_from_spec(spec)
        spec.loader.exec_module(extension)
        break
else:
    raise ModuleNotFoundError(
        f"pyscatter's compiled extension is not installed for {sys.executable}. In the clone, run "
        "'make setup' and '. .venv/bin/activate', or 'pip install .'",
        name=__name__,
    )
