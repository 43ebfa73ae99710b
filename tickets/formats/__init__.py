"""Instance and answer files.

Reading runs ``source`` (bytes), ``blocks`` (text), ``fast`` or ``careful`` (numbers) and
``table`` (header and rows); ``reading`` joins them.
"""
