"""The statements of arXiv:2101.09349, on surface codes from embedded graphs."""
