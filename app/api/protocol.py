"""Answering requests that never reach the application, because the server cannot parse them."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from app.api.problems import problem

_DETAIL = "The request is not valid HTTP, or its URL is past 64 KB. Send a long list of options as form fields."


class ProblemProtocol(HttpToolsProtocol):
    """Gives such a request the same kind of error as any other, where Uvicorn would send plain text."""

    def send_400_response(self, msg: str) -> None:
        reply = problem(400, "malformed_request", _DETAIL, {"Connection": "close"})
        head = [b"HTTP/1.1 400 Bad Request"]
        head += [name + b": " + value for name, value in reply.raw_headers]
        self.transport.write(b"\r\n".join([*head, b"", reply.body]))
        self.transport.close()
