"""The exact optimum of any model of any problem. Nothing here knows the game."""
