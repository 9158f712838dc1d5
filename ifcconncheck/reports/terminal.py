"""The audit as a checker reads it in a terminal."""

from collections import Counter

from rich.console import Console
from rich.text import Text

from ifcconncheck.results import Audit


def print_audit(audit: Audit, console: Console, everything: bool = False) -> None:
    for (kind, status), count in sorted(Counter((c.type, c.status) for c in audit.connections).items()):
        console.print(Text(f"{count:5} {kind} {status}"))
    for issue in audit.issues if everything else audit.issues[:20]:
        console.print(Text(f"{issue.severity} {issue.rule}: {issue.message}"))
