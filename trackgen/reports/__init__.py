"""One layout of each table, and a thin writer for each format. Writers return bytes."""
