"""Audio and video: MP3, WAVE, MPEG-2 and MPEG-4 (5.F). They are read in pieces, and never decoded."""
