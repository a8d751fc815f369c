"""The site, and the calculation sheet as a page."""
