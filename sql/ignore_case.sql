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

-- The dotted capital I is i everywhere; the plain one is ı in Turkish and Azerbaijani.
SELECT locale, ac_highlight('KIR kir KİR kır', ac_compile_words('{kır}', locale => locale), '[', ']') AS dotless,
       ac_highlight('KIR kir KİR kır', ac_compile_words('{kir}', locale => locale), '[', ']') AS dotted
FROM unnest('{NULL,de,tr,az-AZ}'::text[]) locale;
