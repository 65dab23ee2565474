"""ac_html_text and its kin on PostgreSQL's manual, beside the regexp_replace that people use."""

from collections.abc import Iterator
from pathlib import Path

from database import Database
from markdown import print_table

MANUAL = Path("/usr/share/doc/postgresql-doc-15/html")
TAGS = "regexp_replace(body, '<[^>]*>', '', 'g')"
URLS = r"regexp_replace(body, '(https?://|www\.)\S+', '', 'g')"
LINK = """'<a href="{label}">{matched}</a>', skip_elements => '{a,code,pre}', max_each => 1"""


def report(db: Database, rounds: int) -> None:
    pages = [path.read_text() for path in sorted(MANUAL.glob("*.html"))][: db.row_limit]
    glossary = f"ac_compile_words({db.array(db.keywords('sentiment'))})"

    def uncompressed(rows: list[str]) -> str:
        """So that the times are those of the functions."""
        table = db.table("SELECT ''::text AS body WHERE false")
        db.execute(f"""
            ALTER TABLE {table} ALTER body SET STORAGE EXTERNAL;
            INSERT INTO {table} SELECT unnest({db.array(rows)})""")
        return table

    def speed(table: str, expression: str) -> float:
        run = db.query(f"SELECT sum(octet_length({expression})) FROM {table}", table)
        size: int = db.value(f"SELECT sum(octet_length(body)) FROM {table}")
        run()
        return size / min(run().seconds for _ in range(rounds)) / 1e6

    def rows() -> Iterator[list[str]]:
        html, mail = uncompressed(pages), uncompressed(db.rows("blocklist-mail"))
        for what, table, ours, theirs in [
            ("`ac_html_text`, pages", html, "ac_html_text(body)", TAGS),
            ("`ac_strip_urls`, mail", mail, "ac_strip_urls(body)", URLS),
        ]:
            subject, baseline = speed(table, ours), speed(table, theirs)
            yield [what, f"{subject:,.0f}", f"{baseline:,.0f}", f"{subject / baseline:.1f}"]
        linking = speed(html, f"ac_rewrite_html(body, {glossary}, {LINK})")
        yield ["`ac_rewrite_html`, linking words in pages", f"{linking:,.0f}", "", ""]

    print_table("HTML and URLs, MB/s", ["Function", "Speed", "`regexp_replace`", "×"], rows())
