"""The HTTP service and the command line in front of `solver`.

A request flows one way: body → request model → worker pool → one solver call → answer.
"""
