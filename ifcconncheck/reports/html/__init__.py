"""The HTML report: one page that needs nothing else."""

from ifcconncheck.reports.html.page import html_bytes

__all__ = ["html_bytes"]
