"""Answers in forms other than JSON. An operation lists its own in `formats`."""
