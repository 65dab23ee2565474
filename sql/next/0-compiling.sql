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
