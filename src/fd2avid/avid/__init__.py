"""Schedules 1 to 8: writing an AVID, and reading one."""
