SELECT spelling, start_pos, length
FROM (VALUES ('one space', 'a b', 'a b'),
             ('a line break', 'a b', E' a \r\n\tb '),
             ('Unicode spaces', 'a b', U&'a\00A0\2003\3000b'),
             ('spaces in the keyword', E'a \t b', 'a b'),
             ('keyword trimmed', E'\t a b \r\n', 'xa bx'),
             ('no space', 'a b', 'ab'),
             ('zero width is not white', 'a b', U&'a\200Bb'),
             ('nothing left of the keyword', '  ', 'a  b')) v (spelling, keyword, document)
LEFT JOIN ac_matches(document, ac_compile(ARRAY[v.keyword], collapse_whitespace => true)) ON true;

SELECT ac_contains('a  b', ac_compile('{a b}')) AS without_it;

-- With every other option.
SELECT ac_highlight('ＣＲÈＭＥ   Brûlée, crème brûlées',
                    ac_compile('{creme brulee}', NULL, true, true, true, true, true), '[', ']');
