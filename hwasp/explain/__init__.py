"""`--explain`: which of the user's constraints leave a program without an answer."""
