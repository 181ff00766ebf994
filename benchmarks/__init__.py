"""Speed and memory measurements. Every figure is a ratio within one run."""
