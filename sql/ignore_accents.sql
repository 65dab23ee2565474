SELECT keyword, document, ac_highlight(document, ac_compile(ARRAY[keyword], ignore_accents => true), '[', ']')
FROM (VALUES
    ('cafe', 'café cafè CAFÉ'),
    ('café', 'cafe cafè'),
    ('oldhi', 'øłđħı'),
    ('OLDH', 'ØŁĐĦ'),
    ('Viet', 'Việt'),
    ('α', 'ά'),
    -- Other scripts' marks stay.
    ('か', 'が か'),
    -- Compatibility forms are another option's.
    ('fi', 'ﬁ')
) v (keyword, document);

-- A match takes in the marks that follow it.
SELECT start_pos, length
FROM ac_matches(U&'e\0301\0323 e', ac_compile('{e}', ignore_accents => true));
SELECT ac_contains(U&'\0915\093F', ac_compile(ARRAY[U&'\0915'], ignore_accents => true)) AS devanagari;

-- A keyword that is only an accent never matches, and keeps its place.
SELECT ac_keyword_ids(U&'\0301 e\0301', ac_compile(ARRAY[U&'\0301', 'e'], ignore_accents => true));
