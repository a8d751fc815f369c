"""A whole line: from its lists to a ranked decision on each site, and the restrictions to post.

1. `line_file.read_line` reads the cases, the three lists and the register.
2. `sites.find_sites` groups the defects that must be checked together.
3. `site_variants.site_variants` lists every case that a site may be under one train. `placing`
   says which sleepers its rows are, `surroundings` gives their sections and readings, and
   `site_stiffness` their values of D.
4. `site_check.SiteChecker` makes one decision from each site's variants and trains, with
   the caution from `transitions`.
5. `line_check.LineChecker` runs steps 2 to 4 and `sound_track`, adds the cautions, and ranks.
6. `restrictions` compares the sites with the register, and joins both into the notice's lines.
"""
