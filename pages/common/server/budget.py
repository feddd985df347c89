"""How much one visitor's file may hold, so that reading and analysing it fits a job's memory."""

from jdcore.files.limits import Budget
from pages.pool.machine import GB, LIMITS

BUDGET = Budget(
    # Of 8 bytes each, which a job holds four or five times over. A small budget must leave room for the libraries too.
    values=LIMITS.job_bytes // (50 if LIMITS.job_bytes >= GB else 100),
    unpacked_bytes=LIMITS.job_bytes // 5,
    line_characters=5_000_000,
    workbook_cells=1_000_000,  # each takes about a hundred times as long as a number in text
    cure="That is this page's budget. The commands jdcore separate and jdcore solve take larger files",
)
