"""A session takes steps and answers calls. A plain run is one final step and one call."""
