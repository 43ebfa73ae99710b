"""Wrong, since the greedy.py beside it is."""

from greedy import solve
