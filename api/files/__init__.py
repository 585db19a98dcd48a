"""Reading and writing: code files, and other tools' formats."""
