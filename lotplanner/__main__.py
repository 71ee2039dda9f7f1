import sys

from lotplanner.cli import main

sys.exit(main())
