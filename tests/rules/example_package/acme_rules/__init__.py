"""The house rules of an imaginary firm, in acme.json."""
