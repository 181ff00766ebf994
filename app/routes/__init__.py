"""The HTTP side: routes, the reading of bodies, and the writing of answers and errors."""
