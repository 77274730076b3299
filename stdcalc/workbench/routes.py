"""What the page can ask for. Each answer is JSON, a stream of JSON lines, or a file."""

import posixpath
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from stdcalc import limits
from stdcalc.case.folder import sha256
from stdcalc.errors import StdcalcError, UnplacedError
from stdcalc.messages import LANGUAGES
from stdcalc.report import render, render_for_word
from stdcalc.trace.trace import Trace
from stdcalc.workbench import auditing, editing, starting
from stdcalc.workbench.form.edits import Edit
from stdcalc.workbench.guards import STATIC, TooLargeError, body_of, language_of, refusal
from stdcalc.workbench.jobs import Worker, finished, news_of
from stdcalc.workbench.outcome import calculated, is_current
from stdcalc.workbench.shelf import ForgottenError, Shelf
from stdcalc.workbench.texts import TEXTS, label, page_words
from stdcalc.workbench.workspace import ATTACHED_SUFFIXES, OutsideError, Workspace

PAGE_FILES = Path(__file__).with_name("static")

# A request may hold a case twice, as it was and as it is typed, and JSON escapes some characters.
_REQUEST_BYTES = 8 * limits.CASE_BYTES
_STATUSES: dict[type[Exception], int] = {OutsideError: 403, ForgottenError: 410, TooLargeError: 413}

Asked = TypeVar("Asked", bound=BaseModel)


class _Named(BaseModel):
    name: str


class _Case(_Named):
    text: str


class _Change(_Case):
    version: str
    edits: list[Edit]


class _Copy(_Case):
    copy_name: str


class _Calculated(_Named):
    digest: str


class _Download(BaseModel):
    digest: str
    kind: Literal["pdf", "docx"]


class _Audit(BaseModel):
    report: str
    roots: list[str] = []
    name: str = ""


async def _asked(request: Request, model: type[Asked]) -> Asked:
    try:
        return model.model_validate_json(await body_of(request, _REQUEST_BYTES))
    except ValidationError:
        raise UnplacedError(TEXTS.error("bad-request")) from None


def _explained(error: Exception, language: str) -> str:
    if isinstance(error, StdcalcError):
        return error.say(language)
    return TEXTS.error("internal", error=repr(error)).say(language)


async def _refused(request: Request, error: Exception) -> Response:
    status = _STATUSES.get(type(error), 400) if isinstance(error, StdcalcError) else 500
    return refusal(request, _explained(error, language_of(request)), status)


class Routes:
    def __init__(self, workspace: Workspace, worker: Worker) -> None:
        self._workspace = workspace
        self._worker = worker
        self._traces = Shelf[Trace](8)
        self._dropped = Shelf[bytes](16)

    def application(self) -> Starlette:
        # The page asks for each of these as /api/NAME.
        asked_for = (
            self.words, self.overview, self.start, self.open, self.change, self.copy, self.attach,
            self.calculate, self.current, self.download, self.drop, self.verify, self.follow, self.compare,
        )  # fmt: skip
        routes = [
            Route("/", self.page),
            Mount(STATIC, StaticFiles(directory=PAGE_FILES)),
            *(Route(f"/api/{answer.__name__}", answer, methods=["POST"]) for answer in asked_for),
        ]
        return Starlette(routes=routes, exception_handlers={StdcalcError: _refused, Exception: _refused})

    def _as_job(self, request: Request, work: Callable[[], object]) -> Response:
        explain = partial(_explained, language=language_of(request))
        return StreamingResponse(news_of(self._worker, work, explain), media_type="application/x-ndjson")

    async def page(self, request: Request) -> Response:
        return FileResponse(PAGE_FILES / "index.html")

    async def words(self, request: Request) -> Response:
        language = language_of(request)
        return JSONResponse(
            {
                "language": language,
                "languages": [(each, label(f"language.{each}", language) or each) for each in LANGUAGES],
                "words": page_words(language),
                "folder": str(self._workspace.root),
                "suffixes": ATTACHED_SUFFIXES,
                "fileBytes": limits.FILE_BYTES,
                "reportBytes": limits.UNPACKED_BYTES,
            }
        )

    async def overview(self, request: Request) -> Response:
        return JSONResponse(await run_in_threadpool(starting.overview, self._workspace, language_of(request)))

    async def start(self, request: Request) -> Response:
        example = await _asked(request, _Named)
        name = await run_in_threadpool(starting.started, self._workspace, example.name, language_of(request))
        return JSONResponse({"name": name})

    async def open(self, request: Request) -> Response:
        case = await _asked(request, _Named)
        return JSONResponse(await run_in_threadpool(editing.opened, self._workspace, case.name, language_of(request)))

    async def change(self, request: Request) -> Response:
        case = await _asked(request, _Change)
        change = partial(editing.changed, self._workspace, case.name, case.text, case.version, case.edits)
        return JSONResponse(await run_in_threadpool(change, language_of(request)))

    async def copy(self, request: Request) -> Response:
        """Beside the case, so that the paths in it hold."""
        case = await _asked(request, _Copy)
        file = case.copy_name.removesuffix(".yaml") + ".yaml"
        add = partial(self._workspace.add, posixpath.dirname(case.name), file, case.text.encode(), reuse=False)
        return JSONResponse({"name": await run_in_threadpool(add)})

    async def attach(self, request: Request) -> Response:
        """A table, a picture or a case, put beside the case in the query."""
        directory = posixpath.dirname(request.query_params.get("case", ""))
        content = await body_of(request, limits.FILE_BYTES)
        name = await run_in_threadpool(self._workspace.add, directory, request.query_params.get("name", ""), content)
        return JSONResponse({"name": posixpath.basename(name)})

    async def calculate(self, request: Request) -> Response:
        case = await _asked(request, _Case)
        self._workspace.path(case.name)
        language = language_of(request)
        return self._as_job(request, lambda: calculated(self._workspace, case.name, case.text, language, self._traces))

    async def current(self, request: Request) -> Response:
        case = await _asked(request, _Calculated)
        trace = self._traces.get(case.digest)
        return JSONResponse({"isCurrent": await run_in_threadpool(is_current, trace, self._workspace, case.name)})

    async def download(self, request: Request) -> Response:
        """The very calculation that the page shows, so that no simulation is run again."""
        download = await _asked(request, _Download)
        trace = self._traces.get(download.digest)
        content = await finished(self._worker.start(lambda: _report_file(trace, download.kind)))
        return Response(content, media_type="application/octet-stream")

    async def drop(self, request: Request) -> Response:
        """A report or a certificate, which is kept in memory only."""
        content = await body_of(request, limits.UNPACKED_BYTES)
        await run_in_threadpool(auditing.check_droppable, content)
        return JSONResponse({"key": self._dropped.put(sha256(content), content)})

    async def verify(self, request: Request) -> Response:
        audit = await _asked(request, _Audit)
        report = self._dropped.get(audit.report)
        roots = [self._dropped.get(key) for key in audit.roots]
        return self._as_job(request, lambda: auditing.verified(report, roots, language_of(request)))

    async def follow(self, request: Request) -> Response:
        audit = await _asked(request, _Audit)
        report = self._dropped.get(audit.report)
        return self._as_job(request, lambda: auditing.followed(report, audit.name))

    async def compare(self, request: Request) -> Response:
        audit = await _asked(request, _Audit)
        report = self._dropped.get(audit.report)
        language = language_of(request)
        return self._as_job(request, lambda: auditing.compared(report, self._workspace, audit.name, language))


def _report_file(trace: Trace, kind: str) -> bytes:
    if kind == "docx":
        return render_for_word(trace, trace.language)
    return render(trace, trace.language, None, pdf=True)
