"""Second opinions: each table by a method that shares no formula with the generator.

They are slow and give one row at a time. `trackgen verify` and the tests use them.
"""
