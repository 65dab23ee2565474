SELECT keyword, document, ac_highlight(document, ac_compile(ARRAY[keyword], normalize_unicode => true), '[', ']')
FROM (VALUES
    ('spam', 'ｓｐａｍ SPAM'),
    ('file', 'ﬁle'),
    ('ﬁle', 'file'),
    ('x2', 'x²'),
    ('ガ', 'ｶﾞ'),
    -- Whole units only.
    ('f', 'ﬁ f'),
    ('e', 'é e'),
    ('하', '한 하')
) v (keyword, document);

SELECT spelling, start_pos, length
FROM (VALUES ('decomposed text', 'é', U&'e\0301'),
             ('decomposed keyword', U&'e\0301', 'é'),
             ('marks in another order', U&'a\0323\0301', U&'a\0301\0323'),
             ('jamo', '한', U&'\1112\1161\11AB'),
             ('invisible characters', 'spam', U&'\FEFFs\200Bp\00ADam\200B'),
             ('nothing left of the keyword', U&'\200B', U&'\200B')) v (spelling, keyword, document)
LEFT JOIN ac_matches(document, ac_compile(ARRAY[v.keyword], normalize_unicode => true)) ON true;
