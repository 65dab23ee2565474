-- Lists in statements that write.
\set ECHO none
\i sql/include/reference.sql
\set ECHO all
SELECT compare($$
    INSERT INTO docs SELECT id + (SELECT max(id) FROM docs), 0, body FROM docs WHERE ac_contains(body, ac_compile(LIST))
    RETURNING body, ac_contains(left(body, 3), ac_compile(LIST))$$);
SELECT compare($$
    INSERT INTO words VALUES (9, ac_contains('a1', ac_compile(LIST))::text) RETURNING *$$);
SELECT compare($$
    INSERT INTO docs SELECT * FROM docs
    ON CONFLICT (id) DO UPDATE SET list_id = ac_contains(left(excluded.body, 3), ac_compile(LIST))::int
    WHERE ac_contains(docs.body, ac_compile(LIST)) RETURNING *$$);
SELECT compare($$
    INSERT INTO lists SELECT id, ARRAY[word] FROM (VALUES (0, 'a'), (1, 'b')) v (id, word)
    ON CONFLICT (id) DO UPDATE SET words = ARRAY[ac_contains('a', ac_compile(excluded.words))::text] RETURNING *$$);
SELECT compare($$
    UPDATE docs SET list_id = ac_contains(left(body, 3), ac_compile(LIST))::int
    WHERE ac_contains(body, ac_compile(LIST)) RETURNING *$$);
SELECT compare($$
    UPDATE docs d SET (list_id, body) = (
        SELECT count(*), min(word) FROM words WHERE ac_contains(word, ac_compile(ARRAY[left(d.body, 1)] || LIST)))
    RETURNING *$$);
SELECT compare($$
    UPDATE docs SET body = upper(body) FROM lists l
    WHERE l.id = list_id AND ac_contains(body, ac_compile(l.words)) RETURNING *$$);
SELECT compare($$
    UPDATE docs SET list_id = ac_contains(body, ac_compile(k.words))::int FROM (SELECT array_agg(word) AS words FROM words) k
    RETURNING *, ac_contains(left(body, 3), ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    DELETE FROM docs USING k WHERE ac_contains(body, ac_compile(k.words)) RETURNING *$$);
SELECT compare($$
    DELETE FROM docs WHERE ac_contains(body, ac_compile(LIST)) RETURNING id$$);

-- The statement changes the table that the list comes from, and must not see that.
SELECT compare($$
    UPDATE words SET word = word || 'x' RETURNING ac_contains(left(word, -1), ac_compile(LIST))$$);
SELECT compare($$
    WITH k AS (DELETE FROM lists RETURNING *)
    SELECT d.id, k.id FROM docs d, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH gone AS (DELETE FROM words WHERE list_id = (SELECT min(list_id) FROM words) RETURNING word)
    SELECT id FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM gone)))$$);

-- Rows that move between partitions.
SELECT compare($$
    UPDATE parts SET list_id = ac_contains(body, ac_compile(LIST))::int FROM (SELECT array_agg(word) AS words FROM words) k
    WHERE ac_contains(body, ac_compile(k.words)) RETURNING tableoid::regclass, id$$, $$
    CREATE TABLE parts (LIKE docs) PARTITION BY RANGE (list_id);
    CREATE TABLE low PARTITION OF parts FOR VALUES FROM (0) TO (1);
    CREATE TABLE high PARTITION OF parts DEFAULT;
    INSERT INTO parts TABLE docs$$);

-- A view's check option, and a view of one row that a trigger updates.
SELECT compare($$
    UPDATE flagged SET body = body || '!' RETURNING *$$, $$
    CREATE VIEW flagged AS SELECT * FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM words)))
    WITH CHECK OPTION$$);
SELECT compare($$
    UPDATE k SET words = words || body FROM docs WHERE id < 9 AND ac_contains(body, ac_compile(k.words)) RETURNING k.*$$, $$
    CREATE VIEW k AS (SELECT array_agg(word) AS words FROM words);
    CREATE FUNCTION accept() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER accept INSTEAD OF UPDATE ON k FOR EACH ROW EXECUTE FUNCTION accept()$$);

-- Triggers, indexes and generated columns.
SELECT compare($$
    UPDATE lists SET words = words || $1 RETURNING *$$, $$
    ALTER TABLE lists ADD seen boolean, ADD hit boolean GENERATED ALWAYS AS (ac_contains('a1', ac_compile(words))) STORED;
    CREATE INDEX ON lists (ac_contains('e', ac_compile(words)));
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN NEW.seen := ac_contains(''0'', ac_compile(OLD.words)); RETURN NEW; END';
    CREATE TRIGGER note BEFORE UPDATE ON lists FOR EACH ROW
    WHEN (ac_contains('c4 f', ac_compile(NEW.words))) EXECUTE FUNCTION note()$$);

-- MERGE, which PostgreSQL 14 lacks.
SELECT CASE WHEN current_setting('server_version_num')::int < 150000 THEN 'same' ELSE compare($$
    TABLE docs$$, $$
    MERGE INTO docs d USING (SELECT id + 5 AS id, body FROM docs) s
    ON d.id = s.id AND ac_contains(s.body || 'a', ac_compile(ARRAY(SELECT word FROM words)))
    WHEN MATCHED AND ac_contains(d.body, ac_compile(ARRAY(SELECT word FROM words))) THEN DELETE
    WHEN MATCHED THEN UPDATE SET list_id = ac_contains(d.body, ac_compile(ARRAY[left(s.body, 1)]))::int
    WHEN NOT MATCHED AND s.id > 40 THEN
        INSERT VALUES (s.id, ac_contains(s.body, ac_compile(ARRAY(SELECT word FROM words)))::int);
    MERGE INTO docs USING (SELECT array_agg(word) AS words FROM words) k ON ac_contains(body, ac_compile(k.words))
    WHEN MATCHED THEN UPDATE SET body = ac_contains(left(body, 3), ac_compile(k.words))::text$$) END;

SET client_min_messages = warning;
DROP SCHEMA reference CASCADE;
