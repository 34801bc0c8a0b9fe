"""`python -m hexapod_control` is the `hexapod` command."""

import sys

from hexapod_control.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
