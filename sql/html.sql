-- ac_html_text, ac_strip_urls, ac_rewrite and ac_rewrite_html.
\pset format unaligned
\pset null (null)
\set SHOW_CONTEXT never

SELECT to_json(ac_html_text('<h1>R&amp;D</h1> <p>a <b>b</b>c<br>d<!-- e --><script>f</script></p>'));
SELECT ac_html_text('credit <CODE>x</code> <my-tag>y</MY-TAG> card', ARRAY['code', NULL, '', 'My-Tag']);
SELECT ac_strip_urls('See (https://x.example/a_(b)), www.x.example or ann@x.example.');

SELECT ac_compile_words('{cat,credit card,card game}', '{<pet>,NULL,play}', ids => '{-7,20,30}') AS a \gset
SELECT ac_rewrite('A CAT, a Credit  card', :'a', '{{{matched}|{keyword}|{label}|{id}|{mask}}}');
SELECT ac_rewrite_html('A CAT', :'a', '<i title="{label}">{matched}</i>');
SELECT mode, ac_rewrite('credit card game', :'a', '[{id} {matched}]', mode => mode)
FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) AS mode;
SELECT max_each, ac_rewrite('cat, credit card, cat, cat', :'a', '{id}', max_each => max_each)
FROM unnest('{0,1,2,NULL}'::int[]) AS max_each;
SELECT ac_rewrite_html('<p>cat <a href="/cat">cat</a> x.com/<b>cat</b> cat</p>', :'a', '{mask}',
                       skip_elements => '{a}', skip_urls => true);

-- With rules, the id and the label are the rule's, and the keyword is as the rule spells it.
SELECT ac_rewrite_html('<title>Apple</title>iPads and <b>apple</b> pie, bank',
                       ac_compile_rules('{apple IPAD*,bank fraud}', '{tech,crime}'),
                       '[{id} {label} {keyword} {matched}]', widen => true);

-- A value that is compressed and out of line.
CREATE TEMP TABLE pages AS SELECT repeat('<p>a cat &amp; x.com</p>', 50000) AS page;
SELECT ac_html_text(page) || E'\n' = repeat(E'a cat & x.com\n', 50000) AS html_text,
       ac_strip_urls(page) = replace(page, 'x.com', U&'\FFFC') AS strip_urls,
       ac_rewrite(page, :'a', '{mask}') = replace(page, 'cat', '***') AS rewrite,
       ac_rewrite_html(page, :'a', '{mask}') = replace(page, 'cat', '***') AS rewrite_html
FROM pages;
DROP TABLE pages;

SELECT ac_html_text(NULL), ac_strip_urls(NULL), ac_rewrite(NULL, :'a', NULL), ac_rewrite('cat', NULL, ''),
       ac_rewrite_html(NULL, :'a', ''), ac_rewrite_html('cat', NULL, '');
SELECT ac_html_text('') || ac_strip_urls('') || ac_rewrite('', :'a', 'x') || ac_rewrite_html('', :'a', 'x') = ''
       AS empty;

-- A bad argument is an error even where nothing matches.
SELECT ac_rewrite('', :'a', '{Label}');
\echo :SQLSTATE
SELECT ac_rewrite_html('', :'a', '{matched');
SELECT ac_rewrite('', :'a', 'a } b');
SELECT ac_rewrite('', :'a', '{é}');
SELECT ac_html_text('', '{<a>}');
\echo :SQLSTATE
SELECT ac_rewrite_html('', :'a', '', '{div.note}');
SELECT ac_html_text('', '{{a},{b}}');
SELECT ac_rewrite('', :'a', NULL);
SELECT ac_rewrite('', :'a', '', skip_urls => NULL);
SELECT ac_rewrite('', :'a', '', max_each => -1);
SELECT ac_rewrite_html('', :'a', '', widen => NULL);
SELECT ac_rewrite_html('', :'a', '', mode => 'first');
SELECT ac_rewrite_html('', ac_compile_binary('{a}'), '');

-- Worked cases from the specification.
SELECT ac_rewrite_html(d, a, '{mask}')
       = '<a href="/scam">****</a>' AS as_wanted
FROM (VALUES ('<a href="/scam">scam</a>', ac_compile_words(ARRAY['scam']))) AS given (d, a);
SELECT ac_rewrite_html(d, a, '[{matched}]')
       = '[R&amp;D] [amp]' AS as_wanted
FROM (VALUES ('R&amp;D amp', ac_compile_words(ARRAY['amp', 'R&D']))) AS given (d, a);
SELECT ac_rewrite_html(d, a, '[{matched}]')
       = '[credit ]<b>[card]</b>' AS as_wanted
FROM (VALUES ('credit <b>card</b>', ac_compile_words(ARRAY['credit card']))) AS given (d, a);
SELECT ac_rewrite_html(d, a, 'X')
       = 'X<b></b>' AS as_wanted
FROM (VALUES ('credit <b>card</b>', ac_compile_words(ARRAY['credit card']))) AS given (d, a);
SELECT ac_rewrite_html(d, a, '<a href="{label}">{matched}</a>', skip_elements => '{code}', max_each => 1)
       = '<code>index</code> <a href="/i?a=1&amp;b=&quot;">Index</a> index' AS as_wanted
FROM (VALUES ('<code>index</code> Index index', ac_compile_words(ARRAY['index'], ARRAY['/i?a=1&b="']))) AS given (d, a);
SELECT ac_tags(ac_html_text(d), a)
       = '{#cat}' AS as_wanted
FROM (VALUES ('#<span>cat</span><p>a</p><p>b</p><script>ab</script>', ac_compile_words(ARRAY['#cat', 'ab']))) AS given (d, a);
SELECT ac_rewrite(d, a, '{mask}', skip_urls => true)
       = '**** https://x.example/scam' AS as_wanted
FROM (VALUES ('scam https://x.example/scam', ac_compile_words(ARRAY['scam']))) AS given (d, a);
SELECT ac_rewrite(d, a, '{mask}', widen => true)
       = '********!' AS as_wanted
FROM (VALUES ('Scammers!', ac_compile_words(ARRAY['scam*'], wildcards => true))) AS given (d, a);
