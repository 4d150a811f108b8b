"""The pursuit and its dictionary on plain arrays, with no file in sight."""
