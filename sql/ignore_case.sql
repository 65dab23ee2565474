SELECT keyword, document, ac_highlight(document, ac_compile(ARRAY[keyword], ignore_case => true), '[', ']')
FROM (VALUES
    ('Cat', 'cat CAT cAt'),
    ('чай', 'ЧАЙ Чай'),
    ('οδος', 'ΟΔΟΣ οδοσ'),
    -- Full folding, and whole units only.
    ('ss', 'ß ẞ SS'),
    ('s', 'ß S'),
    ('ß', 'ss SS'),
    ('fi', 'ﬁ FI'),
    -- The same in every locale: no Turkish rules.
    ('i', 'I İ ı'),
    -- The Kelvin sign.
    ('k', U&'\212A'),
    ('é', 'É E')
) v (keyword, document);

SELECT ac_contains('CAT', ac_compile('{cat}')) AS without_it;
