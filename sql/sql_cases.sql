-- Worked cases that are SQL expressions: corrections, words, rules, names, evidence and files.
\pset format unaligned
\set cases `cat tests/sql_cases.json`

CREATE FUNCTION pg_temp.result(expression text, automaton text, document text, OUT answer jsonb)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT to_jsonb(%s) FROM (SELECT %s AS a, $1 AS d) given', expression, automaton)
    INTO STRICT answer USING document;
EXCEPTION WHEN OTHERS THEN
    answer := jsonb_build_object('error', SQLSTATE);
END $$;

CREATE TEMP TABLE results AS
SELECT kind, a, d, coalesce(want, jsonb_build_object('error', error)) AS want,
       pg_temp.result("select", a, d) AS found
FROM jsonb_to_recordset(:'cases'::jsonb -> 'cases')
    AS c (kind text, a text, d text, "select" text, want jsonb, error text);

SELECT kind, count(*) AS cases, count(*) FILTER (WHERE found = want) AS passed FROM results GROUP BY kind ORDER BY kind;
SELECT a, d, want, found FROM results WHERE found IS DISTINCT FROM want;

DROP TABLE results;
