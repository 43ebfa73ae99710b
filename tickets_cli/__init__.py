"""The `tickets` command: arguments in, text out."""
