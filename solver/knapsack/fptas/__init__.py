"""Jansen and Kraft's approximation scheme, one file for each stage. docs/algorithm.md proves its guarantee."""
