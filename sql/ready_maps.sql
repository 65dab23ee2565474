\pset null NULL
\pset format unaligned

SELECT ac_char_map('leet');
SELECT ac_char_map('separators');
SELECT ac_char_map('kana') @> '{"カ": "か", "ガ": "が", "ヴ": "ゔ", "ッ": "っ"}' AS kana,
       ac_char_map('lookalikes') @> '{"а": "a", "Н": "H", "І": "I", "ο": "o"}' AS lookalikes;

-- Merged, in any order and either case.
SELECT ac_char_map('kana', 'LEET', 'kana') = ac_char_map('leet') || ac_char_map('kana') AS merged,
       ac_char_map(VARIADIC '{}') AS none, ac_char_map(VARIADIC NULL) AS "null";

SELECT matched FROM ac_matches('$c4m! s.c.a.m. $c4mper', ac_compile_words('{scam}', char_map => ac_char_map('leet', 'separators')));

-- Where a letter's two cases look like different letters, ignore_case goes by the small one.
SELECT document, ac_tags(document, ac_compile_words(keywords, char_map => map)) AS by_default,
       ac_tags(document, ac_compile_words(keywords, char_map => map, ignore_case => false, normalize_unicode => false)) AS unfolded
FROM ac_char_map('leet', 'lookalikes', 'separators', 'kana') map, CAST('{scam,BET,NO,vo,ばか,спам}' AS text[]) keywords,
     unnest('{$.с.4.m,ВЕТ,ΝΟ,νο,バカ,ﾊﾞｶ,c-п-a-м,scamper}'::text[]) document;

-- Extended.
SELECT ac_match_count('k1ll ki11', a)
FROM ac_compile_words('{kill}', char_map => ac_char_map('leet') || '{"l": "i"}') a;

SELECT ac_char_map('leet', 'emoji');
\echo :SQLSTATE
SELECT ac_char_map('leet', NULL);
\echo :SQLSTATE
SELECT ac_char_map(VARIADIC '{{leet},{kana}}');
\echo :SQLSTATE
