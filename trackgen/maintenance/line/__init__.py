"""A whole line: from its lists to a ranked decision on each site.

1. `line_file.read_line` reads the case and, through `maintenance.lists`, its three lists.
2. `sites.find_sites` groups the defects that must be checked together.
3. `site_variants.site_variants` lists every case that a site may be. `placing` says which sleepers
   its rows are, and `surroundings` gives their sections and readings.
4. `design.check.worst_of.decide_each` makes one decision from each site's variants.
5. `line_check.LineChecker` runs steps 2 to 4, adds the lists' cautions, and ranks the sites.
"""
