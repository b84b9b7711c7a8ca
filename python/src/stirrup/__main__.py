"""The `stirrup` command, which is the bundle's."""

import os
import signal
import sys

from ._library import BUNDLE


def main() -> None:
    """Replaces this process with the command."""
    # Python ignores SIGPIPE, and a program that it starts would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # The script needs the system's usual tools, even where PATH names only this environment.
    os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), os.defpath])
    command = os.path.join(BUNDLE, "bin", "stirrup")
    os.execv(command, [command, *sys.argv[1:]])


if __name__ == "__main__":
    main()
