"""This module answers the requests that never reach the application, because the server cannot parse them."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from app.api.problems import problem_response

_DETAIL = "The request is not valid HTTP, or its URL is past 64 KB. Send a long list of options as form fields."


class ProblemProtocol(HttpToolsProtocol):
    """Uvicorn's HTTP protocol, changed to report a malformed request in the same JSON format as every other error."""

    def send_400_response(self, msg: str) -> None:
        """Write an `application/problem+json` reply in place of Uvicorn's plain text, and close the connection."""
        response = problem_response(400, "malformed_request", _DETAIL, {"Connection": "close"})
        status_line = b"HTTP/1.1 400 Bad Request"
        header_lines = [name + b": " + value for name, value in response.raw_headers]
        self.transport.write(b"\r\n".join([status_line, *header_lines, b"", response.body]))
        self.transport.close()
