"""What every format's text needs: the words of a language, templates, fonts and typesetting."""
