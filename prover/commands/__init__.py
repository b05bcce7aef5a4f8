"""The commands `prove` and `report`, for every kind of problem."""
