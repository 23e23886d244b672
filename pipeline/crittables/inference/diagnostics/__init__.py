"""Every warning that a test gives."""
