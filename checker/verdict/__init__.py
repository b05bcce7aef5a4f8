"""What a check returns: records, sentences and JSON. Nothing is decided here."""
