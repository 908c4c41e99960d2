-- Format 2: ready dates, recall, corrections, skips, tolerances, heats, users and mitres.

DROP VIEW order_history;
DROP VIEW plan_history;
DROP VIEW pattern_history;
DROP VIEW piece_history;
DROP VIEW line_history;
DROP VIEW stock_levels;
DROP VIEW machine_states;
DROP VIEW event_log;

-- An order's arrival is an event like any other. Orders and events share one series of numbers.
ALTER TABLE events ADD COLUMN user TEXT;
INSERT INTO events (number, at, kind, order_id, detail)
SELECT number, received_at, 'order_accepted', order_id, 'revision ' || first_revision
FROM orders WHERE first_revision > 0;
ALTER TABLE orders DROP COLUMN first_revision;

ALTER TABLE orders ADD COLUMN late_cost TEXT;
ALTER TABLE orders ADD COLUMN not_before TEXT;
ALTER TABLE orders ADD COLUMN shortfall INTEGER NOT NULL DEFAULT 0; -- millionths
ALTER TABLE orders ADD COLUMN ready_at TEXT;
ALTER TABLE orders ADD COLUMN late INTEGER NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN late_reason TEXT;
UPDATE orders SET late = 1
WHERE state = 'completed' AND 1000 * unixepoch(substr(completed_at, 1, 19)) + substr(completed_at, 21, 3) > due_ms;

ALTER TABLE lines ADD COLUMN min_quantity INTEGER;
ALTER TABLE lines ADD COLUMN exhausted INTEGER NOT NULL DEFAULT 0;

ALTER TABLE plans ADD COLUMN remnant_value INTEGER NOT NULL DEFAULT 0; -- millionths
ALTER TABLE plans ADD COLUMN run_before INTEGER NOT NULL DEFAULT 0; -- stock pieces of the run that it goes on with
ALTER TABLE plans ADD COLUMN corrections INTEGER NOT NULL DEFAULT 0;
ALTER TABLE patterns ADD COLUMN skipped INTEGER NOT NULL DEFAULT 0;
ALTER TABLE patterns ADD COLUMN corrected INTEGER NOT NULL DEFAULT 0;
ALTER TABLE unplanned ADD COLUMN has_least INTEGER NOT NULL DEFAULT 0;
ALTER TABLE machines ADD COLUMN recalled INTEGER NOT NULL DEFAULT 0;
ALTER TABLE machines ADD COLUMN silent INTEGER NOT NULL DEFAULT 0;

-- The lengths whose stacks a plan leaves open for the next, on a machine with `max_open_stacks`.
CREATE TABLE open_stacks (
    plan_id INTEGER NOT NULL REFERENCES plans,
    length  INTEGER NOT NULL,
    PRIMARY KEY (plan_id, length)
) WITHOUT ROWID;

-- The work between a machine's latest reports, to which its times are fitted.
CREATE TABLE timings (
    machine          TEXT NOT NULL,
    number           INTEGER NOT NULL,
    stock_pieces     INTEGER NOT NULL,
    pieces           INTEGER NOT NULL,
    changeovers      INTEGER NOT NULL,
    material_changes INTEGER NOT NULL,
    taken_ms         INTEGER NOT NULL,
    PRIMARY KEY (machine, number)
) WITHOUT ROWID;

-- The cut stock pieces of a pattern, in stretches that are alike. It outlives the stock that it names.
CREATE TABLE lots (
    plan_id      INTEGER NOT NULL,
    seq          INTEGER NOT NULL,
    first_repeat INTEGER NOT NULL CHECK (first_repeat > 0),
    count        INTEGER NOT NULL CHECK (count > 0),
    heat         TEXT,
    remnant_id   TEXT,
    location     TEXT,
    origin       TEXT,
    taken        INTEGER NOT NULL DEFAULT 0, -- off the quantity of counted stock
    event_number INTEGER NOT NULL DEFAULT 0, -- the last before its first stock piece
    cut_at       TEXT NOT NULL,
    PRIMARY KEY (plan_id, seq, first_repeat),
    FOREIGN KEY (plan_id, seq) REFERENCES patterns
) WITHOUT ROWID;
INSERT INTO lots (plan_id, seq, first_repeat, count, remnant_id, taken, cut_at)
SELECT plan_id, seq, 1, done, iif(rest > 0 AND rest >= min_remnant, 'R' || plan_id || '-' || seq, NULL), counted, cut_at
FROM patterns JOIN plans USING (plan_id) WHERE done > 0;
CREATE INDEX lots_by_heat ON lots (heat) WHERE heat IS NOT NULL;
CREATE INDEX lots_by_remnant ON lots (remnant_id) WHERE remnant_id IS NOT NULL;

ALTER TABLE stock ADD COLUMN heat TEXT;
ALTER TABLE stock ADD COLUMN location TEXT;
ALTER TABLE stock ADD COLUMN origin TEXT;
ALTER TABLE stock ADD COLUMN stocktake INTEGER NOT NULL DEFAULT 0; -- the number of the event that last set the quantity

-- Angles are millionths of a degree: on a line as ordered, on a share as the pieces lie.
ALTER TABLE lines ADD COLUMN start_angle INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lines ADD COLUMN end_angle INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lines ADD COLUMN start_tilt INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lines ADD COLUMN end_tilt INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lines ADD COLUMN depth INTEGER;
ALTER TABLE lines ADD COLUMN turn TEXT;
ALTER TABLE shares ADD COLUMN start_angle INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN end_angle INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN start_tilt INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN end_tilt INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN depth INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN turned TEXT NOT NULL DEFAULT 'none';
ALTER TABLE plans ADD COLUMN max_angle INTEGER DEFAULT 0;
ALTER TABLE stock ADD COLUMN depth INTEGER;
ALTER TABLE stock ADD COLUMN turn TEXT;

CREATE VIEW remnant_history AS
SELECT p.material, l.remnant_id AS stock_id, t.rest / 1e6 AS length_mm, l.heat, l.count AS quantity,
       t.stock_id AS origin, l.plan_id, l.seq, p.machine, l.cut_at
FROM lots l
CROSS JOIN patterns t ON t.plan_id = l.plan_id AND t.seq = l.seq
CROSS JOIN plans p ON p.plan_id = l.plan_id
WHERE l.remnant_id IS NOT NULL;

UPDATE stock
SET origin = (SELECT origin FROM remnant_history r WHERE r.stock_id = stock.stock_id AND r.material = stock.material)
WHERE is_remnant;
UPDATE lots SET origin = (
    SELECT r.origin FROM patterns t JOIN plans p USING (plan_id) CROSS JOIN remnant_history r
    WHERE t.plan_id = lots.plan_id AND t.seq = lots.seq AND r.stock_id = t.stock_id AND r.material = p.material)
WHERE taken;

-- A plan's labels in one row, so that a search for part of one reads few rows. printf ends a label at a NUL,
-- which would hide all later ones from LIKE.
CREATE TABLE plan_labels (
    plan_id INTEGER PRIMARY KEY REFERENCES plans,
    labels  TEXT NOT NULL
);
INSERT INTO plan_labels
SELECT plan_id, group_concat(DISTINCT printf('%s', label))
FROM shares WHERE label IS NOT NULL GROUP BY plan_id;

-- The expression is that of `piece_history.length_mm`.
CREATE INDEX shares_by_length ON shares (length / 1e6);

CREATE VIEW order_history AS
SELECT order_id, revision, state, customer, due, received_at, completed_at, pieces_ordered, pieces_cut,
       priority, machine, reason, message, number AS order_number, ready_at, late, late_reason, not_before
FROM orders;

CREATE VIEW line_history AS
SELECT o.order_id, l.line_id, l.material, l.length / 1e6 AS length_mm, l.quantity, l.released, l.cut,
       l.label, l.reason, l.message, l.order_number, l.position,
       coalesce(l.min_quantity, l.quantity - l.quantity * o.shortfall / 1000000) AS min_quantity,
       l.start_angle / 1e6 AS start_angle, l.end_angle / 1e6 AS end_angle,
       l.start_tilt / 1e6 AS start_tilt, l.end_tilt / 1e6 AS end_tilt, l.depth / 1e6 AS depth_mm, l.turn
FROM lines l JOIN orders o ON o.number = l.order_number;

CREATE VIEW plan_history AS
SELECT plan_id, machine, material, state, released_at, CASE state WHEN 'completed' THEN ended_at END AS completed_at,
       stock_used, patterns, waste_percent, ended_at, stock_cost / 1e9 AS stock_cost, method, corrections
FROM plans;

CREATE VIEW pattern_history AS
SELECT plan_id, seq, stock_length / 1e6 AS stock_length_mm, repeat, done, cuts, stock_id, rest / 1e6 AS rest_mm, cut_at,
       skipped
FROM patterns;

CREATE VIEW heat_history AS
SELECT l.plan_id, l.seq, l.first_repeat, l.first_repeat + l.count - 1 AS last_repeat, l.heat, t.stock_id, l.remnant_id,
       l.location, l.origin, l.cut_at
FROM lots l CROSS JOIN patterns t ON t.plan_id = l.plan_id AND t.seq = l.seq;

-- Where each share's good pieces are among all pieces of its cut, counted from 0. Nobody reports which piece was
-- spoilt, so scrap widens the span to all that they may be.
CREATE VIEW _share_spans AS
SELECT s.*,
       s.first_piece - (SELECT sum(scrap * (first_piece < s.first_piece)) FROM shares
                        WHERE plan_id = s.plan_id AND seq = s.seq AND cut_position = s.cut_position) AS span_start,
       s.first_piece + s.cut + (SELECT sum(scrap * (first_piece >= s.first_piece)) FROM shares
                                WHERE plan_id = s.plan_id AND seq = s.seq AND cut_position = s.cut_position) AS span_end
FROM shares s;

CREATE VIEW _share_lots AS
SELECT s.*, l.heat, l.location, l.origin, l.cut_at,
       max(s.span_start, (l.first_repeat - 1) * s.count) AS lot_start,
       min(s.span_end, (l.first_repeat - 1 + l.count) * s.count) AS lot_end
FROM _share_spans s JOIN lots l ON l.plan_id = s.plan_id AND l.seq = s.seq
WHERE s.cut > 0 AND lot_start < lot_end;

CREATE VIEW piece_heats AS
SELECT o.order_id, s.line_id, s.label, p.material, s.length / 1e6 AS length_mm, s.heat,
       min(s.cut, s.lot_end - s.lot_start) AS pieces, s.plan_id, s.seq, p.machine, t.stock_id, s.origin, s.location,
       s.lot_start / s.count + 1 AS first_repeat, (s.lot_end - 1) / s.count + 1 AS last_repeat, s.cut_at, s.order_number,
       s.start_angle / 1e6 AS start_angle, s.end_angle / 1e6 AS end_angle,
       s.start_tilt / 1e6 AS start_tilt, s.end_tilt / 1e6 AS end_tilt, nullif(s.turned, 'none') AS turned
FROM _share_lots s
JOIN orders o ON o.number = s.order_number
JOIN plans p ON p.plan_id = s.plan_id
JOIN patterns t ON t.plan_id = s.plan_id AND t.seq = s.seq;

CREATE VIEW piece_history AS
SELECT o.order_id, s.line_id, s.label, p.material, s.length / 1e6 AS length_mm, s.plan_id, s.seq, p.machine,
       t.stock_id, t.stock_length / 1e6 AS stock_length_mm,
       s.first_piece / s.count + 1 AS first_repeat, (s.first_piece + s.quantity - 1) / s.count + 1 AS last_repeat,
       s.quantity, s.surplus, s.released, s.cut, s.scrap, t.cut_at,
       s.cut_position, s.count, s.first_piece, s.order_number,
       (SELECT group_concat(DISTINCT heat) FROM _share_lots
        WHERE (plan_id, seq, cut_position, first_piece) = (s.plan_id, s.seq, s.cut_position, s.first_piece)) AS heat,
       (SELECT group_concat(DISTINCT location) FROM _share_lots
        WHERE (plan_id, seq, cut_position, first_piece) = (s.plan_id, s.seq, s.cut_position, s.first_piece)) AS location,
       (SELECT max(origin) FROM lots WHERE plan_id = s.plan_id AND seq = s.seq) AS origin,
       s.start_angle / 1e6 AS start_angle, s.end_angle / 1e6 AS end_angle,
       s.start_tilt / 1e6 AS start_tilt, s.end_tilt / 1e6 AS end_tilt, nullif(s.turned, 'none') AS turned
FROM shares s
JOIN orders o ON o.number = s.order_number
JOIN plans p ON p.plan_id = s.plan_id
JOIN patterns t ON t.plan_id = s.plan_id AND t.seq = s.seq;

CREATE VIEW label_index AS
SELECT plan_id, labels FROM plan_labels;

CREATE VIEW stock_levels AS
SELECT material, stock_id, length / 1e6 AS length_mm, quantity, reserved, is_remnant,
       max(0, quantity - reserved) AS free, cost / 1e9 AS cost, heat, location, origin, depth / 1e6 AS depth_mm, turn
FROM stock;

CREATE VIEW machine_states AS
SELECT machine, held, CASE WHEN latest <> closed THEN latest END AS plan_id, closed, recalled, silent
FROM machines;

-- `daily_yield` without its rounding, which takes most of the time of a sum.
CREATE VIEW yield_sums AS
SELECT day, machine, material, stock_mm, product_mm, remnant_mm, stock_mm - product_mm - remnant_mm AS waste_mm,
       changeovers, surplus_mm, scrap_mm, stock_used
FROM yields;

CREATE VIEW event_log AS
SELECT at, kind, order_id, plan_id, machine, detail, number AS event_number, user FROM events;
