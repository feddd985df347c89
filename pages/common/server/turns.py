"""The former name of `page_lock`."""

from pages.common.server.page_lock import page_lock as turn

__all__ = ["turn"]
