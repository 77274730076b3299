"""Who may talk to the workbench, and how much they may send.

Any page that the user has open can send requests to the loopback address, and any user of the machine can connect.
"""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from stdcalc import limits
from stdcalc.errors import Cause, UnplacedError
from stdcalc.messages import LANGUAGES, say, user_language
from stdcalc.workbench.texts import TEXTS

TOKEN_HEADER = "x-stdcalc-token"
# The page's own scripts and styles hold nothing of the user's, and a script's imports cannot carry the token.
STATIC = "/static/"

_HEADERS = {
    # The report brings its styles, font and pictures inside itself.
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; frame-src 'self'; img-src 'self' data:; "
        "style-src 'self' 'unsafe-inline'; font-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
    ),
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class TooLargeError(UnplacedError):
    """A request's body is beyond its limit."""


def language_of(request: Request) -> str:
    """The one that the page asks for, or else the browser's, or else that of the locale."""
    of_page = request.query_params.get("language", "")
    of_browser = request.headers.get("accept-language", "").lower()[:2]
    return next((language for language in (of_page, of_browser) if language in LANGUAGES), user_language())


def refusal(request: Request, cause: Cause, status: int) -> Response:
    words = say(cause, language_of(request))
    if request.scope["path"].startswith("/api/"):
        return JSONResponse({"error": words}, status)
    return PlainTextResponse(words, status)


async def body_of(request: Request, limit: int) -> bytes:
    """Counted as it comes, since a request need not state its length."""
    too_large = TooLargeError(TEXTS.error("too-large", megabytes=limit // limits.MEGABYTE))
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > limit:
            raise too_large
    return bytes(body)


class Guard:
    def __init__(self, app: ASGIApp, *, port: int, token: str) -> None:
        self._app = app
        self._token = token.encode()
        names = ("127.0.0.1", "localhost")
        # A browser leaves the default port out.
        self._hosts = names if port == 80 else tuple(f"{name}:{port}" for name in names)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = self._refusal(Request(scope)) or self._app
        await answer(scope, receive, send_with_headers)

    def _refusal(self, request: Request) -> Response | None:
        host = request.headers.get("host", "")
        if host not in self._hosts:
            return refusal(request, TEXTS.error("foreign-host"), 403)
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return refusal(request, TEXTS.error("foreign-origin"), 403)
        token = request.headers.get(TOKEN_HEADER) or request.query_params.get("token", "")
        if request.scope["path"].startswith(STATIC) or secrets.compare_digest(token.encode(), self._token):
            return None
        return refusal(request, TEXTS.error("no-token"), 401)
