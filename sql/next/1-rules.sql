-- Rules

CREATE FUNCTION ac_rule(typed text)
RETURNS text AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ac_rule IS
    'the rule that a search, as people type it, stands for';

