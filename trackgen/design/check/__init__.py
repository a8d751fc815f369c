"""`trackgen check`: a case file, and what its train does to its track."""
