"""The test's own workbench, a client of it, and its page as a user sees it."""

import base64
import http.client
import json
import threading
from dataclasses import dataclass
from urllib.parse import urlencode

from stdcalc.workbench.server import Workbench

TUBE = """\
# A thin tube.
procedure: worksheet
inputs:
  p: 10 MPa      # from the test record
  D: 40 mm
  t: 2 mm
steps:
  - {name: sigma, formula: p*D/(2*t), unit: MPa}
require:
  sigma: "<= 120 MPa"
"""

_DROP = """([name, content, selector]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
    const drop = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
    document.querySelector(selector).dispatchEvent(drop);
}"""


@dataclass
class Answer:
    status: int
    headers: dict
    content: bytes

    @property
    def data(self):
        """Of a stream of lines, the last."""
        return json.loads(self.content.splitlines()[-1])


class Server:
    def __init__(self, folder):
        self.folder = folder
        self.port = 0
        self.start()

    def start(self):
        """A second start is on the same port, as it is for a user."""
        self.workbench = Workbench(self.folder, self.port)
        self.port = self.workbench.port
        self._thread = threading.Thread(target=self.workbench.serve_until_stopped)
        self._thread.start()

    def stop(self):
        assert self.post("words").status == 200
        self.workbench.should_exit = True
        self._thread.join()

    def connection(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    @property
    def token_header(self):
        return {"X-Stdcalc-Token": self.workbench.token}

    def request(self, method, path, body=None, headers=None):
        connection = self.connection()
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        answer = Answer(response.status, dict(response.getheaders()), response.read())
        connection.close()
        return answer

    def post(self, route, question=None, *, body=None, headers=None, **query):
        content = json.dumps(question or {}).encode() if body is None else body
        return self.request("POST", f"/api/{route}?{urlencode(query)}", content, self.token_header | (headers or {}))

    def calculate(self, name, **query):
        text = self.post("open", {"name": name}).data["text"]
        return self.post("calculate", {"name": name, "text": text}, **query).data["result"]

    def change(self, name, *edits, opened=None):
        opened = opened or self.post("open", {"name": name}).data
        return self.post("change", {"name": name, "text": opened["text"], "version": opened["version"], "edits": edits})


def typed(path, text):
    return {"action": "type", "path": path.split("."), "text": text}


class Desk:
    def __init__(self, page):
        self.page = page
        self.verdict = page.locator(".verdict")
        self.report = page.frame_locator("iframe.report").locator("body")

    @classmethod
    def opened(cls, page, server, case=None):
        desk = cls(page)
        desk.page.goto(server.workbench.url + (f"#{urlencode({'case': case})}" if case else ""))
        if case:
            desk.settle()
        return desk

    def settle(self):
        """Waits for the outcome of the last edit."""
        self.page.wait_for_selector(".desk:is([data-result=current], [data-result=refused], [data-result=none])")

    def row(self, path):
        return self.page.locator(f"[data-field='{path}']")

    def field(self, path):
        return self.row(path).locator("> .control > :is(input, select, textarea)")

    def fill(self, path, text):
        self.field(path).fill(text)
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def result(self, name):
        return self.verdict.locator(f"[data-result='{name}'] b")

    def paste(self, path, text):
        """Through the browser's clipboard, as from a spreadsheet."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.field(path).press("Control+V")

    def drop(self, name, content, selector="body"):
        self.page.evaluate(_DROP, [name, base64.b64encode(content).decode(), selector])

    def download(self, label):
        with self.page.expect_download() as download:
            self.press(label)
        return download.value
