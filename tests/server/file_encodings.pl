# ac_read_list takes every encoding that convert_from does, and reads the same characters.
use strict;
use warnings;

use AcTest qw(start_server);
use Test::More;

my $node = start_server('file_encodings');

# Each sequence of one or two bytes beyond ASCII, and samples of the longer ones, is put between
# brackets so that it is not trimmed. What convert_from refuses must be refused too.
my $comparison = <<'SQL';
CREATE FUNCTION converted(bytes bytea, encoding name) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN convert_from(bytes, encoding);
EXCEPTION WHEN data_exception THEN
    RETURN NULL;
END $$;

CREATE FUNCTION is_refused(bytes bytea, encoding name) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ac_read_list(bytes, encoding => encoding);
    RETURN false;
EXCEPTION WHEN data_exception THEN
    RETURN true;
END $$;

CREATE FUNCTION differences(encoding name) RETURNS text LANGUAGE sql AS $$
    WITH codes (code) AS (
        SELECT generate_series(128, 255)::bigint
        UNION ALL
        SELECT code FROM generate_series(x'8040'::int, x'FFFF'::int, 3) AS code
        WHERE code % 256 >= 64 AND pg_encoding_max_length(pg_char_to_encoding(encoding)) > 1
        UNION ALL
        SELECT first + step
        FROM unnest(ARRAY[x'8FB0A1', x'E0A781', x'81308130', x'8EA2A1A1']::bigint[]) AS first,
             generate_series(0, 40) AS step
    ), cases AS MATERIALIZED (
        SELECT code, bytes, converted(bytes, encoding) AS expected
        FROM codes, decode('5b' || to_hex(code) || '5d', 'hex') AS bytes
    ), valid AS (
        -- Control characters are the sign of a wrong encoding, and the last is a byte-order mark.
        SELECT *, row_number() OVER (ORDER BY code) AS line FROM cases
        WHERE expected !~ '[\u0080-\u009F\uFEFF]' AND expected LIKE '[%]'
    ), entries AS (
        SELECT (ac_read_list(string_agg(bytes, '\x0a' ORDER BY code), encoding => encoding)).* FROM valid
    )
    SELECT concat_ws(' ',
        (SELECT 'too few' FROM valid HAVING count(*) < 40),
        (SELECT string_agg(to_hex(code), ' ') FROM valid FULL JOIN entries USING (line)
         WHERE keyword IS DISTINCT FROM expected),
        (SELECT string_agg(to_hex(code), ' ') FROM cases
         WHERE expected IS NULL AND code % 5 = 0 AND NOT is_refused(bytes, encoding)))
$$;
SQL
$node->safe_psql('postgres', $comparison);

my $encodings = $node->safe_psql('postgres', <<'SQL');
SELECT pg_encoding_to_char(conforencoding) FROM pg_conversion
WHERE contoencoding = pg_char_to_encoding('UTF8') AND condefault
UNION ALL VALUES ('UTF8'), ('SQL_ASCII'), ('Shift_JIS'), ('windows-1252'), ('ALT')
SQL
is($node->safe_psql('postgres', "SELECT differences('$_')"), q{}, $_) for split /\n/x, $encodings;

is($node->safe_psql('postgres', <<'SQL'), '30000|1', 'a long file is converted in pieces');
SELECT count(*), count(DISTINCT keyword)
FROM ac_read_list(convert_to(repeat(E'詐欺x\r\n', 30000), 'SJIS'), encoding => 'SJIS')
SQL
like(
    ($node->psql('postgres', <<'SQL'))[2], qr/line [ ] 30001 [ ] of/x, 'and an error there names its line');
SELECT ac_read_list(convert_to(repeat(E'詐欺x\r\n', 30000), 'SJIS') || '\x81', encoding => 'SJIS')
SQL

$node->safe_psql('postgres', q{CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'});
is($node->safe_psql('latin', <<'SQL'), "t\nt", 'the names whose meaning depends on the database');
CREATE EXTENSION aho_corasick;
SELECT keyword = 'caf' || chr(233) FROM ac_read_list('\x63616681e9', encoding => 'MULE_INTERNAL');
SELECT keyword = 'caf' || chr(233) FROM ac_read_list('\x636166e9', encoding => 'SQL_ASCII');
SQL

done_testing();
