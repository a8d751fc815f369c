"""`python -m trackgen`."""

from trackgen.cli import main

if __name__ == "__main__":
    main()
