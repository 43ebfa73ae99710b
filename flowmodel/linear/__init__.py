"""Linear programs in general: as data, under HiGHS, and checked in exact arithmetic."""
