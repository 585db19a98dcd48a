"""The distance of a finite code, as an interval that closes only by proof."""
