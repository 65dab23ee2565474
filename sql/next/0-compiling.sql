\echo Use "ALTER EXTENSION aho_corasick UPDATE" to load this file. \quit

-- Compiling

-- An overload would make released calls ambiguous, and views and indexes depend on the old functions.
ALTER FUNCTION ac_compile_words(text[], text[], bigint[], text[], boolean[], boolean,
    boolean, boolean, boolean, boolean, boolean, text, text, jsonb, text)
    RENAME TO ac_compile_words_0_2;
ALTER FUNCTION ac_compile_rules(text[], text[], bigint[], text[],
    boolean, boolean, boolean, boolean, boolean, text, text, jsonb, text)
    RENAME TO ac_compile_rules_0_2;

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
    locale text DEFAULT NULL,
    plurals boolean DEFAULT false,
    suffixes text[] DEFAULT NULL,
    disguises boolean DEFAULT false)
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
    locale text DEFAULT NULL,
    plurals boolean DEFAULT false,
    suffixes text[] DEFAULT NULL,
    disguises boolean DEFAULT false)
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile_rules IS
    'compile saved searches into an automaton that finds those that hold';

