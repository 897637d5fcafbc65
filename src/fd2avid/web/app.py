"""What every request passes: the guards, the choice of language, and the page for whatever goes wrong."""

import hmac
import mimetypes
from collections.abc import Callable
from urllib.parse import urlencode

from flask import Flask, Response, g, make_response, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from fd2avid.findings.errors import CannotRun, Unreadable, fault_in_words, system_failures
from fd2avid.findings.wording import Wording
from fd2avid.storage.confinement import confined_to
from fd2avid.web.job_program import failure_of
from fd2avid.web.pages import decide, deliver, holdings, home, receive, variables
from fd2avid.web.rendering import page
from fd2avid.web.server import LARGEST_REQUEST
from fd2avid.web.site import Site

_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_LANGUAGES = ("en", "da")
_NO_TOKEN = Wording(
    "Open the address that fd2avid serve printed, in the window where it runs. It is new each time that it starts.",
    "Åbn den adresse, som fd2avid serve skrev i vinduet, hvor det kører. Den er ny, hver gang det startes.",
)
_NOT_FROM_HERE = Wording(
    "This was refused, since it did not come from fd2avid's own pages.",
    "Dette blev afvist, da det ikke kom fra fd2avids egne sider.",
)
_NO_SUCH_PAGE = Wording(
    "There is no such page. What it showed may have been moved or removed.",
    "Siden findes ikke. Det, den viste, kan være flyttet eller fjernet.",
)
_TOO_LARGE = Wording("That is too much to send at once.", "Det er for meget at sende på én gang.")
_BARE_PAGE = (
    '<!doctype html><html lang="{language}"><meta charset="utf-8"><title>fd2avid</title>'
    "<main><h1>fd2avid</h1><p>{text}</p></main></html>"
)


class _App(Flask):
    """Flask, with each request confined to the folder, and each failure made a page."""

    site: Site

    def dispatch_request(self) -> ResponseReturnValue:
        with confined_to(self.site.folder):
            return _with_failures_as_pages(super().dispatch_request)


def new_app(site: Site) -> Flask:
    mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise, and the script is then blocked.
    app = _App(__name__)
    app.site = site
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST, MAX_FORM_MEMORY_SIZE=LARGEST_REQUEST, MAX_FORM_PARTS=None)
    app.logger.disabled = True  # A traceback may quote a value.
    app.before_request(lambda: _admit(site))
    app.after_request(_with_headers)
    for module in (home, receive, decide, deliver, variables, holdings):
        app.register_blueprint(module.blueprint)
    return app


def _admit(site: Site) -> ResponseReturnValue | None:
    """Refuse a request, or send it on without its `token` or its `lang`. None lets it through to its page."""
    g.site = site
    port = site.host.rpartition(":")[2]
    token_cookie = f"fd2avid-{port}"  # Browsers share cookies between ports.
    asked = request.args.get("lang") or request.cookies.get("fd2avid-lang")
    g.language = asked if asked in _LANGUAGES else request.accept_languages.best_match(_LANGUAGES, "en")

    own_hosts = (site.host, site.host.removesuffix(":80"))
    if request.headers.get("Host") not in own_hosts:
        return _bare_page(_NOT_FROM_HERE, 421)
    tokens = (request.args.get("token", ""), request.cookies.get(token_cookie, ""))
    if not any(hmac.compare_digest(token.encode(), site.token.encode()) for token in tokens):
        return _bare_page(_NO_TOKEN, 403)
    if request.method not in ("GET", "HEAD"):
        has_own_origin = request.headers.get("Origin") in (None, *(f"http://{host}" for host in own_hosts))
        is_from_here = has_own_origin and request.headers.get("Sec-Fetch-Site") in (None, "same-origin")
        return None if is_from_here else _bare_page(_NOT_FROM_HERE, 403)
    if "token" not in request.args and "lang" not in request.args:
        return None

    rest = urlencode([pair for pair in request.args.items(multi=True) if pair[0] not in ("token", "lang")])
    response = redirect("/" + request.path.lstrip("/\\") + (f"?{rest}" if rest else ""), 303)
    response.set_cookie(token_cookie, site.token, httponly=True, samesite="Strict")
    if "lang" in request.args:
        response.set_cookie("fd2avid-lang", g.language, max_age=365 * 24 * 3600, httponly=True, samesite="Strict")
    return response


def _bare_page(text: Wording, status: int) -> Response:
    """A page for someone who may not know anything of the folder."""
    return make_response(_BARE_PAGE.format(language=g.language, text=text.text(g.language)), status)


def _with_headers(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _with_failures_as_pages(dispatch: Callable[[], ResponseReturnValue]) -> ResponseReturnValue:
    """The request's page. A form that has been dealt with gets a redirect, so a page for one is a refusal.

    If a file is at fault, a GET has still been answered, and so its status is 200.
    """
    status = 422 if request.method == "POST" else 200
    try:
        with system_failures():
            answer = dispatch()
        return (answer, status) if isinstance(answer, str) else answer
    except HTTPException as error:
        if error.response is not None or (error.code or 0) < 400:
            raise
        reason, status = _TOO_LARGE if error.code == 413 else _NO_SUCH_PAGE, error.code or 404
    except Unreadable as fault:
        reason = fault_in_words(fault)
    except BaseException as error:  # A panic in polars is not an Exception.
        failure = failure_of(error)
        failure.print_if_debugging()
        reason = failure.reason
        status = status if isinstance(error, CannotRun) else 500
    return page("failure", reason=reason), status
