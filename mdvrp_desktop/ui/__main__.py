import sys

from mdvrp_desktop.ui.app import main

sys.exit(main())
