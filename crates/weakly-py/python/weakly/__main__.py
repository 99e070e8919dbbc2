"""The `weakly` command."""

import signal
import sys

from ._native import run_command


def main() -> int:
    """Runs the command with this process's arguments, and returns its exit code."""
    # Python's own handler would only note an interrupt until the command ends.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["weakly", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
