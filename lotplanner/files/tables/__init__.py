"""From sheets of cells to tables: which one a sheet holds, where it is, and what its cells mean."""
