"""The register of restrictions: a CSV file that only grows, and from which only a person lifts.

1. `reading.read_register` turns its bytes into a `Register`, which has the entries in force.
2. `events.imposing` and `events.lifting` say what must be added to it.
3. `appending.with_events` gives the file's new bytes. `publish.recording` puts them on the disk.
"""
