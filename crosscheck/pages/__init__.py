"""The page to step through: frames with every number worked out, and the HTML that shows them."""
