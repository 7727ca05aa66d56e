"""What a run prints: text, JSON, statistics and progress."""
