"""Templates, words and starter files. They install as `trackgen.templates`."""
