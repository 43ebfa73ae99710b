"""The arguments as a series of pictures, with every number worked out, for a page to show."""
