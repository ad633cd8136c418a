"""The workbench's addresses. The page holds the study's text, and sends it with each request."""

import json
import secrets
from collections.abc import AsyncIterator, Awaitable, Callable
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from studies.examples import write_example
from studies.reading import limits
from studies.reading.errors import InputError
from studies.results.journal import digest
from studies.web import starting
from studies.web.checking import Checker
from studies.web.edits import ACTIONS, edited
from studies.web.folder import (
    STUDY_SUFFIXES,
    ChangedError,
    Folder,
    explained,
    refused,
    upload_name,
)
from studies.web.history import RUNS
from studies.web.pages import Pages, environment, with_code
from studies.web.parts import stated_parts
from studies.web.runs import Runs

_Body = TypeVar("_Body", bound=BaseModel)
_BODY_BYTES = 6 * limits.YAML_BYTES  # JSON may write a byte as six
_REPORT_POLICY = (  # a report is kept apart from the workbench, whatever its file holds
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; "
    "script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; "
    "img-src data: blob:; frame-ancestors 'self'"
)


class _Name(BaseModel):
    name: str


class _Start(BaseModel):
    name: str = ""  # of a schedule
    product: str = ""
    code: str = ""


class _Text(_Name):
    text: str
    opened: str = ""  # the file's hash when the page last read or wrote it
    part: str = ""  # of a building: the one in view, or the one that is edited
    asked: list[str] = []  # keys that are to have a field


class _Edit(_Text):
    action: str
    key: list[str | int]
    values: list[str]


class _Workbench:
    """A method for each address. Those with a body give JSON."""

    def __init__(self, folder: Folder, runs: Runs, token: str) -> None:
        self.folder, self.runs = folder, runs
        self.pages, self.checker = Pages(folder, token), Checker(folder)

    def page(self, request: Request) -> Response:
        """The start, or a study."""
        name = request.query_params.get("study")
        try:
            return HTMLResponse(self.pages.study(name) if name else self.pages.start())
        except InputError as error:
            return HTMLResponse(self.pages.start(self.folder.shortened(str(error))), 400)

    def static(self, request: Request) -> Response:
        """The style and the scripts."""
        name = request.path_params["name"]
        if name == "plotly.js":
            script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
            return Response(script, media_type="text/javascript")
        kinds = {"workbench.css": "text/css", "workbench.js": "text/javascript"}
        if name not in kinds:
            raise HTTPException(404)
        return Response(environment().get_template(name).render(), media_type=kinds[name])

    def example(self, body: _Name) -> dict[str, Any]:
        """Write an example, unless a study of its name is there to be opened."""
        if not self.folder.study_path(name := f"{body.name}.yaml").exists():
            write_example(body.name, self.folder.root)
        return {"open": self.pages.link("", study=name)}

    def ranges(self, body: _Start) -> dict[str, Any]:
        """Write a study over ranges of spans and loads."""
        text = starting.from_ranges(body.product, body.code)
        return self.copy(_Text(name=f"{body.product or 'building'}-{body.code}.yaml", text=text))

    def from_file(self, body: _Start) -> dict[str, Any]:
        """Write a study for one of the folder's schedules; or offer several, for ``copy``."""
        file = self.folder.path(body.name)
        with self.checker.lock:
            texts, name = starting.from_file(file, body.product), f"{file.stem}.yaml"
        if len(texts) > 1:
            return {"name": name, "offers": texts}
        return self.copy(_Text(name=name, text=texts.popitem()[1]))

    async def upload(self, request: Request) -> Response:
        """Keep a dropped file. With ``start``, open it or a new study for it."""
        name, limit = upload_name(request.query_params.get("name", ""))
        received = self.folder.root / f".antonov-upload-{secrets.token_hex(8)}"
        try:
            with explained(name), received.open("xb") as file:
                async for chunk in _limited(request, name, limit):
                    file.write(chunk)
            name, new = await run_in_threadpool(self.folder.add_upload, name, received)
        finally:
            received.unlink(missing_ok=True)
        if "start" not in request.query_params:
            return JSONResponse({"name": name})
        if Path(name).suffix.lower() in STUDY_SUFFIXES:
            return JSONResponse({"open": self.pages.link("", study=name)})
        try:
            start = _Start(name=name, product=request.query_params.get("product", ""))
            return JSONResponse(await run_in_threadpool(self.from_file, start))
        except InputError:
            if new:
                self.folder.path(name).unlink()
            raise

    def edit(self, body: _Edit) -> dict[str, Any]:
        """The text after one control's change. Nothing is written."""
        if body.action not in ACTIONS or not 0 < len(body.key) < limits.YAML_DEPTH:
            raise HTTPException(400)
        document = self.folder.document(body.name, body.text)
        with self.checker.lock:
            text = edited(document, body.action, tuple(body.key), body.values, body.part)
        parts = stated_parts(self.folder.document(body.name, text).data)
        added = [name for name in parts if name not in stated_parts(document.data)]
        return {"text": text} | ({"part": added[0]} if added else {})

    def check(self, body: _Text) -> dict[str, Any]:
        """The parts of the page for this text."""
        with self.checker.lock:
            checked = self.checker.check(body.name, body.text)
            return self.pages.parts(checked, body.part, body.asked[-50:])

    def save(self, body: _Text) -> dict[str, Any]:
        """Write the study."""
        return {"opened": digest(self.folder.save(body.name, body.text, body.opened))}

    def copy(self, body: _Text) -> dict[str, Any]:
        """Write the text as another study."""
        return {"open": self.pages.link("", study=self.folder.add_study(body.name, body.text))}

    def run(self, body: _Text) -> dict[str, Any]:
        """Write the study, and start its run."""
        raw = self.folder.save(body.name, body.text, body.opened)
        self.runs.start(body.name, raw)
        return {"opened": digest(raw)}

    def status(self, body: _Name) -> dict[str, Any]:
        """How its run stands."""
        status = self.runs.status(body.name)
        advice = [with_code(line, ()) for line in status["advice"]]
        return status | {"html": with_code(status["error"], ()), "advice": advice}

    def cancel(self, body: _Name) -> dict[str, Any]:
        """End its run."""
        self.runs.cancel(body.name)
        return self.status(body)

    def results(self, request: Request) -> Response:
        """The part of the page with the runs."""
        query = (request.query_params.get(key, "") for key in ("study", "run", "beside"))
        return JSONResponse({"html": self.pages.results(*query)})

    def file(self, request: Request) -> Response:
        """A file of a run: to download, or with ``show`` as a page."""
        study, run, name = (request.query_params.get(key, "") for key in ("study", "run", "name"))
        if not (path := self.folder.path(RUNS, Path(study).stem, run, name)).is_file():
            raise HTTPException(404)
        if "show" in request.query_params and path.suffix == ".html":
            return FileResponse(path, headers={"Content-Security-Policy": _REPORT_POLICY})
        return FileResponse(path, filename=name, media_type="application/octet-stream")


async def _limited(request: Request, name: str, limit: int) -> AsyncIterator[bytes]:
    """The request's body, refused as soon as it is known to be too large."""
    too_large = refused(name, f"is larger than the limit of {limit / 1e6:g} MB; split it")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    async for chunk in request.stream():
        if (limit := limit - len(chunk)) < 0:
            raise too_large
        yield chunk


def _posted(
    model: type[_Body], work: Callable[[_Body], dict[str, Any]]
) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        body = b"".join([chunk async for chunk in _limited(request, "The study", _BODY_BYTES)])
        try:
            given = model.model_validate_json(body)
        except ValidationError as error:
            raise HTTPException(400) from error
        return _json(await run_in_threadpool(work, given))

    return endpoint


def _json(content: dict[str, Any], status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")


def application(folder: Folder, runs: Runs, token: str) -> Starlette:
    """The workbench for a folder. ``Guard`` must stand before it."""
    bench = _Workbench(folder, runs, token)

    def bad_input(request: Request, error: Exception) -> Response:
        return _json({"error": folder.shortened(str(error))}, 400)

    def changed(request: Request, error: Exception) -> Response:
        message = f"{error} has changed since you opened it, so it was not overwritten."
        return _json({"error": message, "changed": True}, 409)

    def failed(request: Request, error: Exception) -> Response:
        message = f"Antonov failed ({type(error).__name__}: {error}); please report it."
        return _json({"error": folder.shortened(message)}, 500)

    posted = {
        "example": _posted(_Name, bench.example),
        "ranges": _posted(_Start, bench.ranges),
        "from-file": _posted(_Start, bench.from_file),
        "upload": bench.upload,
        "edit": _posted(_Edit, bench.edit),
        "check": _posted(_Text, bench.check),
        "save": _posted(_Text, bench.save),
        "copy": _posted(_Text, bench.copy),
        "run": _posted(_Text, bench.run),
        "status": _posted(_Name, bench.status),
        "cancel": _posted(_Name, bench.cancel),
    }
    routes = [
        Route("/", bench.page),
        Route("/static/{name}", bench.static),
        Route("/results", bench.results),
        Route("/file", bench.file),
        *(Route(f"/{path}", endpoint, methods=["POST"]) for path, endpoint in posted.items()),
    ]
    handlers = {InputError: bad_input, ChangedError: changed, Exception: failed}
    return Starlette(routes=routes, exception_handlers=handlers)
