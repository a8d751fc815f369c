"""Which repairs lift each restriction, and which of them to do within a budget.

1. `line.jobs.jobs_at` lists a site's jobs.
2. `trials.Workshop` checks what would be left after some of them, as any site is checked.
3. Among the `candidates`, `search` finds the fewest jobs for each site, and `choices` every partial
   repair that is worth its cost.
4. `plan.make_plan` has `selection` pick one for each site, by the time that `delay` gives.
"""
