"""The worker processes that all visitors share."""

from pages.pool.job import Failure, Job, JobResult, checkpoint
from pages.pool.work_pool import WorkPool

__all__ = ["Failure", "Job", "JobResult", "WorkPool", "checkpoint"]
