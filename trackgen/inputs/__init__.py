"""Users' files and values: encodings, numbers, units, rows and keys. It knows no track."""
