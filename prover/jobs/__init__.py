"""Cases, batches, workers, and the files that they write."""
