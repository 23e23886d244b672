"""From a user's files and sequences to observations and their design."""
