"""The pair of material half sheets of Volakis."""

import sys

from pyscatter import _materials

# Pickles of format version 1 look for Layer and Resistive here.
sys.modules[f"{__name__}._materials"] = _materials
