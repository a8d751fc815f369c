"""Arithmetic that the generator and its second opinion may share. It knows no mechanics."""
