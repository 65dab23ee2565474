"""Compares ac_html_text and ac_rewrite_html with html5lib, and prints the pages where they differ.

html_oracle.py CONNECTION real N      every Nth page of PostgreSQL's manual
html_oracle.py CONNECTION broken N    N generated pages
html_oracle.py CONNECTION ruby N      N generated pages with reading aids and lists of suggestions
html_oracle.py CONNECTION entities 1  every named reference, and the numbered ones with rules of their own
"""

import random
import re
import sys
from collections.abc import Iterator
from html.entities import html5
from pathlib import Path
from xml.etree.ElementTree import Element

import html5lib  # type: ignore[import]
import psycopg

MANUAL = Path("/usr/share/doc/postgresql-doc-15/html")
HIDDEN = {"script", "style", "iframe", "noembed", "noframes", "rt", "rp", "datalist"}
BLOCKS = {"blockquote", "br", "caption", "dd", "div", "dl", "dt", "hr", "li", "ol", "p", "pre", "table"}
BLOCKS |= {"td", "th", "title", "tr", "ul", "h1", "h2", "h3", "h4", "h5", "h6"}
SKIPPED = {"a", "code", "pre", "dt", "th"}
MARK = "x-mark"
LABEL = "\"'><b>&amp;"

# Without what html5lib 1.1 reads by an older standard: template, select, and </p> or </br> in SVG.
SCRAP_TEXT = (
    "<|<|</|>|>|/>|/|<!|<?|<!--|-->|--!>|-|<!DOCTYPE |<![CDATA[|]]>|=|\"|'| | |\n|\r\n|&|&|&#|&#x|;|6|"
    "am|p;|not|in;|lt|&amp;|&lt|&eacute;|1|1|the|the|the|é|<i |<a href=|<img alt='|<b x=\""
)
SCRAPS = SCRAP_TEXT.split("|")
ELEMENTS = "a b code span div li ul pre h1 table td svg math mi title textarea script style xmp iframe X-Y"
RUBY_SCRAPS = "<ruby> </ruby> <rt> </rt> <rp> </rp> <datalist> </datalist> <option> <span> </span> <br> the 1"

# It also lacks these among the elements that a stray end tag cannot reach out of.
html5lib.html5parser.specialElements |= {
    (html5lib.constants.namespaces["svg"], "title"),
    (html5lib.constants.namespaces["mathml"], "mi"),
}

QUERY = f"""
SELECT ac_html_text(page), ac_html_text(page, %(skipped)s),
       ac_rewrite_html(page, a, '<{MARK} title="{{label}}">{{matched}}</{MARK}>'),
       ac_rewrite_html(page, a, '')
FROM (VALUES (%(page)s)) AS given (page),
     ac_compile_words('{{the,1,é,the the,of the,<,&}}', array_fill(%(label)s::text, '{{7}}'),
                      whole_words => false) AS a
"""


def parse(page: str) -> Element:
    tree: Element = html5lib.parse(f"<!DOCTYPE html><body>{page}", namespaceHTMLElements=False)
    return tree


def text_of(element: Element, skipped: set[str], hidden: set[str]) -> str:
    """With a form feed for each edge of a block."""
    if not isinstance(element.tag, str):
        return ""
    edge = "\f" if element.tag in BLOCKS else ""
    if element.tag in hidden or element.tag.rpartition("}")[2] in ("script", "style"):
        return ""
    if element.tag in skipped:
        return f"{edge}\ufffc{edge}"
    inner = "".join(text_of(child, skipped, hidden) + (child.tail or "") for child in element)
    return edge + (element.text or "") + inner + edge


def elements_of(tree: Element) -> list[str]:
    return [f"{each.tag} {each.attrib}" for each in tree.iter() if each.tag != MARK]


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def differences(page: str, results: tuple[str, ...], is_sound: bool) -> Iterator[str]:
    text, with_skips = results[:2]
    tree, marked, emptied = map(parse, (page, *results[2:]))

    def solid(text: str) -> list[str]:
        """A parser moves what is misplaced in a table."""
        characters = list("".join(text.split()))
        return sorted(characters) if "<table" in page and not is_sound else characters

    expected = text_of(tree, set(), HIDDEN)
    if lines_of(text) != lines_of(expected) if is_sound else solid(text) != solid(expected):
        yield "text"
    if is_sound and lines_of(with_skips) != lines_of(text_of(tree, SKIPPED, HIDDEN)):
        yield "text with skipped elements"
    if solid(text_of(marked, set(), HIDDEN)) != solid(expected):
        yield "text after marking"
    # In these elements, matches are removed but not marked.
    rest = solid(text_of(marked, set(), HIDDEN | {MARK}))
    if not re.search("(?i)<(svg|math|select)", page) and solid(text_of(emptied, set(), HIDDEN)) != rest:
        yield "text after removing"
    if any(mark.attrib != {"title": LABEL} or len(mark) for mark in marked.iter(MARK)):
        yield "marks"
    # How often a parser repeats an unclosed element depends on the text around it.
    collect = list if is_sound else set
    if not collect(elements_of(tree)) == collect(elements_of(marked)) == collect(elements_of(emptied)):
        yield "elements"


def pages_of(kind: str, number: int) -> list[str]:
    if kind == "real":
        return [path.read_text() for path in sorted(MANUAL.glob("*.html"))[::number]]
    if kind == "entities":
        names = [*html5, *(f"#{code};" for code in range(0x20, 0x100)), "#0;", "#xDFFF;", "#x110000;"]
        return ["".join(f"&{name}x &{name[:-1]} " for name in names)]
    rng = random.Random(0)
    if kind == "ruby":
        return ["".join(rng.choices(RUBY_SCRAPS.split(), k=rng.randint(1, 20))) for _ in range(number)]
    scraps = [*SCRAPS, "<p>", "<br>", *(f"<{end}{name}>" for name in ELEMENTS.split() for end in ("", "/"))]
    return ["".join(rng.choices(scraps, k=rng.randint(1, 30))) for _ in range(number)]


def main() -> None:
    connection, kind, number = sys.argv[1:]
    pages = pages_of(kind, int(number))
    marks = 0
    with psycopg.connect(connection) as database:
        for page in pages:
            arguments = {"page": page, "skipped": list(SKIPPED), "label": LABEL}
            (results,) = database.execute(QUERY, arguments).fetchall()
            marks += results[2].count(f"<{MARK} ")
            if found := list(differences(page, results, kind == "real")):
                print(f"{', '.join(found)}: {page[:400]!a}")
    print(f"{len(pages)} pages, {marks} marks")


if __name__ == "__main__":
    main()
