-- Lists as they come from Windows: a byte-order mark, CRLF, blank lines and repeats.
\set document '''spam: hello, world, send a credit card'''

CREATE TEMP TABLE phrases (phrase text, topic text);
\copy phrases FROM 'tests/data/spreadsheet.csv' (FORMAT csv)

-- COPY removes the carriage returns and leaves the mark.
SELECT ac_keyword_ids(:document, ac_compile(array_agg(phrase))) FROM phrases;
SELECT ac_keyword_ids(:document, automaton), ac_tags(:document, automaton)
FROM (SELECT ac_compile(array_agg(phrase), array_agg(topic), normalize_unicode => true)
      FROM phrases) a (automaton);
DROP TABLE phrases;

SELECT U&'\FEFF' || E'spam\r\n\r\ncredit card\r\nspam\r\n' AS file \gset

SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n')));
SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n'), normalize_unicode => true));
SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n'), collapse_whitespace => true));

-- With both options, or cleaned first, it gives what a clean list does, and no warning.
SELECT ac_keyword_ids(:document, ac_compile('{spam,"",credit card,spam}')) AS clean,
       ac_keyword_ids(:document, ac_compile(string_to_array(:'file', E'\n'),
                      normalize_unicode => true, collapse_whitespace => true)) AS by_options,
       ac_keyword_ids(:document, ac_compile(string_to_array(ltrim(:'file', U&'\FEFF'), E'\r\n'))) AS cleaned;

-- The manual's recipes, as a user with no special rights. \copy would not do: it reads backslashes,
-- stops at \. and refuses mixed line ends, or a blank line in CSV.
CREATE ROLE regress_list_keeper;
CREATE SCHEMA lists AUTHORIZATION regress_list_keeper;
SET ROLE regress_list_keeper;
SET search_path = lists, public;

\set ECHO none
\i docs/keyword_files.sql
\set ECHO all

CREATE TABLE keywords (file text, id int GENERATED ALWAYS AS IDENTITY, keyword text NOT NULL, label text);
PREPARE load_lines (text, oid) AS INSERT INTO keywords (file, keyword) SELECT $1, file_lines($2);
PREPARE load_records (text, oid) AS
INSERT INTO keywords (file, keyword, label) SELECT $1, r->>'keyword', r->>'label' FROM file_records($2) AS r;

\lo_import tests/data/clean.txt
\set file :LASTOID
EXECUTE load_lines('clean.txt', :file);
\lo_unlink :file
\lo_import tests/data/windows.txt
\set file :LASTOID
EXECUTE load_lines('windows.txt', :file);
\lo_unlink :file
\lo_import tests/data/returns.txt
\set file :LASTOID
EXECUTE load_lines('returns.txt', :file);
\lo_unlink :file
\lo_import tests/data/clean.csv
\set file :LASTOID
EXECUTE load_records('clean.csv', :file);
\lo_unlink :file
\lo_import tests/data/windows.csv
\set file :LASTOID
EXECUTE load_records('windows.csv', :file);
\lo_unlink :file
\lo_import tests/data/returns.csv
\set file :LASTOID
EXECUTE load_records('returns.csv', :file);
\lo_unlink :file

\pset format unaligned
SELECT keyword, label FROM keywords WHERE file = 'clean.csv' ORDER BY id;

-- Files of a kind give the same automaton, byte for byte.
SELECT 'Spam at the CAFÉ: a credit  card, C:\temp\new \. 5" disk, "free", really \N two lines last' AS document \gset
SELECT array_agg(file ORDER BY file) AS files, ac_tags(:'document', automaton)
FROM (SELECT file, ac_compile_words(array_agg(keyword ORDER BY id), array_agg(label ORDER BY id)) AS automaton
      FROM keywords GROUP BY file) AS compiled
GROUP BY automaton ORDER BY files;

-- A line of only \. is a record like any other.
SELECT file_records(lo_from_bytea(0, convert_to(E'keyword\n\\.\nnext\n', 'UTF8')));

-- UTF-16, in either byte order.
SELECT file_lines(lo_from_bytea(0, bytes)) FROM unnest(ARRAY['\xfffee9000a003cd875df', '\xfeff00e9000ad83cdf75']::bytea[]) bytes;

-- A file in another encoding, without its header or with a cell too many is refused and not misread.
\set VERBOSITY sqlstate
EXECUTE load_lines('latin1', lo_from_bytea(0, convert_to(E'café\n', 'LATIN1')));
EXECUTE load_records('no header', lo_from_bytea(0, convert_to(E'spam,junk\nham,food\n', 'UTF8')));
EXECUTE load_records('stray comma', lo_from_bytea(0, convert_to(E'keyword\nhello, world\n', 'UTF8')));

\set VERBOSITY terse
EXECUTE load_records('title', lo_from_bytea(0, convert_to(E'Blocked words\nkeyword,label\nspam,junk\n', 'UTF8')));
RESET ROLE;
SET client_min_messages = warning;
DROP OWNED BY regress_list_keeper CASCADE;
DROP ROLE regress_list_keeper;
