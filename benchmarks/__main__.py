"""Run every benchmark, or those named: `python -m benchmarks tables check`."""

import sys

from benchmarks import edition, influence_tables, maintenance, moving_loads

BENCHMARKS = {
    "tables": influence_tables.tables,
    "spans": influence_tables.spans,
    "check": moving_loads.check,
    "design": moving_loads.design,
    "voids": moving_loads.voids,
    "memory": moving_loads.memory,
    "start": moving_loads.start,
    "rule": maintenance.rule,
    "line": maintenance.line,
    "trains": maintenance.trains,
    "register": maintenance.register,
    "long-line": maintenance.long_line,
    "long-void": maintenance.long_void,
    "many-jobs": maintenance.many_jobs,
    "crowded-site": maintenance.crowded_site,
    "standard": edition.standard,
    "calculator": edition.calculator,
    "rows": edition.rows,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    for name in names:
        if name not in BENCHMARKS:
            sys.exit(f"there is no benchmark {name!r}; choose from {', '.join(BENCHMARKS)}")
    for name in names:
        BENCHMARKS[name]()
