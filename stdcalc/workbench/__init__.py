"""A page in the browser over the same functions as the command line. `server.py` starts it."""
