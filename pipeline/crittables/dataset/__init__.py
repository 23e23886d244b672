"""From a spec to a dataset of proved values, and its verification."""
