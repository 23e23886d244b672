import sys

from crittables.cli import main

if __name__ == "__main__":
    sys.exit(main())
