"""Files and streams as clean text, for programs and drivers alike."""
