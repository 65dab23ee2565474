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

-- The default delimiter is an ellipsis, or three full stops where the database's encoding has none.
-- It must be a constant, so that a call which leaves it out is immutable.
DO $do$
DECLARE
    ellipsis pg_catalog.text;
BEGIN
    BEGIN
        ellipsis := pg_catalog.convert_from(pg_catalog.decode('20e280a620', 'hex'), 'UTF8');
    EXCEPTION WHEN untranslatable_character OR undefined_function THEN
        ellipsis := ' ... ';
    END;
    EXECUTE pg_catalog.format($create$
        CREATE FUNCTION ac_headline(
            document text,
            automaton bytea,
            context integer DEFAULT 40,
            max_fragments integer DEFAULT 3,
            start_tag text DEFAULT '<mark>',
            stop_tag text DEFAULT '</mark>',
            delimiter text DEFAULT %L,
            escape_html boolean DEFAULT true)
        RETURNS text AS 'MODULE_PATHNAME'
        LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT ac_search_support$create$,
        VARIADIC ARRAY[ellipsis]);
END
$do$;
COMMENT ON FUNCTION ac_headline(text, bytea, integer, integer, text, text, text, boolean) IS
    'a few parts of the document with their matches marked, for a page of search results';

-- The index

CREATE TYPE ac_probe;

CREATE FUNCTION ac_probe_in(cstring)
RETURNS ac_probe AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_probe_in(cstring) IS 'refuses: only ac_index_probes makes probes';

CREATE FUNCTION ac_probe_out(ac_probe)
RETURNS cstring AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_probe_out(ac_probe) IS 'shows a probe as a formula';

CREATE TYPE ac_probe (INPUT = ac_probe_in, OUTPUT = ac_probe_out, STORAGE = extended);
COMMENT ON TYPE ac_probe IS 'what one scan of an ac_text_ops index asks for';

CREATE FUNCTION ac_index_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_index_support(internal) IS 'planner support for ac_index_probes';

-- Volatile, since the choice of probes follows the size of the index.
CREATE FUNCTION ac_index_probes(
    automaton bytea, index regclass, index_column integer DEFAULT 1, share real DEFAULT 0, cost real DEFAULT 0)
RETURNS ac_probe[] AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE SUPPORT ac_index_support;
COMMENT ON FUNCTION ac_index_probes(bytea, regclass, integer, real, real) IS
    'the scans of an ac_text_ops index that find every row that the automaton may match';

CREATE FUNCTION ac_index_probes(
    summary text, automaton bytea, index regclass, index_column integer, share real, cost real)
RETURNS ac_probe[] AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE SUPPORT ac_index_support;
COMMENT ON FUNCTION ac_index_probes(text, bytea, regclass, integer, real, real) IS
    'the same, with a summary for EXPLAIN to print in place of a constant automaton';

CREATE FUNCTION ac_index_matches(document text, probe ac_probe)
RETURNS boolean AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_index_matches(text, ac_probe) IS 'whether an index scan for the probe gives the document';

CREATE FUNCTION ac_index_selectivity(internal, oid, internal, integer)
RETURNS double precision AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_index_selectivity(internal, oid, internal, integer) IS 'planner support for the operator @~';

CREATE OPERATOR @~ (
    LEFTARG = text, RIGHTARG = ac_probe, FUNCTION = ac_index_matches,
    RESTRICT = ac_index_selectivity, JOIN = contjoinsel);
COMMENT ON OPERATOR @~ (text, ac_probe) IS 'the condition through which ac_contains uses an ac_text_ops index';

CREATE FUNCTION ac_gin_compare(bytea, bytea)
RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_gin_compare(bytea, bytea) IS 'GIN support for ac_text_ops';

CREATE FUNCTION ac_gin_extract_value(text, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_gin_extract_value(text, internal, internal) IS 'GIN support for ac_text_ops';

CREATE FUNCTION ac_gin_extract_query(text, internal, smallint, internal, internal, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_gin_extract_query(text, internal, smallint, internal, internal, internal, internal) IS
    'GIN support for ac_text_ops';

CREATE FUNCTION ac_gin_compare_partial(bytea, bytea, smallint, internal)
RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_gin_compare_partial(bytea, bytea, smallint, internal) IS 'GIN support for ac_text_ops';

CREATE FUNCTION ac_gin_consistent(internal, smallint, text, integer, internal, internal, internal)
RETURNS "char" AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_gin_consistent(internal, smallint, text, integer, internal, internal, internal) IS
    'GIN support for ac_text_ops';

CREATE OPERATOR CLASS ac_text_ops FOR TYPE text USING gin AS
    OPERATOR 1 @~ (text, ac_probe),
    FUNCTION 1 ac_gin_compare(bytea, bytea),
    FUNCTION 2 ac_gin_extract_value(text, internal, internal),
    FUNCTION 3 ac_gin_extract_query(text, internal, smallint, internal, internal, internal, internal),
    FUNCTION 5 ac_gin_compare_partial(bytea, bytea, smallint, internal),
    FUNCTION 6 ac_gin_consistent(internal, smallint, text, integer, internal, internal, internal),
    STORAGE bytea;
COMMENT ON OPERATOR CLASS ac_text_ops USING gin IS 'lets ac_contains search a table without reading every row';

-- Lists
