"""The paper's study: its problems, the runs, their stored results, and what those say about its claims.

`plan` → problems (`paper_problems`) → one record a case (`measure`, `workers`, `journal`) → `results`,
stored by `archive` and `csv_format` → `summaries`, `tables`, `exhibits`, and the `verdicts` on the `claims`
→ `report` or the page.
"""
