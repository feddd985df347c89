"""The paper's study: its problems, the runs, their stored results, and what those say about its claims.

Settings (`plan`) → problems (`recipe`) → one record a case (`measure`, `workers`, `journal`) → `results`,
stored by `archive` and `tidy` → `statistics`, `tables`, `claims` and `exhibits` → `report` or the page.
"""
