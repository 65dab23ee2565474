-- Generated statements, each against the same with strpos in PL/pgSQL in place of the extension.
\set ECHO none
\i sql/include/reference.sql
\i sql/include/generator.sql
\set ECHO all

CREATE TABLE outcomes AS
SELECT seed, planning, statement, rows_of(planning, statement) AS found,
       rows_of('', replace(statement, 'ac_', 'slow_')) AS expected, has_workers(planning, statement)
FROM generate_series(1, 400) seed, expand('<statement>', seed::text) statement, expand('<planning>', seed::text) planning;

SELECT seed, planning, statement FROM outcomes WHERE found <> expected;

-- The statements are varied, and most have rows to compare.
SELECT count(DISTINCT statement) > 300, count(*) FILTER (WHERE found <> '{}') > 350,
       count(*) FILTER (WHERE has_workers) > 15
FROM outcomes;
SELECT choice AS never_generated FROM grammar WHERE uses = 0;

SET client_min_messages = warning;
DROP SCHEMA reference CASCADE;
