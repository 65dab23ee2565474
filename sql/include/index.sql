\set ECHO none
\pset format unaligned
SET jit = off;

-- Runs a query as it is planned, and again without bitmap scans. `index_rows` is how many rows the
-- indexes gave, and is NULL if none was used. `rows` shows a few, or their number.
CREATE FUNCTION pg_temp.search(query text, OUT rows text, OUT index_rows numeric, OUT same_as_scan boolean)
LANGUAGE plpgsql AS $$
DECLARE
    listing text := format('SELECT coalesce(array_agg(q::text ORDER BY q), ''{}'') FROM (%s) q', query);
    plan jsonb;
    indexed text[];
    scanned text[];
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || listing INTO plan;
    SELECT round(sum((node ->> 'Actual Rows')::numeric * (node ->> 'Actual Loops')::numeric)) INTO index_rows
    FROM jsonb_path_query(plan, 'strict $.** ? (@."Index Cond" like_regex "@~")') node;
    EXECUTE listing INTO indexed;
    SET enable_bitmapscan = off;
    EXECUTE listing INTO scanned;
    RESET enable_bitmapscan;
    rows := CASE WHEN cardinality(indexed) <= 5 THEN array_to_string(indexed, ' ')
                 ELSE cardinality(indexed) || ' rows' END;
    same_as_scan := indexed = scanned;
END $$;
\set ECHO all
