\pset null NULL

-- The earliest start, though another match ends sooner; then the longest; then the lowest id.
SELECT * FROM ac_first_match('é abcd', ac_compile('{bc,ab,abcd,abcd}', '{w,x,y,z}'));

SELECT document, ac_first_match(document, ac_compile('{cat,dog}'))
FROM unnest('{"dog cat",bird,cat,"",NULL}'::text[]) document;
SELECT ac_first_match('cat', NULL);

-- A match that cuts a word is passed over, and matched is the document's spelling.
SELECT * FROM ac_first_match('Straßen STRAßE',
                             ac_compile('{strasse}', ignore_case => true, whole_words => true));
