"""The build, which computes an edition and renders its files.

1. `builder.build` locks the folder, and stops there if its manifest has the edition's recipe.
2. `schedule.Schedule` runs the `jobs` for the tables and the `check_jobs` for the cases, rules and
   lines in one pool of `workers`. A line's sites are shared among them, and its new restrictions
   are recorded before anything is published.
3. The book and the workbook each get a fresh process, which gives its memory back. Workers only
   return bytes, and `publish.folder` alone writes them.
4. `findings` go into the manifest, which says nothing of earlier builds. `maintenance.night`
   compares it with the one that it replaces, and `log` gives what else a night must say.
"""
