"""The `report` command: tables and plots of what the checker has just verified."""
