"""Other tools' files. Each format is one module, with its reader and its writer."""
