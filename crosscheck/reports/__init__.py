"""What a campaign has found, as data and in words."""
