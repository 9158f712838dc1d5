"""Check the steel connections in an IFC model."""

from importlib import import_module
from typing import TYPE_CHECKING

from ifcconncheck.errors import AuditError
from ifcconncheck.version import __version__

__all__ = ["Audit", "AuditError", "Check", "Connection", "Issue", "__version__", "check", "write_report"]

if TYPE_CHECKING:
    from ifcconncheck.api import check, write_report
    from ifcconncheck.results import Audit, Check, Connection, Issue
else:
    # Imported on first use, so that the command line can start without numpy.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{'api' if name.islower() else 'results'}"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
