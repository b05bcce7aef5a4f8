"""What a check returns. Nothing is decided here.

Each kind of problem has a folder, with its records, its theorem's sentences and its JSON.
"""
