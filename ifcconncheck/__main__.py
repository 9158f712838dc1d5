"""`python -m ifcconncheck`."""

from ifcconncheck.cli import main

if __name__ == "__main__":
    main()
