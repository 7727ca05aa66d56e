"""hwasp: an answer set solver whose search you steer with a driver."""
