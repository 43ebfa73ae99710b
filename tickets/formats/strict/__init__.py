"""Reading as a judge would: ``instances`` byte for byte, and ``answers`` as plain integers."""
