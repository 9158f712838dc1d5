"""Each report is a function of the finished audit."""
