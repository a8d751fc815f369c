"""What a line's lists hold that was not understood. `accounting.unread_in` is the way in."""
