"""Certificates that users have stored: older formats, and what `verify` finds."""
