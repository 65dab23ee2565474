\echo Use "ALTER EXTENSION aho_corasick UPDATE" to load this file. \quit

-- Planner support

CREATE FUNCTION ac_count_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_count_support(internal) IS
    'planner support for ac_count';

ALTER FUNCTION ac_count(text, bytea, text) SUPPORT ac_count_support;
ALTER FUNCTION ac_count(bytea, bytea, text) SUPPORT ac_count_support;

-- Compiling

CREATE FUNCTION ac_compile_words(
    keywords text[],
    labels text[] DEFAULT NULL,
    ids bigint[] DEFAULT NULL,
    exceptions text[] DEFAULT NULL,
    case_sensitive boolean[] DEFAULT NULL,
    wildcards boolean DEFAULT false,
    ignore_case boolean DEFAULT true,
    whole_words boolean DEFAULT true,
    ignore_accents boolean DEFAULT false,
    normalize_unicode boolean DEFAULT true,
    collapse_whitespace boolean DEFAULT true,
    word_chars text DEFAULT '_',
    word_joiners text DEFAULT '',
    char_map jsonb DEFAULT NULL,
    locale text DEFAULT NULL)
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile_words IS
    'compile words and phrases into an automaton that finds them as people write them';

CREATE FUNCTION ac_compile_rules(
    rules text[],
    labels text[] DEFAULT NULL,
    ids bigint[] DEFAULT NULL,
    exceptions text[] DEFAULT NULL,
    ignore_case boolean DEFAULT true,
    whole_words boolean DEFAULT true,
    ignore_accents boolean DEFAULT false,
    normalize_unicode boolean DEFAULT true,
    collapse_whitespace boolean DEFAULT true,
    word_chars text DEFAULT '_',
    word_joiners text DEFAULT '',
    char_map jsonb DEFAULT NULL,
    locale text DEFAULT NULL)
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile_rules IS
    'compile saved searches into an automaton that finds those that hold';

CREATE FUNCTION ac_rule_error(rule text)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_rule_error IS
    'what is wrong with a rule, or NULL';

CREATE FUNCTION ac_char_map(VARIADIC names text[])
RETURNS jsonb AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION ac_char_map IS
    'ready maps for the char_map argument, merged';

-- Showing and rewriting

CREATE FUNCTION ac_snippets(
    document text,
    automaton bytea,
    context integer DEFAULT 40,
    mode text DEFAULT 'leftmost_longest',
    OUT keyword_id integer,
    OUT keyword text,
    OUT label text,
    OUT start_pos integer,
    OUT length integer,
    OUT before text,
    OUT matched text,
    OUT after text)
RETURNS SETOF record AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 10 SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_snippets IS
    'a row for each match, with the text around it';

CREATE FUNCTION ac_mask(
    document text,
    automaton bytea,
    keep_first integer,
    keep_last integer DEFAULT 0,
    mask text DEFAULT '*')
RETURNS text AS 'MODULE_PATHNAME', 'ac_mask_partly'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_mask(text, bytea, integer, integer, text) IS
    'mask matches but for their first and last characters';

CREATE FUNCTION ac_replace(
    document text,
    automaton bytea,
    keep_case boolean,
    replacement text DEFAULT NULL,
    mode text DEFAULT 'leftmost_longest')
RETURNS text AS 'MODULE_PATHNAME', 'ac_replace_keeping_case'
LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support;
COMMENT ON FUNCTION ac_replace(text, bytea, boolean, text, text) IS
    'replace each match, in its own capitals if keep_case is true';

-- Inspecting

CREATE FUNCTION ac_shared_automata(
    OUT keywords bigint,
    OUT bytes bigint,
    OUT rebuilt boolean,
    OUT backends bigint,
    OUT hits bigint)
RETURNS SETOF record AS 'MODULE_PATHNAME'
LANGUAGE C VOLATILE PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION ac_shared_automata IS
    'a row for each automaton that the server''s backends share';
-- It describes the lists of every role and database.
REVOKE ALL ON FUNCTION ac_shared_automata FROM PUBLIC;
GRANT EXECUTE ON FUNCTION ac_shared_automata TO pg_read_all_stats;
