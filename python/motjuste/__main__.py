"""The `motjuste` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # Python's own handler would only run once the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["motjuste", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
