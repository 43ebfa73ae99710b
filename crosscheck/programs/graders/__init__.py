"""What a contest-style solution is linked with or run under."""
