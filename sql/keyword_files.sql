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

-- ac_read_list, as a user with no special rights.
CREATE ROLE regress_list_keeper;
SET ROLE regress_list_keeper;
CREATE TEMP TABLE files (name text, bytes bytea);
\lo_import tests/data/clean.txt
INSERT INTO files VALUES ('clean.txt', lo_get(:LASTOID));
\lo_import tests/data/windows.txt
INSERT INTO files VALUES ('windows.txt', lo_get(:LASTOID));
\lo_import tests/data/returns.txt
INSERT INTO files VALUES ('returns.txt', lo_get(:LASTOID));
\lo_import tests/data/clean.csv
INSERT INTO files VALUES ('clean.csv', lo_get(:LASTOID));
\lo_import tests/data/windows.csv
INSERT INTO files VALUES ('windows.csv', lo_get(:LASTOID));
\lo_import tests/data/returns.csv
INSERT INTO files VALUES ('returns.csv', lo_get(:LASTOID));

\pset format unaligned
\pset null (null)
SELECT entry.* FROM files, ac_read_list(bytes, 'keyword', 'label') AS entry WHERE name = 'windows.csv';

-- Files of a kind give the same automaton, byte for byte.
SELECT 'Spam at the CAFÉ: a credit  card, C:\temp\new \. 5" disk, "free", really \N two lines last' AS document \gset
SELECT array_agg(name ORDER BY name) AS files, ac_tags(:'document', automaton)
FROM (SELECT name, ac_compile_words(array_agg(keyword ORDER BY line), array_agg(label ORDER BY line)) AS automaton
      FROM files, ac_read_list(bytes, CASE WHEN name LIKE '%csv' THEN 'keyword' END,
                               CASE WHEN name LIKE '%csv' THEN 'label' END)
      GROUP BY name) AS compiled
GROUP BY automaton ORDER BY files;

CREATE FUNCTION pg_temp.file(contents text, encoding name DEFAULT 'UTF8') RETURNS bytea
RETURN convert_to(contents, encoding);

-- Comments, and labels after a tab.
SELECT * FROM ac_read_list(pg_temp.file(E'# words\n###\n  ## more\n#hashtag\nbad\t-3\nworse \t\t -4\t0.5\nC#\n'));
SELECT * FROM ac_read_list(pg_temp.file(E'# words\n#\n'), comments => false);

-- Titles, a sep= line and unnamed columns.
SELECT * FROM ac_read_list(pg_temp.file(E'sep=;\n"Words, 2026;;\nWort;;\n\n;WORT;;Größe\n1;"a;b";x;s\n# note\n2;c,d\n3;;;t\n'),
                           'wort', U&'gro\0308sse');
SELECT * FROM ac_read_list(pg_temp.file(E'```\nKeyword\n\nkeyword|note\na|b\n```'), 'keyword');
SELECT * FROM ac_read_list(pg_temp.file(E'word\nfirst\nword, games\nlast\n'), 'word');
SELECT * FROM ac_read_list(pg_temp.file(E'rule\nhello, world\n"a, b"\n"credit card"* OR x\nrule\n'), 'rule');
SELECT * FROM ac_read_list(pg_temp.file(E'#\tkeyword\n#\ta\n2\tb'), 'keyword', '#');

-- UTF-16 in either byte order, with a mark and without. A mark overrules the argument.
SELECT keyword FROM unnest('{\\xfffee9000a003cd875df,\\xfeff00e9000ad83cdf75,\\xe9000a003cd875df,\\x00e9000ad83cdf75}'::bytea[]) AS bytes,
                    ac_read_list(bytes);
SELECT keyword FROM ac_read_list('\xefbbbfc3a9', encoding => 'WIN1252');

-- Other encodings, by PostgreSQL's names and by others.
SELECT name, keyword
FROM (VALUES ('don’t €', 'WIN1252', 'WIN1252'), ('café', 'LATIN1', 'iso-8859-1'), ('спам', 'WIN1251', 'windows-1251'),
             ('спам', 'KOI8R', 'KOI8R'), ('спам', 'WIN866', 'WIN866'), ('詐欺', 'SJIS', 'SJIS'), ('骗子', 'GBK', 'GBK'),
             ('騙子', 'BIG5', 'BIG5'), ('사기', 'UHC', 'UHC'), ('โกง', 'WIN874', 'WIN874')) AS cases (word, encoding, name),
     ac_read_list(pg_temp.file(word, encoding::name), encoding => name);

SELECT * FROM ac_read_list(NULL);
SELECT * FROM ac_read_list('');
SELECT * FROM ac_read_list(pg_temp.file(E'keyword,label\n,\n'), 'keyword');

-- With no header, columns are chosen by position. A row that happens to hold the number is no header.
SELECT * FROM ac_read_list(pg_temp.file(E'7,"ORION AIR",x\n8,"DELTA, SEA",y\n'), '2', '1');
SELECT * FROM ac_read_list(pg_temp.file(E'1,spam\n2,scam\n3,junk\n'), '2');
SELECT * FROM ac_read_list(pg_temp.file(E'# scores\nspam;2;Smith, J\nscam;1;Lee, K\n\njunk;3;Roe, A\n'), '1', '3');
SELECT * FROM ac_read_list(pg_temp.file(E'spam,a\nscam\njunk,b,c\n'), '1', '2');
SELECT * FROM ac_read_list(pg_temp.file(E'a,spam\nb,2\nc,junk\n'), '2');
SELECT * FROM ac_read_list(pg_temp.file(E'sep=,\nspam,"a;b"\nscam,"c;d"\n'), '1', '2');
SELECT * FROM ac_read_list(pg_temp.file(E'"hello, world"\n1\nspam\n'), '1');
SELECT * FROM ac_read_list(pg_temp.file(E'```csv\nspam,a\nscam,b\n```'), '1');
-- A header's names may be numbers too.
SELECT * FROM ac_read_list(pg_temp.file(E'Words\n0,1,2\na,spam,junk\n'), '1', '2');
SELECT * FROM ac_read_list(pg_temp.file(E'id,2024\n1,555\n'), '2024');
SELECT * FROM ac_read_list(pg_temp.file(E'1,spam\n'), '3');
SELECT * FROM ac_read_list(pg_temp.file(E'a,spam\n'), '2', 'label');

-- Characters stay as they are, unless an accent can be joined to its letter. So does a stray control character.
SELECT encode(convert_to(keyword, 'UTF8'), 'hex')
FROM ac_read_list(pg_temp.file(U&'\09DF\000A\2126\000A\F900\000Ae\0301\0958\000Ait\0092s\000A\0628\0651\064E'));

-- The byte that ends a DOS file is dropped.
SELECT name, array_agg(keyword)
FROM unnest('{UTF8,SJIS,WIN866,cp437,ibm-850}'::text[]) AS name, ac_read_list('\x610d0a621a', encoding => name)
GROUP BY name ORDER BY name COLLATE "C";

-- A file of another format gets one warning.
SELECT (SELECT count(*) FROM ac_read_list(pg_temp.file(contents))) AS keywords
FROM unnest(ARRAY[E'keyword,label\nspam,junk\n"a, b",c', E'spam;1\nscam;2', 'spam, scam, junk', '["spam", "scam"]',
                  E'{\n  "words": [\n    "spam"\n  ]\n}\n', E'{"keyword": "spam"}\n{"keyword": "scam"}\n',
                  E'# hosts\n127.0.0.1\tlocalhost\n0.0.0.0 x.example\n', E'! Title\n! Expires\n||x.example^\n',
                  E'[Adblock Plus 2.0]\n/banner/*']) AS contents;
-- These are plain lists.
SELECT (SELECT count(*) FROM ac_read_list(pg_temp.file(contents))) AS keywords
FROM unnest(ARRAY[E'Smith, John\nLee, Kim', E'spam\ta,b\nscam\tc,d', E'[spam]\n[ad]', E'1,000\nspam\nscam',
                  E'10.0.0.1\tprinter\n0.0.0.0', E'!ban\n!kick', 'a,b', E'"credit card"\n"wire"']) AS contents;

-- Refused, and not misread.
SELECT * FROM ac_read_list(pg_temp.file(E'tea\r\ncafé\n', 'LATIN1'));
\echo :SQLSTATE
SELECT * FROM ac_read_list(pg_temp.file(E'tea\ndon’t\n', 'WIN1252'), encoding => 'LATIN1');
\echo :SQLSTATE
SELECT * FROM ac_read_list('\x61620a6300640a656667');
\echo :SQLSTATE
SELECT * FROM ac_read_list('\xfffe61000a003cd8');
\echo :SQLSTATE
SELECT * FROM ac_read_list('PK\003\004');
\echo :SQLSTATE
SELECT * FROM ac_read_list('a', encoding => '../x');
\echo :SQLSTATE
SELECT * FROM ac_read_list(pg_temp.file(E'Blocked words\nterm,,topic\nspam,,junk\n'), 'keyword');
\echo :SQLSTATE
SELECT * FROM ac_read_list(pg_temp.file(E'term,topic\nspam,junk\n'), 'term', 'label');
\echo :SQLSTATE
SELECT * FROM ac_read_list('', 'keyword');
\echo :SQLSTATE
SELECT * FROM ac_read_list(pg_temp.file(E'keyword,label\na,b\nhello, world,c\n'), 'keyword');
\echo :SQLSTATE
SELECT * FROM ac_read_list(pg_temp.file(E'keyword,label\n"5 inch,a\nb,c\n"d",e\n'), 'keyword');
\echo :SQLSTATE
SELECT * FROM ac_read_list('a', label_column => 'label');
\echo :SQLSTATE
SELECT * FROM ac_read_list('a', comments => NULL);
\echo :SQLSTATE

RESET ROLE;
DROP OWNED BY regress_list_keeper;
DROP ROLE regress_list_keeper;
