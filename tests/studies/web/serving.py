"""The installed workbench, on a folder of the test's own."""

import http.client
import json
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import parse_qs, urlencode, urlsplit

from tests.studies.scenes import COMMAND, LIMIT, started, wait_until

SLOW = {"demand": {"span": {"from": 3, "to": 9, "step": 0.02}, "load": [*range(5, 40)]}}
SLOW["catalogue"] = {"types": 20}
"""Changes to the base study that keep a run busy for long enough to be stopped."""


class Bench:
    def __init__(self, process, folder):
        self.process, self.folder = process, folder
        self.address = process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, (self.token,) = parts.port, parse_qs(parts.query)["token"]

    def ask(self, path, body=None, headers=None, **query):
        """The status, the body and the headers of the answer."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=LIMIT)
        query = {k: v for k, v in ({"token": self.token} | query).items() if v is not None}
        body = json.dumps(body) if isinstance(body, dict) else body
        method = "GET" if body is None else "POST"
        try:
            connection.request(method, f"/{path}?{urlencode(query)}", body, headers or {})
            answer = connection.getresponse()
            return answer.status, answer.read().decode(errors="replace"), answer.headers
        finally:
            connection.close()

    def post(self, path, **body):
        return json.loads(self.ask(path, body)[1])

    def opened(self, name):
        """What the page would send of a study that it has just opened."""
        page = self.ask("", study=name)[1]
        text = (self.folder / name).read_text("utf-8-sig")
        return {"name": name, "text": text, "opened": page.split('data-opened="')[1][:64]}

    def status(self, name):
        time.sleep(0.1)  # asking without a pause would take a core
        return self.post("status", name=name)

    def ended(self, name):
        wait_until(lambda: self.status(name)["state"] != "running")
        return self.status(name)


@contextmanager
def workbench(folder, *options):
    command = [COMMAND, "serve", str(folder), "--no-browser", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with started(command, **pipes) as process:
        yield Bench(process, folder)
