\echo Use "ALTER EXTENSION aho_corasick UPDATE" to load this file. \quit

-- Compiling

CREATE FUNCTION ac_compile_with(
    keywords text[],
    options jsonb,
    labels text[] DEFAULT NULL,
    ids bigint[] DEFAULT NULL,
    exceptions text[] DEFAULT NULL,
    case_sensitive boolean[] DEFAULT NULL,
    kind text DEFAULT 'words')
RETURNS bytea AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000 SUPPORT ac_compile_support;
COMMENT ON FUNCTION ac_compile_with(text[], jsonb, text[], bigint[], text[], boolean[], text) IS
    'compile words, exact strings or rules into an automaton, with the options in one object';

-- Headlines

-- The index

-- Lists
