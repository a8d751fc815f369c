"""`python -m trackgen`."""

import os
import sys

if __name__ == "__main__":
    # Python looks in the working folder first, where a user's signal.py would hide its own.
    is_checkout = __file__.startswith(f"{sys.path[0]}{os.sep}trackgen{os.sep}")
    if not (sys.flags.safe_path or is_checkout):
        sys.path.append(sys.path.pop(0))

    from trackgen.cli import main

    main()
