"""The searches that prove an optimum, or that nothing beats the incumbent by more than ε. See docs/exact.md."""
