"""Proofs of distance: search trees, confirmed without searching. docs/proofs.md argues each rule.

statement.py, walk.py, letters.py, prices.py and supports.py decide whether a tree proves its statement.
stream.py reads the bytes and shares out the work, and bounds.py ties statements to the certificate's codes.
"""
