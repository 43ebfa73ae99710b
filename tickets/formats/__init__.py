"""Instance and answer files.

``lenient`` reads them as people save them, and ``strict`` as a judge would. Both get their bytes
from ``source`` and their speed from ``digits``. ``writing`` spells, and ``saving`` stores.
"""
