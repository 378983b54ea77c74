"""The build of the vector kernels that the Python layer asks for."""

from pyscatter._core import api

BUILD = api.kernel_build()  # the widest vector code that this processor runs
