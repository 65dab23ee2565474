\pset null NULL

SELECT document, ac_contains(document, ac_compile('{spam,scam}'))
FROM unnest('{spam,"a scam here",antispam,spa,SPAM,"",NULL}'::text[]) document;
SELECT ac_contains('spam', NULL);

-- A match at every offset of a document longer than any vector.
SELECT bool_and(ac_contains(overlay(repeat('.', 300) PLACING 'spam' FROM n), automaton)) AS found,
       bool_or(ac_contains(overlay(repeat('.', 300) PLACING 'spa' FROM n), automaton)) AS near_miss
FROM generate_series(1, 297) n, ac_compile('{spam,scam}') automaton;

-- Other string types, and every way of storing a document.
CREATE TEMP TABLE documents (short varchar(20), compressed text, external text);
ALTER TABLE documents ALTER external SET STORAGE EXTERNAL;
INSERT INTO documents
SELECT ending, repeat('é ', 1000000) || ending, repeat('é ', 1000000) || ending
FROM unnest('{spam,spa}'::text[]) ending;
SELECT ac_contains(short, automaton) AS short, ac_contains(compressed, automaton) AS compressed,
       ac_contains(external, automaton) AS external, (ac_first_match(external, automaton)).start_pos
FROM documents, ac_compile('{spam}') automaton;
DROP TABLE documents;

CREATE TEMP TABLE posts (body text CHECK (NOT ac_contains(body, ac_compile('{spam}'))));
INSERT INTO posts VALUES ('ham'), (NULL);
INSERT INTO posts VALUES ('ham and spam');
DROP TABLE posts;
