import sys

from stabcas.cli import main

if __name__ == "__main__":
    sys.exit(main())
