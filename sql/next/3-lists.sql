-- Lists

-- Compiled lists and their pending edits, which only the extension's C code reads and writes. It is
-- a materialized view that is never populated, because no role can query or change one, whatever it
-- is granted, and no publication or dump includes its rows. Its query fails, so that REFRESH cannot
-- populate it.
CREATE MATERIALIZED VIEW ac_list_cache USING heap AS
SELECT NULL::pg_catalog.oid AS source, NULL::pg_catalog.int8 AS writer,
       NULL::pg_catalog.bytea AS removed, NULL::pg_catalog.bytea AS added,
       NULL::pg_catalog.int8 AS horizon, NULL::pg_catalog.int4 AS entries,
       NULL::pg_catalog.bytea AS signature, NULL::pg_catalog.text[] AS exceptions,
       NULL::pg_catalog.bytea AS automaton
WHERE 'refresh ac_list_cache only WITH NO DATA'::pg_catalog.text::pg_catalog.bool WITH NO DATA;
-- pg_stats would show samples of keywords.
ALTER MATERIALIZED VIEW ac_list_cache
    ALTER removed SET STATISTICS 0, ALTER added SET STATISTICS 0,
    ALTER exceptions SET STATISTICS 0, ALTER automaton SET STATISTICS 0,
    ALTER automaton SET STORAGE EXTERNAL;
CREATE INDEX ac_list_cache_index ON ac_list_cache (source, writer);
COMMENT ON MATERIALIZED VIEW ac_list_cache IS 'internal: compiled lists and their pending edits';

CREATE FUNCTION ac_list_trigger()
RETURNS trigger AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_list_trigger() IS 'internal: checks and logs the edits of a list';

CREATE FUNCTION ac_create_list(
    source regclass,
    keyword_column name,
    label_column name DEFAULT NULL,
    id_column name DEFAULT NULL,
    exception_column name DEFAULT NULL,
    case_sensitive_column name DEFAULT NULL,
    kind text DEFAULT 'words',
    options jsonb DEFAULT '{}')
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_create_list(regclass, name, name, name, name, name, text, jsonb) IS
    'make a table of keywords or rules a list, to search with ac_list';

CREATE FUNCTION ac_list_support(request internal)
RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ac_list_support(internal) IS 'planner support for ac_list';

CREATE FUNCTION ac_list(source regclass)
RETURNS bytea AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE SUPPORT ac_list_support;
COMMENT ON FUNCTION ac_list(regclass) IS 'the automaton for the rows of a list that this statement sees';

CREATE FUNCTION ac_refresh_list(source regclass)
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_refresh_list(regclass) IS 'fold a list''s pending edits in, which only affects speed';

CREATE FUNCTION ac_drop_list(source regclass)
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION ac_drop_list(regclass) IS 'make a list an ordinary table again';

CREATE FUNCTION ac_list_status(
    OUT source regclass,
    OUT kind text,
    OUT options jsonb,
    OUT keywords bigint,
    OUT pending_edits bigint,
    OUT bytes bigint)
RETURNS SETOF record AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION ac_list_status() IS 'internal: the rows of ac_lists';

CREATE VIEW ac_lists AS
SELECT source, kind, options, keywords, pending_edits, bytes FROM ac_list_status();
COMMENT ON VIEW ac_lists IS 'the lists of this database';
GRANT SELECT ON ac_lists TO PUBLIC;

