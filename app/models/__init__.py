"""The HTTP contract. Request models validate input; answer models document output and are not run on it."""
