SELECT keyword, document, ac_highlight(document, ac_compile(ARRAY[keyword], whole_words => true), '[', ']')
FROM (VALUES
    ('cat', 'cat cats bobcat cat_ cat1 (cat) cat'),
    ('se', 'señor se'),
    ('чай', 'чайник чай'),
    -- An end cuts a word only between two word characters.
    ('C++', 'C++ C++17 ObjC++'),
    ('.NET', '.NET ASP.NET .NETs'),
    -- Scripts without spaces are never cut.
    ('天气', '上海天气很好'),
    ('app', '这app很好'),
    ('ก', 'กข')
) v (keyword, document);

-- Unless a mark follows.
SELECT ac_contains(U&'\0E01\0E34', ac_compile(ARRAY[U&'\0E01'], whole_words => true)) AS thai,
       ac_contains(U&'cafe\0301', ac_compile('{cafe}', whole_words => true)) AS latin;

SELECT word_chars,
       ac_highlight('a_b a-b a·b', ac_compile('{a}', whole_words => true, word_chars => word_chars), '[', ']')
FROM unnest('{_,"",-,_-·}'::text[]) word_chars;

-- The word test comes before the mode chooses.
SELECT mode, matched
FROM unnest('{leftmost_longest,leftmost_first}'::text[]) mode,
     ac_matches('new yorker', ac_compile('{new york,new}', whole_words => true), mode);
