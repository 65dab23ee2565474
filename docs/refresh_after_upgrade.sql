-- Lists what may hold results from before an upgrade, with a statement for each, in the order to
-- run them. It changes nothing. It follows views and functions, but cannot see an automaton's
-- options: what uses only automata with every option off needs no refresh.
WITH RECURSIVE users (classid, objid, objsubid) AS (
    -- The extension's own types and index support hold no results.
    SELECT 'pg_proc'::regclass::oid, oid, 0 FROM pg_proc
    WHERE prosrc ~* '\mac_\w+' AND prosrc !~ '^ac_(list_data|list_cache|probe|gin)_'
    UNION
    -- A rule stands for its view, and a column's expression for the column.
    SELECT CASE WHEN r.oid IS NULL AND a.oid IS NULL THEN d.classid ELSE 'pg_class'::regclass END,
           coalesce(r.ev_class, a.adrelid, d.objid), coalesce(a.adnum, d.objsubid)
    FROM users u
    JOIN pg_depend d ON (d.refclassid, d.refobjid) = (u.classid, u.objid)
                    AND u.objsubid IN (0, d.refobjsubid)
    LEFT JOIN pg_rewrite r ON d.classid = r.tableoid AND d.objid = r.oid
    LEFT JOIN pg_attrdef a ON d.classid = a.tableoid AND d.objid = a.oid
)
SELECT kind, statement FROM (
    SELECT 1, objid, 'constraint',
           CASE WHEN contypid <> 0
                THEN format('ALTER DOMAIN %s VALIDATE CONSTRAINT %I', contypid::regtype, conname)
                ELSE format('SELECT * FROM ONLY %s WHERE NOT (%s)', conrelid::regclass,
                            pg_get_expr(conbin, conrelid)) END
    FROM users JOIN pg_constraint c ON (classid, objid) = (c.tableoid, c.oid)
    WHERE contype = 'c'
    UNION ALL
    -- A generated column is computed again only when a column that it reads is assigned.
    SELECT DISTINCT 2, objid, 'generated column',
           (SELECT format('UPDATE ONLY %s SET %s', objid::regclass,
                          string_agg(format('%1$I = %1$I', attname), ', ' ORDER BY attnum))
            FROM pg_attribute
            WHERE attrelid = objid AND attnum > 0 AND NOT attisdropped
              AND attgenerated = '' AND attidentity <> 'a')
    FROM users JOIN pg_attribute ON (objid, objsubid) = (attrelid, attnum)
    WHERE classid = 'pg_class'::regclass AND attgenerated = 's'
    UNION ALL
    SELECT 3, objid, 'index', format('REINDEX INDEX %s', objid::regclass)
    FROM users JOIN pg_class c ON (classid, objid) = (c.tableoid, c.oid)
    WHERE relkind = 'i' AND relnamespace <> 'pg_toast'::regnamespace
    UNION ALL
    SELECT 4, objid, 'materialized view', format('REFRESH MATERIALIZED VIEW %s', objid::regclass)
    FROM users JOIN pg_class c ON (classid, objid) = (c.tableoid, c.oid)
    WHERE relkind = 'm'
) AS stale (step, objid, kind, statement)
ORDER BY step, objid, statement;
