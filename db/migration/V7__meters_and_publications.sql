-- Consumers' meter readings, and the reports that have been published. Readings are no input to
-- the dispatch, so they stand apart from ledger.entry and make no interval outdated.

-- A name keeps its first spelling, so that another letter case cannot count a site twice.
CREATE TABLE ledger.site (
  id         int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id int NOT NULL REFERENCES ledger.network,
  account    text NOT NULL,
  site       text NOT NULL
);
CREATE UNIQUE INDEX ON ledger.site (network_id, lower(account), lower(site));

-- Readings that were stored together.
CREATE TABLE ledger.reading_batch (
  id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  origin_id   bigint NOT NULL REFERENCES ledger.origin,
  recorded_at timestamptz NOT NULL,
  sha256      bytea NOT NULL
);

-- For a site and interval, the highest id counts. Only ledger.store_readings writes here.
CREATE TABLE ledger.reading (
  id             bigint GENERATED ALWAYS AS IDENTITY,
  batch_id       bigint NOT NULL,
  interval_start timestamptz NOT NULL,
  energy_mwh     float8 NOT NULL,
  site_id        int NOT NULL,
  bus            text NOT NULL,
  PRIMARY KEY (site_id, interval_start, id)
);
CREATE INDEX ON ledger.reading (batch_id);

CREATE FUNCTION ledger.reading_batch_sha256(b ledger.reading_batch) RETURNS bytea LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN sha256(
    timestamptz_send(b.recorded_at)
    || (SELECT convert_to(ARRAY[o.recorded_by, o.os_user, o.source_file, o.source_sha256, o.reason]::text, 'UTF8')
        FROM ledger.origin o WHERE o.id = b.origin_id)
    || (SELECT string_agg(
          int8send(r.id) || int4send(s.network_id) || timestamptz_send(r.interval_start) || float8send(r.energy_mwh)
          || convert_to(ARRAY[s.account, s.site, r.bus]::text, 'UTF8'), '' ORDER BY r.id)
        FROM ledger.reading r LEFT JOIN ledger.site s ON s.id = r.site_id WHERE r.batch_id = b.id));
END $$;

-- Checks readings, and stores those that differ from what counts now.
CREATE FUNCTION ledger.store_readings(
  origin bigint, starts timestamptz[], accounts text[], sites text[], buses text[], energies_mwh float8[],
  OUT added int, OUT corrected int)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET plan_cache_mode = force_custom_plan AS $$
DECLARE
  n ledger.network;
  batch ledger.reading_batch;
  given record;
BEGIN
  SELECT w.* INTO n FROM ledger.origin o JOIN ledger.network w ON w.id = o.network_id
  WHERE o.id = origin AND o.recorded_by = session_user AND o.recorded_at >= now();
  IF NOT FOUND THEN
    RAISE insufficient_privilege USING MESSAGE = 'an input must name an origin of its own transaction';
  END IF;
  PERFORM ledger.checked_network_id(n.name, start, 'bus', buses[1])
  FROM (SELECT DISTINCT start FROM unnest(starts, buses) g (start, bus)) g;
  PERFORM ledger.checked_network_id(n.name, starts[1], 'bus', bus)
  FROM (SELECT DISTINCT bus FROM unnest(starts, buses) g (start, bus)) g;
  FOR given IN
    SELECT *, CASE
      WHEN (length(trim(account)) BETWEEN 1 AND 200 AND length(trim(site)) BETWEEN 1 AND 200) IS NOT TRUE
        THEN 'needs an account and a site of 1 to 200 characters'
      WHEN energy_mwh IS NULL THEN 'is NULL; leave the row out for a gap'
      WHEN abs(energy_mwh) >= 'Infinity' THEN 'is not a finite number' END AS fault
    FROM unnest(starts, accounts, sites, energies_mwh) g (start, account, site, energy_mwh)
    ORDER BY fault LIMIT 1
  LOOP
    IF given.fault IS NOT NULL THEN
      RAISE check_violation USING MESSAGE = format('input.meter: the reading of site %L of %L at %s %s',
        given.site, given.account, given.start, given.fault);
    END IF;
  END LOOP;

  -- Locks.stamping: no reading commits behind the cut of a publication.
  PERFORM pg_advisory_xact_lock_shared(-2, n.id);
  FOR given IN
    SELECT trim(account) AS account, trim(site) AS site
    FROM unnest(accounts, sites) WITH ORDINALITY g (account, site, place) GROUP BY 1, 2 ORDER BY min(place)
  LOOP
    CONTINUE WHEN EXISTS (SELECT FROM ledger.site s
      WHERE (s.network_id, lower(s.account), lower(s.site)) = (n.id, lower(given.account), lower(given.site)));
    -- Writers of new names take turns, so that an account gets one spelling.
    PERFORM FROM ledger.network WHERE id = n.id FOR NO KEY UPDATE;
    INSERT INTO ledger.site (network_id, account, site)
    SELECT n.id, coalesce(min(s.account), given.account), given.site
    FROM ledger.site s WHERE (s.network_id, lower(s.account)) = (n.id, lower(given.account))
    ON CONFLICT DO NOTHING;
  END LOOP;

  batch.id := nextval('ledger.reading_batch_id_seq');
  WITH placed AS (
    SELECT g.*, s.id AS site_id, row_number() OVER same_key AS turn,
           lag(g.bus) OVER same_key AS bus_before, lag(g.energy_mwh) OVER same_key AS mwh_before
    FROM unnest(starts, accounts, sites, buses, energies_mwh) WITH ORDINALITY
           g (start, account, site, bus, energy_mwh, place)
    CROSS JOIN LATERAL (
      SELECT id FROM ledger.site s
      WHERE (s.network_id, lower(s.account), lower(s.site)) = (n.id, lower(trim(g.account)), lower(trim(g.site)))
      OFFSET 0) s
    WINDOW same_key AS (PARTITION BY s.id, g.start ORDER BY g.place)
  ), changed AS (
    SELECT p.*, p.turn = 1 AND old.bus IS NULL AS is_first
    FROM placed p
    LEFT JOIN LATERAL (
      SELECT bus, energy_mwh FROM ledger.reading
      WHERE (site_id, interval_start) = (p.site_id, p.start) ORDER BY id DESC LIMIT 1) old ON true
    WHERE (p.bus, p.energy_mwh)
          IS DISTINCT FROM (coalesce(p.bus_before, old.bus), coalesce(p.mwh_before, old.energy_mwh))
  ), stored AS (
    INSERT INTO ledger.reading (batch_id, interval_start, energy_mwh, site_id, bus)
    SELECT batch.id, start, energy_mwh, site_id, bus FROM changed ORDER BY place
  )
  SELECT count(*) FILTER (WHERE is_first), count(*) FILTER (WHERE NOT is_first) INTO added, corrected
  FROM changed;

  IF added + corrected > 0 THEN
    batch.origin_id := origin;
    batch.recorded_at := clock_timestamp();
    INSERT INTO ledger.reading_batch OVERRIDING SYSTEM VALUE
    VALUES (batch.id, origin, batch.recorded_at, ledger.reading_batch_sha256(batch));
  END IF;
END $$;

CREATE VIEW input.meter AS
SELECT n.name AS network, r.interval_start, s.account, s.site, r.bus, r.energy_mwh, o.reason,
       NOT EXISTS (SELECT FROM ledger.reading later
                   WHERE (later.site_id, later.interval_start) = (r.site_id, r.interval_start)
                     AND later.id > r.id OFFSET 0) AS is_current,
       b.recorded_at, o.recorded_by, o.os_user, o.source_file, o.source_sha256
FROM ledger.reading r
JOIN ledger.site s ON s.id = r.site_id
JOIN ledger.network n ON n.id = s.network_id
JOIN ledger.reading_batch b ON b.id = r.batch_id
JOIN ledger.origin o ON o.id = b.origin_id;

CREATE PROCEDURE ledger.describe_metered(relation regclass, summary text, VARIADIC pairs text[] DEFAULT '{}')
LANGUAGE plpgsql AS $$
BEGIN
  CALL ledger.describe(relation, summary, VARIADIC ARRAY[
    'account', 'The consumer.',
    'site', 'One of its metered places.',
    'bus', 'The bus that the site draws from.',
    'generator', 'The generator, or injection:<bus> for power of unknown origin.',
    'fuel', 'The generator''s fuel, NULL if none was given, or unknown for an injection.',
    'month', 'The month, as 2024-07.',
    'energy_mwh', 'The use that has a rate, in MWh; NULL if none has.',
    'emissions_kg', 'That use times the average rate of its bus in its interval, in kg CO2.',
    'average_kg_per_mwh', 'emissions_kg over energy_mwh, in kg CO2 per MWh; NULL with no energy.',
    'flat_emissions_kg', 'energy_mwh times the average rate of the whole grid in the month, in kg CO2.',
    'metered_mwh', 'All use that was read, with or without a rate, in MWh.',
    'exported_mwh', 'What negative readings sent to the grid, in MWh. It is set against nothing.',
    'readings', 'The number of readings.',
    'readings_counted', 'The number of those that are no gap.',
    'readings_expected', 'One for each site and interval of the month. If fewer are counted, the figures have gaps.'
    ] || pairs);
END $$;

CALL ledger.describe_metered('input.meter', 'Consumers'' own use, by site. It has no effect on the dispatch.',
  'energy_mwh', 'What the site used in the interval, in MWh; negative if it sent power to the grid.',
  'is_current', 'False once a later row for the same site and interval has superseded this one.');

-- The rows of an INSERT wait here until its statement ends.
CREATE UNLOGGED TABLE ledger.incoming_reading (
  id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id     int NOT NULL,
  interval_start timestamptz NOT NULL,
  account        text,
  site           text,
  bus            text NOT NULL,
  energy_mwh     float8,
  reason         text
);

CREATE FUNCTION ledger.receive_meter() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  row_id bigint;
BEGIN
  INSERT INTO ledger.incoming_reading
  VALUES (DEFAULT, ledger.checked_network_id(NEW.network, NEW.interval_start, 'bus', NEW.bus),
          NEW.interval_start, NEW.account, NEW.site, NEW.bus, NEW.energy_mwh, NEW.reason)
  RETURNING id INTO row_id;
  -- Lets the fold skip the dead rows of earlier statements.
  IF coalesce(current_setting('gridcarbon.first_reading', true), '') = '' THEN
    PERFORM set_config('gridcarbon.first_reading', row_id::text, true);
  END IF;
  RETURN NEW;
END $$;

-- Rows in a row with one network and reason share an origin, so that their order is kept.
CREATE FUNCTION ledger.fold_readings() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
  first_id bigint := nullif(current_setting('gridcarbon.first_reading', true), '');
  g record;
  origin bigint;
BEGIN
  FOR g IN
    WITH taken AS (DELETE FROM ledger.incoming_reading WHERE id >= first_id RETURNING *),
    runs AS (
      SELECT *, row_number() OVER (ORDER BY id) - row_number() OVER (PARTITION BY network_id, reason ORDER BY id) AS run,
             row_number() OVER (ORDER BY id) / 50000 AS piece
      FROM taken)
    SELECT network_id, reason, array_agg(interval_start ORDER BY id) AS starts,
           array_agg(account ORDER BY id) AS accounts, array_agg(site ORDER BY id) AS sites,
           array_agg(bus ORDER BY id) AS buses, array_agg(energy_mwh ORDER BY id) AS energies_mwh
    FROM runs GROUP BY network_id, reason, run, piece ORDER BY min(id)
  LOOP
    INSERT INTO ledger.origin (network_id, reason) VALUES (g.network_id, g.reason) RETURNING id INTO origin;
    PERFORM ledger.store_readings(origin, g.starts, g.accounts, g.sites, g.buses, g.energies_mwh);
  END LOOP;
  PERFORM set_config('gridcarbon.first_reading', '', true);
  RETURN NULL;
END $$;

REVOKE ALL ON FUNCTION ledger.store_readings, ledger.receive_meter, ledger.fold_readings FROM PUBLIC;
CREATE TRIGGER receive INSTEAD OF INSERT ON input.meter FOR EACH ROW EXECUTE FUNCTION ledger.receive_meter();
CREATE TRIGGER fold AFTER INSERT ON input.meter FOR EACH STATEMENT EXECUTE FUNCTION ledger.fold_readings();
CREATE TRIGGER no_change INSTEAD OF UPDATE OR DELETE ON input.meter FOR EACH ROW EXECUTE FUNCTION ledger.refuse_change();

-- The reading that counts for each site and interval, as of audit.as_of().
CREATE VIEW ledger.current_reading AS
SELECT r.site_id, r.interval_start, r.bus, r.energy_mwh
FROM ledger.reading r
JOIN ledger.reading_batch b ON b.id = r.batch_id AND b.recorded_at <= (SELECT audit.as_of())
WHERE NOT EXISTS (
  SELECT FROM ledger.reading later
  WHERE (later.site_id, later.interval_start) = (r.site_id, r.interval_start) AND later.id > r.id
    AND (SELECT recorded_at FROM ledger.reading_batch WHERE id = later.batch_id) <= (SELECT audit.as_of())
  OFFSET 0);

-- Each look-up is a subquery of its own, so that it goes by index whatever the statistics.
CREATE VIEW ledger.site_result AS
SELECT n.name AS network, s.network_id, m.interval_start, s.id AS site_id, s.account, s.site, m.bus,
       greatest(m.energy_mwh, 0) AS metered_mwh, greatest(-m.energy_mwh, 0) AS exported_mwh,
       r.revision, r.version_id, b.block, b.bus_no, k.average_kg_per_mwh,
       CASE WHEN r.revision IS NULL THEN 'not solved'
            WHEN k.average_kg_per_mwh IS NULL AND m.energy_mwh > 0 THEN 'no rate' END AS gap
FROM ledger.site s
JOIN ledger.network n ON n.id = s.network_id
JOIN ledger.current_reading m ON m.site_id = s.id
LEFT JOIN LATERAL (
  SELECT revision, version_id, status FROM ledger.revision
  WHERE (network_id, interval_start) = (s.network_id, m.interval_start) AND computed_at <= (SELECT audit.as_of())
  ORDER BY revision DESC LIMIT 1) r ON r.status = 'solved'
LEFT JOIN LATERAL (
  SELECT block, slot, bus_no FROM ledger.bus
  WHERE (bus, version_id) = (m.bus, r.version_id) AND in_service OFFSET 0) b ON true
LEFT JOIN LATERAL (
  SELECT average_kg_per_mwh[b.slot] FROM ledger.bus_block
  WHERE (network_id, interval_start, revision, block) = (s.network_id, m.interval_start, r.revision, b.block)
  OFFSET 0) k ON true;

CREATE VIEW audit.site_interval AS
SELECT network, interval_start, account, site, bus, CASE WHEN gap IS NULL THEN metered_mwh END AS energy_mwh,
       CASE WHEN gap IS NULL THEN metered_mwh * coalesce(average_kg_per_mwh, 0) END AS emissions_kg,
       average_kg_per_mwh, metered_mwh, exported_mwh, gap
FROM ledger.site_result;

CALL ledger.describe_metered('audit.site_interval',
  'Each meter reading and its emissions. An interval with no reading has no row.',
  'average_kg_per_mwh', 'The average rate of the bus, in kg CO2 per MWh; NULL if it has none.',
  'gap', 'NULL if the reading counts; else not solved, or no rate where nothing flows through the bus.');

CREATE VIEW audit.account_interval AS
SELECT network, interval_start, account, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg,
       sum(emissions_kg) / nullif(sum(energy_mwh), 0) AS average_kg_per_mwh, sum(metered_mwh) AS metered_mwh,
       sum(exported_mwh) AS exported_mwh, count(*) AS readings, count(energy_mwh) AS readings_counted
FROM audit.site_interval
GROUP BY network, interval_start, account;

CALL ledger.describe_metered('audit.account_interval', 'The sum of an account''s readings in each interval.');

CREATE VIEW audit.site_contribution AS
SELECT r.network, r.interval_start, r.account, r.site, r.bus, s.generator, s.fuel,
       m.share * r.metered_mwh AS energy_mwh,
       m.share * r.metered_mwh * coalesce(d.kg_per_mwh[m.source_no + 1], s.kg_per_mwh) AS emissions_kg
FROM ledger.site_result r
LEFT JOIN LATERAL (
  SELECT kg_per_mwh FROM ledger.dispatch
  WHERE (network_id, interval_start, revision) = (r.network_id, r.interval_start, r.revision) OFFSET 0) d ON true
CROSS JOIN LATERAL (
  SELECT source_no, share FROM ledger.bus_share
  WHERE (network_id, interval_start, revision, version_id, block, bus_no)
      = (r.network_id, r.interval_start, r.revision, r.version_id, r.block, r.bus_no) OFFSET 0) m
JOIN ledger.source s ON (s.version_id, s.source_no) = (r.version_id, m.source_no)
WHERE r.metered_mwh > 0;

CALL ledger.describe_metered('audit.site_contribution', 'What each source supplies of each reading.',
  'energy_mwh', 'The energy supplied, in MWh.',
  'emissions_kg', 'Its emissions, in kg CO2.');

-- The sums are ordered, so that they come out the same to the last digit at every reading.
CREATE VIEW audit.monthly_site AS
SELECT m.network, m.interval_start, m.month, s.account, s.site, t.bus, t.energy_mwh, t.emissions_kg,
       t.emissions_kg / nullif(t.energy_mwh, 0) AS average_kg_per_mwh,
       t.energy_mwh * m.average_kg_per_mwh AS flat_emissions_kg, t.metered_mwh, t.exported_mwh,
       m.intervals_expected AS readings_expected, t.readings, t.readings_counted
FROM audit.monthly_summary m
JOIN ledger.network n ON n.name = m.network
JOIN ledger.site s ON s.network_id = n.id
CROSS JOIN LATERAL (
  SELECT string_agg(DISTINCT bus COLLATE "C", ', ' ORDER BY bus COLLATE "C") AS bus,
         sum(metered_mwh ORDER BY interval_start) FILTER (WHERE gap IS NULL) AS energy_mwh,
         sum(metered_mwh * coalesce(average_kg_per_mwh, 0) ORDER BY interval_start)
           FILTER (WHERE gap IS NULL) AS emissions_kg,
         sum(metered_mwh ORDER BY interval_start) AS metered_mwh,
         sum(exported_mwh ORDER BY interval_start) AS exported_mwh,
         count(*) AS readings, count(*) FILTER (WHERE gap IS NULL) AS readings_counted
  FROM ledger.site_result
  WHERE site_id = s.id AND interval_start >= m.interval_start AND interval_start < m.interval_end) t
WHERE EXISTS (SELECT FROM ledger.current_reading WHERE site_id = s.id
              AND interval_start >= m.interval_start - interval '672 hours' AND interval_start < m.interval_end
              OFFSET 0);

CALL ledger.describe_metered('audit.monthly_site',
  'Each site''s month. A site that was read only in the four weeks before has a row with no readings.',
  'interval_start', 'When the month starts in the network''s time zone.',
  'bus', 'The bus that the site draws from; a list if it moved.');

CREATE VIEW audit.monthly_account AS
SELECT network, interval_start, month, account, sum(energy_mwh ORDER BY site) AS energy_mwh,
       sum(emissions_kg ORDER BY site) AS emissions_kg,
       sum(emissions_kg ORDER BY site) / nullif(sum(energy_mwh ORDER BY site), 0) AS average_kg_per_mwh,
       sum(flat_emissions_kg) AS flat_emissions_kg, sum(metered_mwh) AS metered_mwh,
       sum(exported_mwh) AS exported_mwh, sum(readings_expected) AS readings_expected,
       sum(readings)::bigint AS readings, sum(readings_counted)::bigint AS readings_counted
FROM audit.monthly_site
GROUP BY network, interval_start, month, account;

CALL ledger.describe_metered('audit.monthly_account', 'Each account''s month: the sum of its sites.',
  'interval_start', 'When the month starts in the network''s time zone.');

CREATE VIEW audit.monthly_site_generator AS
SELECT m.network, m.interval_start, m.month, t.account, t.site, t.generator, t.fuel, t.energy_mwh, t.emissions_kg
FROM ledger.month m
CROSS JOIN LATERAL (
  SELECT account, site, generator, fuel, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg
  FROM audit.site_contribution
  WHERE network = m.network AND interval_start >= m.interval_start AND interval_start < m.interval_end
  GROUP BY account, site, generator, fuel) t;

CREATE VIEW audit.monthly_account_generator AS
SELECT network, interval_start, month, account, generator, fuel, sum(energy_mwh) AS energy_mwh,
       sum(emissions_kg) AS emissions_kg
FROM audit.monthly_site_generator
GROUP BY network, interval_start, month, account, generator, fuel;

CALL ledger.describe_metered('audit.monthly_site_generator', 'What each source supplied to each site in a month.',
  'interval_start', 'When the month starts in the network''s time zone.',
  'energy_mwh', 'The energy supplied, in MWh.', 'emissions_kg', 'Its emissions, in kg CO2.');
CALL ledger.describe_metered('audit.monthly_account_generator', 'What each source supplied to each account in a month.',
  'interval_start', 'When the month starts in the network''s time zone.',
  'energy_mwh', 'The energy supplied, in MWh.', 'emissions_kg', 'Its emissions, in kg CO2.');

CREATE VIEW audit.meter_change AS
SELECT n.name AS network, r.interval_start, s.account, s.site, old.bus AS old_bus, r.bus AS new_bus,
       old.energy_mwh AS old_energy_mwh, r.energy_mwh AS new_energy_mwh, b.recorded_at, o.recorded_by,
       o.os_user, o.source_file, o.source_sha256, o.reason
FROM ledger.reading r
JOIN ledger.site s ON s.id = r.site_id
JOIN ledger.network n ON n.id = s.network_id
JOIN ledger.reading_batch b ON b.id = r.batch_id
JOIN ledger.origin o ON o.id = b.origin_id
LEFT JOIN LATERAL (
  SELECT bus, energy_mwh FROM ledger.reading
  WHERE (site_id, interval_start) = (r.site_id, r.interval_start) AND id < r.id ORDER BY id DESC LIMIT 1) old ON true
WHERE b.recorded_at <= audit.as_of();

CALL ledger.describe_metered('audit.meter_change', 'Every reading ever given, beside the one that it superseded.',
  'old_bus', 'The bus before; NULL for a first reading.',
  'new_bus', 'The bus of this reading.',
  'old_energy_mwh', 'The reading before, in MWh; NULL for a first reading.',
  'new_energy_mwh', 'This reading, in MWh.');

-- as_of is an exact cut: all that is stamped up to it was committed when it was taken.
CREATE TABLE ledger.publication (
  id                 bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id         int NOT NULL REFERENCES ledger.network,
  month              text NOT NULL,
  account            text,
  version            int NOT NULL CHECK (version >= 1),
  month_start        timestamptz NOT NULL,
  as_of              timestamptz NOT NULL,
  energy_mwh         float8,
  emissions_kg       float8,
  has_gaps           boolean NOT NULL,
  -- One element for each interval that had a revision.
  starts             timestamptz[] NOT NULL,
  revisions          int[] NOT NULL,
  outdated_starts    timestamptz[] NOT NULL,
  file_names         text[] NOT NULL,
  file_sha256s       text[] NOT NULL,
  program_version    text NOT NULL,
  reason             text,
  os_user            text NOT NULL,
  recorded_at        timestamptz NOT NULL DEFAULT now(),
  recorded_by        text NOT NULL DEFAULT session_user,
  sha256             bytea NOT NULL DEFAULT '',
  UNIQUE NULLS NOT DISTINCT (network_id, month, account, version)
);

CREATE FUNCTION ledger.publication_sha256(p ledger.publication) RETURNS bytea LANGUAGE sql STABLE
SET timezone = 'UTC' SET extra_float_digits = 1
RETURN sha256(convert_to((to_jsonb(p) - 'sha256')::text, 'UTF8'));

CREATE FUNCTION ledger.seal_publication() RETURNS trigger LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  NEW.recorded_at := clock_timestamp();
  NEW.recorded_by := session_user;
  NEW.sha256 := ledger.publication_sha256(NEW);
  RETURN NEW;
END $$;
CREATE TRIGGER seal BEFORE INSERT ON ledger.publication FOR EACH ROW EXECUTE FUNCTION ledger.seal_publication();

CALL ledger.make_append_only('ledger.site', 'ledger.reading_batch', 'ledger.reading', 'ledger.publication');

CREATE VIEW audit.publication AS
SELECT n.name AS network, p.month_start AS interval_start, p.month, p.account, p.version, p.as_of, p.energy_mwh,
       p.emissions_kg, p.emissions_kg / nullif(p.energy_mwh, 0) AS average_kg_per_mwh, p.has_gaps,
       cardinality(p.outdated_starts) AS intervals_outdated, p.reason, p.program_version, p.recorded_at,
       p.recorded_by, p.os_user
FROM ledger.publication p
JOIN ledger.network n ON n.id = p.network_id
WHERE p.as_of <= audit.as_of();

CREATE VIEW audit.publication_revision AS
SELECT n.name AS network, u.interval_start, p.month, p.account, p.version, u.revision,
       u.interval_start = ANY (p.outdated_starts) AS was_outdated
FROM ledger.publication p
JOIN ledger.network n ON n.id = p.network_id
CROSS JOIN LATERAL unnest(p.starts, p.revisions) u (interval_start, revision)
WHERE p.as_of <= audit.as_of();

CREATE VIEW audit.publication_file AS
SELECT n.name AS network, p.month_start AS interval_start, p.month, p.account, p.version, u.file, u.sha256
FROM ledger.publication p
JOIN ledger.network n ON n.id = p.network_id
CROSS JOIN LATERAL unnest(p.file_names, p.file_sha256s) u (file, sha256)
WHERE p.as_of <= audit.as_of();

DO $$
DECLARE
  shared text[] := ARRAY[
    'month', 'The month, as 2024-07.',
    'account', 'The consumer that the report is for; NULL for the whole grid.',
    'version', 'The version of this month''s report, from 1.'];
BEGIN
  CALL ledger.describe('audit.publication', 'Each published version of a monthly report.', VARIADIC shared || ARRAY[
    'interval_start', 'When the month starts in the network''s time zone.',
    'as_of', 'Set gridcarbon.as_of to this time, and the audit views show what the report shows.',
    'energy_mwh', 'The energy that it reports, in MWh.',
    'emissions_kg', 'The emissions traced to that energy, in kg CO2.',
    'average_kg_per_mwh', 'emissions_kg over energy_mwh, in kg CO2 per MWh.',
    'has_gaps', 'True if it was published with gaps or outdated intervals, which were accepted.',
    'intervals_outdated', 'The number of intervals whose inputs had changed since they were computed.',
    'program_version', 'The version and commit of gridcarbon that published it.']);
  CALL ledger.describe('audit.publication_revision', 'The revision of each interval that a published report pins.',
    VARIADIC shared || ARRAY['was_outdated', 'True if its inputs had changed since it was computed.']);
  CALL ledger.describe('audit.publication_file', 'The files of each report, as they were first published.',
    VARIADIC shared || ARRAY[
      'interval_start', 'When the month starts in the network''s time zone.',
      'file', 'The file''s name in the report''s folder.',
      'sha256', 'Its SHA-256, in hexadecimal.']);
END $$;
