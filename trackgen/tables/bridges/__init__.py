"""The tables of bridge girders: box-girder torsion, end springs and link slabs."""
