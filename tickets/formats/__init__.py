"""Instance and answer files.

``source`` gives bytes, ``blocks`` cuts them and ``text`` is the place in them. ``heading`` finds
the header and the form. ``scanner`` reads rows of numbers into a ``table``, and ``literal`` reads
brackets. ``reading`` joins them. ``strict`` and ``tokens`` read as a judge would.
"""
