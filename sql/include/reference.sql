-- Tables of documents and lists, and compare(), which checks a statement against the same statement
-- with strpos in place of the extension. The including file drops the schema.
CREATE SCHEMA reference;
SET search_path = reference, public;

CREATE TABLE docs AS
SELECT id, nullif(id % 5, 4) AS list_id, CASE WHEN id % 13 > 0 THEN left(md5(id::text), 12) END AS body
FROM generate_series(1, 40) id;
ALTER TABLE docs ADD PRIMARY KEY (id);
CREATE TABLE lists (id int PRIMARY KEY, words text[]);
INSERT INTO lists VALUES (0, '{a,bb}'), (1, '{0,c4}'), (2, '{}'), (3, NULL), (7, '{f}');
CREATE TABLE words AS SELECT id AS list_id, unnest(words) AS word FROM lists WHERE id < 2;
ANALYZE docs, lists, words;

-- In PL/pgSQL, so that the planner cannot see into them.
CREATE FUNCTION slow_compile(keywords text[]) RETURNS text[] IMMUTABLE PARALLEL SAFE
LANGUAGE plpgsql AS $$ BEGIN RETURN coalesce(keywords, '{}'); END $$;

CREATE FUNCTION slow_matches(document text, keywords text[]) RETURNS TABLE (keyword text, start_pos int)
IMMUTABLE PARALLEL SAFE ROWS 10 LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY SELECT k, n FROM unnest(keywords) k, generate_series(1, length(document)) n
                 WHERE strpos(substr(document, n), k) = 1;
END $$;

CREATE FUNCTION slow_contains(document text, keywords text[]) RETURNS boolean
IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
    keyword text;
BEGIN
    FOREACH keyword IN ARRAY keywords LOOP
        IF strpos(document, keyword) > 0 THEN RETURN true; END IF;
    END LOOP;
    RETURN false;
END $$;

-- The rows that a statement returns, sorted, under one generic plan with two lists as $1.
-- Whatever `setup` and the statement change is undone. With EXPLAIN for `prefix`, the plan's lines.
CREATE FUNCTION rows_of(setup text, statement text, prefix text DEFAULT '') RETURNS text[]
SET plan_cache_mode = force_generic_plan LANGUAGE plpgsql AS $$
DECLARE
    list text;
    one record;
    result text[] := '{}';
BEGIN
    BEGIN
        EXECUTE setup;
        EXECUTE 'PREPARE compared (text[]) AS ' || statement;
        FOREACH list IN ARRAY ARRAY['{e,77}', '{1,d}'] LOOP
            FOR one IN EXECUTE format('%s EXECUTE compared (%L)', prefix, list) LOOP
                result := result || (list || one::text);
            END LOOP;
        END LOOP;
        RAISE SQLSTATE 'UNDO0';
    EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
        DEALLOCATE compared;
    WHEN OTHERS THEN
        DEALLOCATE ALL;
        RAISE;
    END;
    RETURN ARRAY(SELECT unnest(result) ORDER BY 1);
END $$;

-- LIST in the statement stands for each kind of list that is the same for every row, in turn.
CREATE FUNCTION compare(statement text, setup text DEFAULT '') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    list text;
    planning text;
    query text;
    expected text[];
BEGIN
    FOREACH list IN ARRAY ARRAY['$1', 'ARRAY(SELECT word FROM words)',
                                '(SELECT array_agg(word) FROM words WHERE list_id = 1) || $1'] LOOP
        query := replace(statement, 'LIST', list);
        expected := rows_of(replace(setup, 'ac_', 'slow_'), replace(query, 'ac_', 'slow_'));
        IF expected = '{}' THEN RETURN 'no rows to compare: ' || query; END IF;
        FOREACH planning IN ARRAY ARRAY[
            '', 'SET LOCAL enable_nestloop = off;',
            'SET LOCAL enable_hashjoin = off; SET LOCAL enable_hashagg = off; SET LOCAL enable_material = off;']
        LOOP
            IF rows_of(planning || setup, query) <> expected THEN
                RETURN 'DIFFERENT: ' || planning || query;
            END IF;
        END LOOP;
        EXIT WHEN query = statement;
    END LOOP;
    RETURN 'same';
END $$;

-- Disabled join methods inflate costs, which would start the compiler.
SET jit = off;
\pset format unaligned
\pset tuples_only
