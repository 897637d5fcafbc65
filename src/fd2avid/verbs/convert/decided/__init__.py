"""Decisions in one conversion: what came of them, and which more could be taken."""
