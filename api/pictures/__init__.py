"""Pictures for a paper. Shape and lightness carry the meaning, so each is legible in greyscale."""
