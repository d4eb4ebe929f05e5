"""The `infoset` command, which `python -m infoset` also runs."""

import signal
import sys

from infoset import _native
from infoset._errors import Error


def main() -> int:
    """Carry out the command line, and return the exit status."""
    # Python would hear of Ctrl-C only after the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return _native.command(["infoset", *sys.argv[1:]])
    except Error as error:
        print(f"error: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
