"""The worker processes that all visitors share."""

from pages.pool.job import Failure, Job, JobResult, checkpoint
from pages.pool.machine import LIMITS
from pages.pool.work_pool import WorkPool

POOL = WorkPool(LIMITS.workers, LIMITS.cache_bytes, LIMITS.job_bytes)

__all__ = ["POOL", "Failure", "Job", "JobResult", "WorkPool", "checkpoint"]
