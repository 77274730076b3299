"""Listening on the loopback address."""

import mimetypes
import os
import secrets
import socket
from pathlib import Path

import uvicorn

from stdcalc.errors import StdcalcError
from stdcalc.files import system_cause
from stdcalc.workbench.guards import Guard
from stdcalc.workbench.jobs import Worker
from stdcalc.workbench.routes import Routes
from stdcalc.workbench.texts import TEXTS
from stdcalc.workbench.workspace import Workspace

LOOPBACK = "127.0.0.1"
# A browser keeps unsaved edits by the port, so a restarted workbench should come back on the same one.
USUAL_PORTS = range(8646, 8656)

_ANY_PORT = 0
_SECONDS_TO_FINISH = 2


class Workbench(uvicorn.Server):
    """It listens from the moment it is made, so `url` can be opened before `serve_until_stopped` is called."""

    def __init__(self, folder: Path, port: int | None = None) -> None:
        if not os.path.isdir(folder):  # noqa: PTH112
            raise StdcalcError(TEXTS.error("no-such-folder", folder=str(folder)))
        # Some Windows machines call scripts plain text, and a browser then refuses them.
        mimetypes.add_type("text/javascript", ".js")
        self._socket = _listening([*USUAL_PORTS, _ANY_PORT] if port is None else [port])
        self._worker = Worker()
        self.workspace = Workspace(folder)
        self.port: int = self._socket.getsockname()[1]
        self.token = secrets.token_urlsafe(24)
        self.url = f"http://{LOOPBACK}:{self.port}/?token={self.token}"
        config = uvicorn.Config(
            Guard(Routes(self.workspace, self._worker).application(), port=self.port, token=self.token),
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
        super().__init__(config)

    def serve_until_stopped(self) -> None:
        """By Ctrl-C, or by setting `should_exit`."""
        self.run([self._socket])

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._worker.close()
        await super().shutdown(sockets)


def _listening(ports: list[int]) -> socket.socket:
    """On the first of the ports that is free."""
    for port in ports:
        try:
            listener = socket.create_server((LOOPBACK, port))
        except OSError as error:
            cause = system_cause(error)
        else:
            # Otherwise the body of each answer waits some 40 ms behind its head.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise StdcalcError(TEXTS.error("cannot-listen", port=str(port), cause=cause))
