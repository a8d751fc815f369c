"""Run every benchmark, or those named: `python -m benchmarks tables check`."""

import sys

from benchmarks import edition, mechanics, passages

BENCHMARKS = {
    each.__name__: each
    for each in (
        *(mechanics.tables, mechanics.spans),
        *(passages.check, passages.design, passages.voids, passages.memory, passages.start),
        *(edition.standard, edition.calculator, edition.rows),
    )
}

if __name__ == "__main__":
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name]()
