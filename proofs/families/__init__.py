"""The certificate of a family of codes. docs/families.md argues its rules."""
