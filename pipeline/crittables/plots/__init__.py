"""Pictures of a user's sample, with its test or its confidence band."""
