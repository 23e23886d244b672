"""The definitions: from T <= c to bounds on order statistics or ranks, one file for a family or group."""
