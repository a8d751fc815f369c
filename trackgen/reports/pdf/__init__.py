"""What Typst typesets."""
