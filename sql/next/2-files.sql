
-- Keyword files

CREATE FUNCTION ac_read_list(
    file bytea,
    keyword_column text DEFAULT NULL,
    label_column text DEFAULT NULL,
    encoding text DEFAULT NULL,
    comments boolean DEFAULT true)
RETURNS TABLE (line integer, keyword text, label text) AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION ac_read_list IS
    'the keywords and labels in a plain list or a CSV file';
