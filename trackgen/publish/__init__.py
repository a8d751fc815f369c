"""Editions: reading their files, building them, publishing them whole, and checking them."""
