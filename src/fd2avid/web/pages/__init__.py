"""The pages. Each module has a Flask blueprint, and each function with a route has a template of its name."""
