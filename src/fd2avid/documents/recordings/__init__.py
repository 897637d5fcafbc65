"""Checking audio and video (5.F), in pieces and without decoding. Start in `mp3.py`, `wave.py` or `video.py`."""
