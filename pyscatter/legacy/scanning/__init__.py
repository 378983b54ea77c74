"""From scanned pages to lines of text with their positions, and back to marked pages.

Nothing here knows of decks, or of the numbers that are expected. `_reading` and `_marking` need the
extra "scan", so they are imported only once there is a scan.
"""
