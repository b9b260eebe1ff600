"""`python -m mdvrp_desktop` is the `mdvrp` command."""

import sys

from mdvrp_desktop.cli import main

if __name__ == "__main__":
    sys.exit(main())
