-- Reads keyword files that psql's \lo_import has uploaded to a UTF8 database.

-- UTF-16 if a byte-order mark says so, and otherwise UTF-8.
CREATE FUNCTION decoded(bytes bytea) RETURNS text LANGUAGE sql
RETURN CASE substr(bytes, 1, 2)
    WHEN '\xfffe' THEN unistr(regexp_replace(encode(bytes, 'hex'), '(..)(..)', '\\\2\1', 'g'))
    WHEN '\xfeff' THEN unistr(regexp_replace(encode(bytes, 'hex'), '....', '\\\&', 'g'))
    ELSE convert_from(bytes, 'UTF8') END;

-- Without a byte-order mark, with composed accents, and with every line end a line feed.
CREATE FUNCTION file_text(file oid) RETURNS text LANGUAGE sql
RETURN regexp_replace(normalize(ltrim(decoded(lo_get(file)), U&'\FEFF')), '\r\n?', E'\n', 'g');

-- Without spaces, tabs and no-break spaces at its ends, or NULL if that is all there is.
CREATE FUNCTION trimmed(value text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN nullif(btrim(value, U&' \0009\00A0'), '');

-- A plain list: each line that is not blank.
CREATE FUNCTION file_lines(file oid) RETURNS SETOF text LANGUAGE sql
BEGIN ATOMIC
    SELECT trimmed(line) FROM string_to_table(file_text(file), E'\n') AS line
    WHERE trimmed(line) IS NOT NULL;
END;

CREATE FUNCTION column_name(name text, value text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF name IS NULL THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('%L is in a column that the first line does not name', value),
            HINT = 'Remove any lines above the header, and put quotes around a value that holds the delimiter.';
    END IF;
    RETURN lower(name);
END $$;

-- CSV: an object for each row that is not blank, keyed by the header's names in lower case. The
-- header also shows whether the delimiter is a comma, a semicolon or a tab.
CREATE FUNCTION file_records(file oid) RETURNS SETOF jsonb LANGUAGE sql
BEGIN ATOMIC
    WITH fields AS (
        SELECT n, trimmed(coalesce(replace(m[1], '""', '"'), m[2])) AS value,
               count(*) FILTER (WHERE m[3] = E'\n') OVER (ORDER BY n) - (m[3] = E'\n')::int AS line
        FROM file_text(file) AS contents,
             coalesce(substring(contents FROM '^\s*[^,;\t\n]*([,;\t])'), ',') AS delimiter,
             format('(?: *"((?:[^"]|"")*)" *|([^%1$s\n]*))([%1$s\n])', delimiter) AS field,
             regexp_matches(contents || E'\n', field, 'g') WITH ORDINALITY AS matches (m, n)
    ), lines AS (
        SELECT line, array_agg(value ORDER BY n) AS cells FROM fields
        GROUP BY line HAVING count(value) > 0
    )
    SELECT (SELECT jsonb_object_agg(column_name(name, value), value)
            FROM unnest(header.cells, lines.cells) AS cell (name, value) WHERE value IS NOT NULL)
    FROM (SELECT * FROM lines ORDER BY line LIMIT 1) AS header
    JOIN lines ON lines.line > header.line
    ORDER BY lines.line;
END;
