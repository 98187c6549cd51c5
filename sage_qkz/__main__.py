"""``python -m sage_qkz`` is the command ``sage-qkz``."""

import sys

from sage_qkz.cli import main

if __name__ == "__main__":
    sys.exit(main())
