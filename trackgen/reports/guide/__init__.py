"""What the book and the site say besides the tables: examples and theory."""
