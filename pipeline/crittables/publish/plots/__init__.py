"""Pictures of statistics and of a user's sample."""
