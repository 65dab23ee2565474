-- Users' views and generated columns depend on all of this. A difference here breaks them.
\pset format unaligned
\pset tuples_only

SELECT version, trusted, relocatable, requires
FROM pg_available_extension_versions WHERE name = 'aho_corasick' AND installed;

SELECT concat_ws(E'\n    ',
           format('%s(%s)', proname, pg_get_function_arguments(p.oid)),
           'returns ' || pg_get_function_result(p.oid),
           concat_ws(', ', lanname,
               CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END,
               CASE proparallel WHEN 's' THEN 'parallel safe' WHEN 'r' THEN 'parallel restricted' END,
               CASE WHEN proisstrict THEN 'strict' END,
               CASE WHEN proleakproof THEN 'leakproof' END,
               CASE WHEN prosecdef THEN 'security definer' END,
               nullif(prosupport, 0)::regproc),
           coalesce(obj_description(p.oid, 'pg_proc'), 'NO COMMENT'))
FROM pg_depend d
JOIN pg_extension e ON d.refclassid = 'pg_extension'::regclass AND d.refobjid = e.oid
JOIN pg_proc p ON d.classid = 'pg_proc'::regclass AND d.objid = p.oid
JOIN pg_language l ON l.oid = prolang
WHERE extname = 'aho_corasick'
ORDER BY p.oid::regprocedure::text COLLATE "C";
