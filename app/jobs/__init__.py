"""Solves that outlast a request. `backend.py` is the interface; it runs in the process, or on Celery and Redis."""
