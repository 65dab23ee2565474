
-- HTML, URLs and templates

CREATE FUNCTION ac_html_text(html text, skip_elements text[] DEFAULT NULL)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_html_text IS
    'the text that a reader of a page sees';

CREATE FUNCTION ac_strip_urls(document text)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_strip_urls IS
    'the document with a placeholder for each URL and mail address';

CREATE FUNCTION ac_rewrite(
    document text,
    automaton bytea,
    template text,
    skip_urls boolean DEFAULT false,
    max_each integer DEFAULT NULL,
    widen boolean DEFAULT false,
    mode text DEFAULT 'leftmost_longest')
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_rewrite IS
    'put a template in place of each match';

CREATE FUNCTION ac_rewrite_html(
    html text,
    automaton bytea,
    template text,
    skip_elements text[] DEFAULT NULL,
    skip_urls boolean DEFAULT false,
    max_each integer DEFAULT NULL,
    widen boolean DEFAULT false,
    mode text DEFAULT 'leftmost_longest')
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_rewrite_html IS
    'put a template in place of each match in the text of a page, leaving its markup alone';
