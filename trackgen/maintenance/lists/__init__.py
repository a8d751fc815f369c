"""The inspection list, the survey and the sections of a line, read into records.

1. `loading.read_lists` is the way in. It calls `inspection`, `sections` and `survey`.
2. Each finds its table with `list_table.find_list`, and reads it with a `row_reader.ListReader`,
   which gives a record for each row or else lists the row as unchecked.
3. `unread.accounting.unread_in` then looks at all that no record took in.
"""
