"""Measures each joint, hands the facts to the rules, and words what comes back."""
