"""What the server keeps and shares among visitors: turns, uploads, downloads and their leases."""
