"""The user guide as one file, which a browser shows page by page and without a connection."""

import base64
import html
import posixpath
import re
import webbrowser
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from claustro.files.disk import write_whole
from claustro.files.folders import cache_folder
from claustro.files.resources import resource

_FIRST_PAGE = "guia.md"
_MARKDOWN = MarkdownIt("commonmark").enable("table")
# A browser that lacks :has() shows every page, one after another.
_HEAD = """<!doctype html><html lang="es"><meta charset="utf-8"><title>Guía de Claustro</title>
<style>
body { font: 16px/1.5 Calibri, Carlito, sans-serif; margin: 0; display: flex; align-items: start }
nav { flex: 0 0 15em; position: sticky; top: 0; height: 100vh; box-sizing: border-box;
      overflow-y: auto; padding: 1.5em 1em; background: #EEF2F9 }
nav a { display: block; padding: .15em 0; color: #1F3864; text-decoration: none }
main { flex: 1; min-width: 0; max-width: 54em; padding: 0 2em 2em }
h1, h2, h3 { color: #1F3864 } img { max-width: 100% } table { border-collapse: collapse }
td, th { border-bottom: 1px solid #D9D9D9; padding: .3em .6em; text-align: left }
section { display: flow-root }
section:not(:first-child):not(:target):not(:has(:target)) { display: none }
main:has(:target) section:first-child:not(:target):not(:has(:target)) { display: none }
@media print { nav { display: none } }
</style>
"""


def pages() -> list[str]:
    """Return the guide's first page and those that it links to, as paths inside `docs`."""
    _, _, index = _text(_FIRST_PAGE).rpartition("\n## ")
    return [_FIRST_PAGE, *re.findall(r"\]\(([^)#]+\.md)\)", index)]


def help_html() -> str:
    links, sections = [], []
    for page in pages():
        tokens = _MARKDOWN.parse(_text(page))
        titles = _anchor_headings(page, tokens)
        for token in _inline(tokens):
            if token.type == "image":
                token.attrSet("src", _embedded(_beside(page, str(token.attrs["src"]))))
            elif token.type == "link_open":
                token.attrSet("href", _link(page, str(token.attrs["href"])))
        content = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
        links.append(f'<a href="#{_anchor(page)}">{html.escape(titles[0])}</a>')
        sections.append(f'<section id="{_anchor(page)}">{content}</section>')
    return f"{_HEAD}<nav>{''.join(links)}</nav><main>{''.join(sections)}</main></html>"


def open_help(show: bool, browse: Callable[[str], bool] | None = None) -> str:
    """Write the guide in the account's own folder, and show it. Return a message if that fails."""
    page = cache_folder() / "claustro-guia.html"
    page.parent.mkdir(parents=True, exist_ok=True)
    write_whole(page, help_html().encode())
    if not show or (browse or webbrowser.open)(page.as_uri()):
        return ""
    return (
        "Claustro no encontró un navegador con que abrir la guía. Instale uno, o copie a otro "
        f"equipo este archivo, que la tiene entera: {page}"
    )


def _text(page: str) -> str:
    return resource(f"docs/{page}").read_text(encoding="utf-8")


def _inline(tokens: list[Token]) -> Iterator[Token]:
    for token in tokens:
        yield from token.children or []


def _anchor_headings(page: str, tokens: list[Token]) -> list[str]:
    """Give each heading the anchor that GitHub gives it, and return their texts."""
    titles = []
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            slug = re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-")
            token.attrSet("id", _anchor(page, slug))
            titles.append(following.content)
    return titles


def _anchor(page: str, heading: str = "") -> str:
    name = PurePosixPath(page).stem
    return f"{name}.{heading}" if heading else name


def _link(page: str, address: str) -> str:
    parts = urlsplit(address)
    if parts.scheme:
        return address
    return f"#{_anchor(parts.path or page, unquote(parts.fragment))}"


def _beside(page: str, relative: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), relative))


def _embedded(image: str) -> str:
    content = base64.b64encode(resource(f"docs/{image}").read_bytes()).decode()
    return f"data:image/png;base64,{content}"
