import sys

from stratviz.cli import main

sys.exit(main())
