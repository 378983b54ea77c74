"""The modules that a pickled `Run` or `Check` of format version 1 names."""

import sys

from pyscatter.legacy.checking import _comparison
from pyscatter.legacy.programs import _dielrhp, _flap_backscatter, _flap_bounce
from pyscatter.legacy.reading import _cards

for _module in (_cards, _comparison, _dielrhp, _flap_backscatter, _flap_bounce):
    sys.modules[f"pyscatter.legacy.{_module.__name__.rpartition('.')[2]}"] = _module
