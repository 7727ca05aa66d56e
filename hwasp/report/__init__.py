"""What a run prints and writes: text, JSON, statistics, progress, traces and pages."""
