"""``python -m pyscatter`` is the command ``pyscatter``."""

from pyscatter.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
