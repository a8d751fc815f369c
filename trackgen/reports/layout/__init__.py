"""What is printed: blocks, captions, digits and notes. It knows no format and no table's name."""
