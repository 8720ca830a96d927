"""The public `Theorem` and `Paper`, and how they are found in files and plug-ins."""
