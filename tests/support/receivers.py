"""A receiver of webhooks on loopback."""

import base64
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks.webhooks import Webhook

SECRET = "whsec_" + base64.b64encode(b"a secret only for these tests").decode()


@contextmanager
def receiver(answer=lambda _: 200, secret=SECRET, headers=None, tls=None):
    """`answer` gets the handler, and gives the status. `calls` has each verified call's id, event and status."""
    calls = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            self.body = self.rfile.read(int(self.headers["Content-Length"]))
            event = Webhook(secret).verify(self.body, dict(self.headers))
            calls.append((self.headers["webhook-id"], event, status := answer(self)))
            with suppress(OSError):
                self.send_response(status)
                for name, value in ({"Location": "/elsewhere"} | (headers or {})).items():
                    self.send_header(name, value)
                self.end_headers()

        def log_message(self, *_):
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.calls = calls
        server.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
