"""The catalogue: each table declared once, with its axes, values, units and function.

1. `table.Table` is a declaration. The modules of `track`, `beams` and `bridges` list theirs, and
   `catalogue.find` gives one by its name.
2. `axes` reads what a user asks of each axis, such as "0:5:0.5".
3. `grid` calls the table's function in `mechanics` for every combination, and keeps the results
   as arrays. `reports.layout` then arranges them for print.

>>> import trackgen
>>> round(trackgen.table("sleeper", K=0.05, x=0).R.item(), 4)
0.369
"""
