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

-- The keywords in ac_list_cache have this type. Nothing can show or accept one.
CREATE TYPE ac_list_data;
CREATE FUNCTION ac_list_data_in(cstring)
RETURNS ac_list_data AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION ac_list_data_out(ac_list_data)
RETURNS cstring AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE TYPE ac_list_data (INPUT = ac_list_data_in, OUTPUT = ac_list_data_out, STORAGE = external);
COMMENT ON TYPE ac_list_data IS 'internal: keywords that cannot be shown';
COMMENT ON FUNCTION ac_list_data_in(cstring) IS 'internal: refuses any input';
COMMENT ON FUNCTION ac_list_data_out(ac_list_data) IS 'internal: shows a placeholder';

CREATE FUNCTION ac_list_cache_rows(
    OUT source oid,
    OUT writer bigint,
    OUT removed ac_list_data,
    OUT added ac_list_data,
    OUT horizon bigint,
    OUT entries integer,
    OUT signature bytea,
    OUT exceptions ac_list_data,
    OUT automaton ac_list_data)
RETURNS SETOF record AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_list_cache_rows() IS 'internal: lets REFRESH keep the rows of ac_list_cache';

CREATE FUNCTION ac_list_ddl()
RETURNS event_trigger AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_list_ddl() IS 'internal: follows the DDL on a list''s table';

-- ALTER VIEW and its kin can rename a table's column too, and each DROP can cascade to a column.
CREATE EVENT TRIGGER ac_list_ddl ON ddl_command_end
WHEN TAG IN ('ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER VIEW', 'ALTER MATERIALIZED VIEW', 'ALTER TYPE',
             'CREATE TABLE', 'CREATE FOREIGN TABLE', 'CREATE TRIGGER', 'GRANT',
             'DROP COLLATION', 'DROP DOMAIN', 'DROP EXTENSION', 'DROP FUNCTION', 'DROP OWNED',
             'DROP ROUTINE', 'DROP SCHEMA', 'DROP TYPE')
EXECUTE FUNCTION ac_list_ddl();
ALTER EVENT TRIGGER ac_list_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER ac_list_ddl IS 'makes lists follow renamed columns, and warns of DDL that breaks one';

-- The tables are the truth, so the old rows can go, and a worker compiles the lists again. The name
-- and the columns stay, since a dump of 0.3.0 may grant privileges on them. It is a materialized
-- view because no SQL can change its rows, and no publication or dump includes them. It is
-- populated because VACUUM FULL skips one that is not. Truncating it would cancel queries on
-- standbys.
DROP MATERIALIZED VIEW ac_list_cache;
CREATE MATERIALIZED VIEW ac_list_cache USING heap
WITH (vacuum_truncate = off, toast.vacuum_truncate = off)
AS SELECT * FROM ac_list_cache_rows() WITH NO DATA;
CREATE INDEX ac_list_cache_index ON ac_list_cache (source, writer);
REFRESH MATERIALIZED VIEW ac_list_cache;
-- The event trigger sees this, and requests the worker.
ALTER MATERIALIZED VIEW ac_list_cache ALTER signature SET STATISTICS 0;
COMMENT ON MATERIALIZED VIEW ac_list_cache IS 'internal: compiled lists and their pending edits';
-- An owner could read the keywords, so it stays the superuser's. Only from PostgreSQL 17 on can
-- another role be allowed to refresh it.
DO $$ BEGIN
    IF pg_catalog.current_setting('server_version_num')::pg_catalog.int4 OPERATOR(pg_catalog.>=) 170000 THEN
        EXECUTE 'GRANT MAINTAIN ON ac_list_cache TO pg_database_owner';
    END IF;
END $$;
-- GRANT ... ON ALL TABLES fails on a relation where its caller has no privilege at all. This one
-- allows nothing here. The event trigger then takes back any SELECT that default privileges gave.
GRANT REFERENCES ON ac_list_cache TO PUBLIC;

CREATE FUNCTION ac_list_columns(
    source regclass,
    OUT keyword_column name,
    OUT label_column name,
    OUT id_column name,
    OUT exception_column name,
    OUT case_sensitive_column name)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_list_columns(regclass) IS 'internal: the last columns of ac_lists';

CREATE OR REPLACE VIEW ac_lists AS
SELECT source, kind, options, keywords, pending_edits, bytes,
       keyword_column, label_column, id_column, exception_column, case_sensitive_column
FROM ac_list_status() AS status, ac_list_columns(status.source);

COMMENT ON FUNCTION ac_refresh_list(regclass) IS
    'compile a list''s pending edits in now, which only affects speed';
