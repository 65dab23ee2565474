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

-- Marks count as their carrier, invisible characters do not end a word, and emoji stay whole.
SELECT name, ARRAY(SELECT start_pos FROM ac_matches(document, ac_compile(ARRAY[keyword], whole_words => true)))
FROM (VALUES
    ('after a sign', 'scam', U&'\26A0\FE0Fscam'),
    ('beside keycaps', 'scam', U&'1\FE0F\20E3scam1\FE0F\20E3'),
    ('soft hyphen', 'con', U&'con\00ADtract con\00AD'),
    ('zero-width space', 'scam', U&'big\200Bscam'),
    ('flags', U&'\+01F1EA\+01F1F8', U&'\+01F1F8\+01F1EA\+01F1F8\+01F1EA\+01F1EA\+01F1F8'),
    ('joined emoji', U&'\+01F308', U&'\+01F3F3\FE0F\200D\+01F308 \+01F308'),
    ('Hangul', 'iPhone', U&'iPhone\C744')
) v (name, keyword, document);

SELECT ac_highlight('don’t ''Don'' 10.2.3.4.5 10.2.3.4.',
                    ac_compile_words('{don,10.2.3.4}', word_joiners => '''.'), '[', ']', false);
