-- The first format of the team's server. No login gets at the tables but their owner. All others go
-- through the functions, which run with the owner's rights and ask for the caller's role.
CREATE SCHEMA maquette;
GRANT USAGE ON SCHEMA maquette TO PUBLIC;
SET LOCAL search_path = maquette, pg_temp;

CREATE TABLE format (version bigint NOT NULL);
INSERT INTO format VALUES (0);

-- Each role may do all that the earlier ones may.
CREATE TYPE role AS ENUM ('read', 'comment', 'edit', 'own');

CREATE TABLE project (
  id     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name   text NOT NULL UNIQUE,
  head   bigint NOT NULL,
  format bigint NOT NULL -- That of the project files which have written to it.
);

CREATE TABLE member (
  project bigint REFERENCES project ON DELETE CASCADE,
  login   text,
  role    role NOT NULL,
  PRIMARY KEY (project, login)
);

CREATE TABLE deed (
  project     bigint REFERENCES project ON DELETE CASCADE,
  number      bigint,
  uid         bigint NOT NULL,
  kind        text NOT NULL,
  target      bigint NOT NULL,
  time        text NOT NULL,
  author      text NOT NULL,
  description text NOT NULL,
  changeset   bytea NOT NULL,
  login       text NOT NULL DEFAULT session_user,
  PRIMARY KEY (project, number),
  UNIQUE (project, uid)
);

CREATE TABLE image (
  project  bigint REFERENCES project ON DELETE CASCADE,
  number   bigint,
  is_whole bigint, -- It is 1 if the image has all the history before it.
  content  bytea NOT NULL,
  PRIMARY KEY (project, number, is_whole)
);

CREATE TABLE shape (
  project  bigint REFERENCES project ON DELETE CASCADE,
  hash     bigint,
  box      bytea NOT NULL,
  geometry bytea NOT NULL,
  PRIMARY KEY (project, hash)
);

CREATE TABLE results (
  project bigint REFERENCES project ON DELETE CASCADE,
  number  bigint,
  content bytea NOT NULL,
  PRIMARY KEY (project, number)
);

CREATE TABLE shard (
  project bigint REFERENCES project ON DELETE CASCADE,
  job     bigint,
  place   bigint,
  content bytea NOT NULL,
  time    timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (project, job, place)
);

CREATE UNLOGGED TABLE presence (
  process   integer PRIMARY KEY,
  project   bigint NOT NULL,
  name      text NOT NULL,
  follows   text NOT NULL,
  viewpoint text NOT NULL
);

-- These are compressed already.
ALTER TABLE image ALTER content SET STORAGE EXTERNAL;
ALTER TABLE shape ALTER geometry SET STORAGE EXTERNAL;

CREATE FUNCTION format_version() RETURNS bigint LANGUAGE sql AS 'SELECT version FROM format';

CREATE FUNCTION refuse(message text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION USING ERRCODE = 'MQ001', MESSAGE = message;
END $$;

-- Returns the caller's role, or refuses if that is less than the one that is needed. A login has
-- the roles of its groups too, and the owner of the tables owns every project.
CREATE FUNCTION need(p bigint, needed role) RETURNS role LANGUAGE plpgsql AS $$
DECLARE
  own role := CASE WHEN pg_has_role(session_user, current_user, 'member') THEN 'own' ELSE (
    SELECT max(member.role) FROM member JOIN pg_roles ON rolname = login
    WHERE project = p AND pg_has_role(session_user, pg_roles.oid, 'member')) END;
BEGIN
  IF own IS NULL OR own < needed THEN
    PERFORM refuse(format('the login %L has %s in this project, and that needs the role %L. '
      'Its owner can grant it with `maquette team`.', session_user,
      coalesce('the role ' || quote_literal(own), 'no role'), needed));
  END IF;
  RETURN own;
END $$;

CREATE FUNCTION tell(p bigint, news text) RETURNS void LANGUAGE sql AS
  $$ SELECT pg_notify('maquette_' || p, news) $$;

CREATE FUNCTION find_project(wanted text, OUT id bigint, OUT role text, OUT format bigint)
LANGUAGE plpgsql AS $$
BEGIN
  SELECT project.id, project.format INTO id, format FROM project WHERE name = wanted;
  IF NOT FOUND THEN
    PERFORM refuse(pg_catalog.format('there is no project %L. Check ?project= in the address.', wanted));
  END IF;
  role := need(id, 'read');
END $$;

CREATE FUNCTION add_project(wanted text, head bigint, uid bigint, format bigint) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  p bigint;
BEGIN
  INSERT INTO project (name, head, format) VALUES (wanted, head, format)
    ON CONFLICT DO NOTHING RETURNING id INTO p;
  IF p IS NULL THEN
    PERFORM refuse(pg_catalog.format('there is a project %L already. Clone it, or choose another '
      'name with ?project= in the address.', wanted));
  END IF;
  INSERT INTO member VALUES (p, session_user, 'own');
  INSERT INTO deed VALUES (p, head, uid, 'start', 0, '', '', '', '');
END $$;

CREATE FUNCTION members(p bigint) RETURNS TABLE (login text, role text) LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT login, role::text FROM member WHERE project = p ORDER BY login
$$;

CREATE FUNCTION set_role(p bigint, who text, given text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM need(p, 'own');
  DELETE FROM member WHERE project = p AND login = who;
  IF given <> 'none' THEN
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = who) THEN
      PERFORM refuse(format('there is no login %L. The administrator makes one with createuser.', who));
    END IF;
    INSERT INTO member VALUES (p, who, given::role);
  END IF;
  IF NOT EXISTS (SELECT FROM member WHERE project = p AND role = 'own') THEN
    PERFORM refuse('the project would have no owner. Make another first.');
  END IF;
  PERFORM tell(p, 'deeds');
END $$;

-- Whether an SQLite changeset is well framed, and changes only what reviewers add to a product.
CREATE FUNCTION is_only_review(changeset bytea) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  bytes bytea := changeset || '';
  at integer := 0;
  columns integer := 0;
  mark integer;
  size integer;
BEGIN
  WHILE at < length(bytes) LOOP
    mark := get_byte(bytes, at);
    at := at + 2;
    IF mark = ascii('T') THEN
      columns := get_byte(bytes, at - 1);
      at := at + columns;
      size := position('\x00'::bytea IN substring(bytes FROM at + 1 FOR 32)) - 1;
      IF columns > 127 OR size < 0 OR substring(bytes FROM at + 1 FOR size) NOT IN
          ('comment', 'decision', 'raised_problem', 'mark', 'view') THEN
        RETURN false;
      END IF;
      at := at + size + 1;
    ELSIF mark IN (9, 18, 23) AND columns > 0 THEN -- They delete, insert and update a row.
      FOR field IN 1 .. CASE mark WHEN 23 THEN 2 * columns ELSE columns END LOOP
        mark := get_byte(bytes, at);
        at := at + 1;
        size := CASE WHEN mark IN (1, 2) THEN 8 ELSE 0 END;
        WHILE mark IN (3, 4) LOOP -- A text or a blob begins with its length.
          size := size * 128 + (get_byte(bytes, at) & 127);
          at := at + 1;
          EXIT WHEN get_byte(bytes, at - 1) < 128;
        END LOOP;
        at := at + size;
      END LOOP;
    ELSE
      RETURN false;
    END IF;
  END LOOP;
  RETURN at = length(bytes);
EXCEPTION WHEN data_exception THEN
  RETURN false;
END $$;

-- Nobody else adds a deed until the caller's transaction ends.
CREATE FUNCTION take_turn(p bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM need(p, 'comment');
  PERFORM FROM project WHERE id = p FOR NO KEY UPDATE;
END $$;

CREATE FUNCTION add_deed(p bigint, n bigint, uid bigint, kind text, target bigint, made text,
  author text, description text, changeset bytea, file_format bigint) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  may_edit boolean := need(p, 'comment') >= 'edit';
BEGIN
  IF NOT may_edit AND (NOT is_only_review(changeset) OR (kind <> 'edit' AND NOT EXISTS (
      SELECT FROM deed WHERE project = p AND number = add_deed.target AND login = session_user))) THEN
    PERFORM need(p, 'edit');
  END IF;
  UPDATE project SET head = n, format = CASE WHEN may_edit THEN greatest(format, file_format) ELSE format END
    WHERE id = p AND head = n - 1;
  IF NOT FOUND THEN
    PERFORM refuse('someone else has come first. Sync again.');
  END IF;
  INSERT INTO deed VALUES (p, n, uid, kind, target, made, author, description, changeset);
  PERFORM tell(p, 'deeds');
END $$;

CREATE FUNCTION deeds_from(p bigint, first bigint, most bigint) RETURNS SETOF deed LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT * FROM deed WHERE project = p AND number >= first ORDER BY number LIMIT most
$$;

-- It keeps the first images, and the latest two.
CREATE FUNCTION add_image(p bigint, n bigint, whole bigint, content bytea) RETURNS void LANGUAGE sql AS $$
  SELECT need(p, 'edit');
  INSERT INTO image SELECT p, n, whole, content FROM project WHERE id = p AND n <= head ON CONFLICT DO NOTHING;
  DELETE FROM image WHERE project = p AND number > (SELECT min(number) FROM image WHERE project = p)
    AND number NOT IN (SELECT number FROM image WHERE project = p ORDER BY number DESC LIMIT 2)
$$;

CREATE FUNCTION images(p bigint) RETURNS TABLE (number bigint, is_whole bigint, uid bigint)
LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT number, is_whole, uid FROM image JOIN deed USING (project, number) WHERE project = p
    ORDER BY number DESC, is_whole
$$;

CREATE FUNCTION image_at(p bigint, n bigint, whole bigint) RETURNS bytea LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT content FROM image WHERE project = p AND number = n AND is_whole = whole
$$;

CREATE FUNCTION add_shape(p bigint, hash bigint, box bytea, geometry bytea) RETURNS void LANGUAGE sql AS $$
  SELECT need(p, 'edit');
  INSERT INTO shape VALUES (p, hash, box, geometry) ON CONFLICT DO NOTHING
$$;

CREATE FUNCTION shapes(p bigint, hashes bigint[]) RETURNS SETOF shape LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT * FROM shape WHERE project = p AND hash = ANY (hashes)
$$;

CREATE FUNCTION boxes(p bigint, hashes bigint[]) RETURNS TABLE (hash bigint, box bytea) LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT hash, box FROM shape WHERE project = p AND hash = ANY (hashes)
$$;

-- A wrong result could hide a clash, so only editors add them. The oldest go beyond 200 MB.
CREATE FUNCTION add_results(p bigint, content bytea) RETURNS bigint LANGUAGE sql AS $$
  SELECT need(p, 'edit'), take_turn(p), tell(p, 'results');
  DELETE FROM results WHERE project = p AND number IN (
    SELECT number FROM (SELECT number, sum(length(content)) OVER (ORDER BY number DESC) AS bytes,
      row_number() OVER (ORDER BY number DESC) AS age FROM results WHERE project = p) AS newer
    WHERE age > 1 AND (bytes > 2e8 OR age > 2000));
  INSERT INTO results SELECT p, coalesce(max(number), 0) + 1, add_results.content FROM results
    WHERE project = p RETURNING number
$$;

CREATE FUNCTION results_after(p bigint, n bigint) RETURNS SETOF results LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT * FROM results WHERE project = p AND number > n ORDER BY number
$$;

CREATE FUNCTION add_shard(p bigint, job bigint, place bigint, content bytea) RETURNS void LANGUAGE sql AS $$
  SELECT need(p, 'edit');
  DELETE FROM shard WHERE project = p AND time < now() - interval '7 days';
  INSERT INTO shard VALUES (p, job, place, content) ON CONFLICT DO NOTHING
$$;

CREATE FUNCTION shards(p bigint, wanted bigint) RETURNS SETOF shard LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT * FROM shard WHERE project = p AND job = wanted
$$;

CREATE FUNCTION appear(p bigint, name text, follows text, viewpoint text) RETURNS void LANGUAGE sql AS $$
  SELECT need(p, 'read');
  DELETE FROM presence WHERE process = pg_backend_pid() OR process IN (
    SELECT process FROM presence WHERE process NOT IN (SELECT pid FROM pg_stat_activity) FOR UPDATE SKIP LOCKED);
  INSERT INTO presence VALUES (pg_backend_pid(), p, left(name, 200), left(follows, 200), left(viewpoint, 200000));
  SELECT tell(p, 'people')
$$;

CREATE FUNCTION others(p bigint) RETURNS SETOF presence LANGUAGE sql AS $$
  SELECT need(p, 'read');
  SELECT presence.* FROM presence JOIN pg_stat_activity ON pid = process
    WHERE project = p AND process <> pg_backend_pid() ORDER BY name, process
$$;

DO $$
DECLARE
  own regprocedure;
BEGIN
  FOR own IN SELECT oid FROM pg_proc WHERE pronamespace = 'maquette'::regnamespace LOOP
    EXECUTE pg_catalog.format('ALTER FUNCTION %s SECURITY DEFINER SET search_path = maquette, pg_temp', own);
    EXECUTE pg_catalog.format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', own);
  END LOOP;
END $$;
REVOKE ALL ON ALL TABLES IN SCHEMA maquette FROM PUBLIC;
