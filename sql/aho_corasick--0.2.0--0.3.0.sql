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
COMMENT ON FUNCTION ac_compile_words(text[], text[], bigint[], text[], boolean[], boolean,
    boolean, boolean, boolean, boolean, boolean, text, text, jsonb, text, boolean, text[], boolean) IS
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
COMMENT ON FUNCTION ac_compile_rules(text[], text[], bigint[], text[],
    boolean, boolean, boolean, boolean, boolean, text, text, jsonb, text, boolean, text[], boolean) IS
    'compile saved searches into an automaton that finds those that hold';

-- Each new function takes the owner and the privileges of the one whose name it took.
DO $$
DECLARE
    script_path text := pg_catalog.current_setting('search_path');
    old pg_catalog.pg_proc;
    new pg_catalog.pg_proc;
    signature text;
    held record;
BEGIN
    -- Others may have put functions and operators in the extension's schema.
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    FOR old IN
        SELECT p.* FROM pg_proc p
        JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
        JOIN pg_extension e ON refobjid = e.oid AND extname = 'aho_corasick'
        -- The extension's owner can add functions to it, but cannot make one in C.
        JOIN pg_language l ON l.oid = prolang AND lanname = 'c'
        WHERE proname IN ('ac_compile_words_0_2', 'ac_compile_rules_0_2') AND proname = prosrc || '_0_2'
    LOOP
        signature := format('%s.%I(%s, boolean, text[], boolean)',
                            old.pronamespace::regnamespace, old.prosrc, oidvectortypes(old.proargtypes));
        EXECUTE format('ALTER FUNCTION %s OWNER TO %s', signature, old.proowner::regrole);
        SELECT * INTO STRICT new FROM pg_proc WHERE oid = signature::regprocedure;
        CONTINUE WHEN new.proacl IS NOT DISTINCT FROM old.proacl;

        FOR held IN SELECT * FROM aclexplode(coalesce(new.proacl, acldefault('f', new.proowner))) LOOP
            EXECUTE format('REVOKE ALL ON FUNCTION %s FROM %s', signature,
                           coalesce(nullif(held.grantee, 0)::regrole::text, 'PUBLIC'));
        END LOOP;
        FOR held IN SELECT * FROM aclexplode(coalesce(old.proacl, acldefault('f', old.proowner))) LOOP
            EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO %s %s', signature,
                           coalesce(nullif(held.grantee, 0)::regrole::text, 'PUBLIC'),
                           CASE WHEN held.is_grantable THEN 'WITH GRANT OPTION' END);
        END LOOP;

        -- A grant in this script is recorded as the extension's own, and pg_dump would leave it out.
        DELETE FROM pg_init_privs WHERE (classoid, objoid) = ('pg_proc'::regclass, new.oid);
        DELETE FROM pg_shdepend
        WHERE (classid, objid, deptype) = ('pg_proc'::regclass, new.oid, 'i')
          AND dbid = (SELECT oid FROM pg_database WHERE datname = current_database());
    END LOOP;
    PERFORM set_config('search_path', script_path, true);
END $$;

-- Rules

CREATE FUNCTION ac_rule(typed text)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ac_rule IS
    'the rule that a search, as people type it, stands for';


-- Keyword files

CREATE FUNCTION ac_read_list(
    file bytea,
    keyword_column text DEFAULT NULL,
    label_column text DEFAULT NULL,
    encoding text DEFAULT NULL,
    comments boolean DEFAULT true)
RETURNS TABLE (line integer, keyword text, label text) AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION ac_read_list IS
    'the keywords and labels in a plain list or a CSV file';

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
