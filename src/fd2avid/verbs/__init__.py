"""What fd2avid does, as steps. Each verb starts in the file of its own name, and what it knows lives in lower folders.

One verb may call another's entry point, but imports none of its other files. `pyproject.toml` gives their order.
"""
