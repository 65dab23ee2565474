\echo Use "CREATE EXTENSION aho_corasick" to load this file. \quit

-- Planner support

CREATE FUNCTION ac_compile_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_compile_support(internal) IS
    'planner support for ac_compile and ac_compile_binary';

CREATE FUNCTION ac_contains_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_contains_support(internal) IS
    'planner support for ac_contains';

CREATE FUNCTION ac_search_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_search_support(internal) IS
    'planner support for the searching and rewriting functions';

CREATE FUNCTION ac_keywords_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_keywords_support(internal) IS
    'planner support for ac_keywords';

-- Compiling

CREATE FUNCTION ac_compile(
    keywords text[],
    labels text[] DEFAULT NULL,
    ignore_case boolean DEFAULT false,
    whole_words boolean DEFAULT false,
    ignore_accents boolean DEFAULT false,
    normalize_unicode boolean DEFAULT false,
    collapse_whitespace boolean DEFAULT false,
    word_chars text DEFAULT '_')
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile(text[], text[], boolean, boolean, boolean, boolean, boolean, text) IS
    'compile keywords into an automaton that searches text';

CREATE FUNCTION ac_compile_binary(keywords bytea[])
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile_binary(bytea[]) IS
    'compile byte strings into an automaton that searches bytea';

-- Searching text

CREATE FUNCTION ac_matches(
    document text,
    automaton bytea,
    mode text DEFAULT 'overlapping',
    OUT keyword_id integer,
    OUT keyword text,
    OUT label text,
    OUT start_pos integer,
    OUT length integer,
    OUT matched text)
RETURNS SETOF record AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 10 SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_matches(text, bytea, text) IS
    'a row for each match, by position, length and keyword';

CREATE FUNCTION ac_count(
    document text,
    automaton bytea,
    mode text DEFAULT 'overlapping',
    OUT keyword_id integer,
    OUT keyword text,
    OUT label text,
    OUT count bigint)
RETURNS SETOF record AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 10 SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_count(text, bytea, text) IS
    'how often each keyword that occurs does so';

CREATE FUNCTION ac_contains(document text, automaton bytea)
RETURNS boolean AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ac_contains_support;
COMMENT ON FUNCTION ac_contains(text, bytea) IS
    'whether any keyword occurs in the document';

CREATE FUNCTION ac_match_count(document text, automaton bytea, mode text DEFAULT 'overlapping')
RETURNS bigint AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_match_count(text, bytea, text) IS
    'how many matches the document holds';

CREATE FUNCTION ac_keyword_ids(document text, automaton bytea, mode text DEFAULT 'overlapping')
RETURNS integer[] AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_keyword_ids(text, bytea, text) IS
    'the distinct ids of the keywords that occur, ascending';

CREATE FUNCTION ac_first_match(
    document text,
    automaton bytea,
    OUT keyword_id integer,
    OUT keyword text,
    OUT label text,
    OUT start_pos integer,
    OUT length integer,
    OUT matched text)
RETURNS record AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_first_match(text, bytea) IS
    'the leftmost match, the longest there, or NULL';

CREATE FUNCTION ac_tags(document text, automaton bytea, mode text DEFAULT 'overlapping')
RETURNS text[] AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_tags(text, bytea, text) IS
    'the distinct labels of the matches, in order of first appearance';

-- Searching bytea

CREATE FUNCTION ac_matches(
    document bytea,
    automaton bytea,
    mode text DEFAULT 'overlapping',
    OUT keyword_id integer,
    OUT start_pos integer,
    OUT length integer)
RETURNS SETOF record AS 'MODULE_PATHNAME', 'ac_matches_binary'
LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 10 SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_matches(bytea, bytea, text) IS
    'a row for each match, by position, length and keyword';

CREATE FUNCTION ac_count(
    document bytea,
    automaton bytea,
    mode text DEFAULT 'overlapping',
    OUT keyword_id integer,
    OUT count bigint)
RETURNS SETOF record AS 'MODULE_PATHNAME', 'ac_count_binary'
LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 10 SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_count(bytea, bytea, text) IS
    'how often each keyword that occurs does so';

CREATE FUNCTION ac_contains(document bytea, automaton bytea)
RETURNS boolean AS 'MODULE_PATHNAME', 'ac_contains_binary'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ac_contains_support;
COMMENT ON FUNCTION ac_contains(bytea, bytea) IS
    'whether any keyword occurs in the document';

CREATE FUNCTION ac_match_count(document bytea, automaton bytea, mode text DEFAULT 'overlapping')
RETURNS bigint AS 'MODULE_PATHNAME', 'ac_match_count_binary'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_match_count(bytea, bytea, text) IS
    'how many matches the document holds';

CREATE FUNCTION ac_keyword_ids(document bytea, automaton bytea, mode text DEFAULT 'overlapping')
RETURNS integer[] AS 'MODULE_PATHNAME', 'ac_keyword_ids_binary'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_keyword_ids(bytea, bytea, text) IS
    'the distinct ids of the keywords that occur, ascending';

-- Rewriting

CREATE FUNCTION ac_replace(
    document text,
    automaton bytea,
    replacement text DEFAULT NULL,
    mode text DEFAULT 'leftmost_longest')
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_replace(text, bytea, text, text) IS
    'replace each match by the replacement, or by its label';

CREATE FUNCTION ac_mask(document text, automaton bytea, mask text DEFAULT '*')
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_mask(text, bytea, text) IS
    'replace each character that a match covers by the mask';

CREATE FUNCTION ac_highlight(
    document text,
    automaton bytea,
    start_tag text DEFAULT '<mark>',
    stop_tag text DEFAULT '</mark>',
    escape_html boolean DEFAULT true)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_highlight(text, bytea, text, text, boolean) IS
    'wrap matches in tags, escaping the document as HTML';

-- Inspecting

CREATE FUNCTION ac_keywords(
    automaton bytea,
    OUT keyword_id integer,
    OUT keyword text,
    OUT label text)
RETURNS SETOF record AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ac_keywords_support;
COMMENT ON FUNCTION ac_keywords(bytea) IS
    'the keywords and labels of an automaton';

CREATE FUNCTION ac_info(automaton bytea)
RETURNS jsonb AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_info(bytea) IS
    'the format, options and size of an automaton';

CREATE FUNCTION ac_cache_stats(
    OUT entries bigint,
    OUT bytes bigint,
    OUT hits bigint,
    OUT loads bigint,
    OUT evictions bigint)
RETURNS record AS 'MODULE_PATHNAME'
LANGUAGE C VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION ac_cache_stats() IS
    'the state of this backend''s cache of automata';
