"""The MILP. It is built and solved in a process of its own, which `remote` starts and can always end."""
