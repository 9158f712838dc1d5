"""From audits to an exit code: selection, waivers, the baseline and the verdict."""
