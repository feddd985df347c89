"""The route behind "For lecturers", which makes the open lesson's file."""

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.lessons.route import served_lesson
from pages.pool import Job


def job_for(query: QueryParams) -> Job[str]:
    # The solvers are slow to import, and the server should listen before that.
    from pages.export.lesson_file import lesson_file

    lesson = served_lesson(query.get("edition", ""))
    return Job(lesson_file, (lesson,), name=lesson.edition)


ROUTES = [json_route("/api/export/lesson", job_for)]
