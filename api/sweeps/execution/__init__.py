"""Where candidates are examined: local worker processes, or a Dask cluster."""
