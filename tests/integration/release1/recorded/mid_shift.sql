-- Written by release 1; see make_mid_shift.
PRAGMA page_size = 2048;
PRAGMA application_id = 1129665616;
PRAGMA user_version = 1;
PRAGMA journal_mode = wal;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE shop (
    id           INTEGER PRIMARY KEY CHECK (id = 1),
    last_plan_id INTEGER NOT NULL CHECK (last_plan_id BETWEEN 0 AND 2147483647),
    backed_up_at TEXT -- set only in a backup
);
INSERT INTO shop VALUES(1,4,NULL);
CREATE TABLE orders (
    number         INTEGER PRIMARY KEY, -- from one series with events.number
    order_id       TEXT NOT NULL UNIQUE,
    revision       INTEGER NOT NULL CHECK (revision >= 0),
    -- Comparisons, because SQLite builds a table for a long IN list each time that it checks one.
    state          TEXT NOT NULL CHECK (state = 'accepted' OR state = 'planned' OR state = 'released'
                       OR state = 'in_progress' OR state = 'blocked' OR state = 'completed' OR state = 'cancelled'),
    reason         TEXT CHECK ((reason IS NOT NULL) = (state = 'blocked')),
    message        TEXT,
    customer       TEXT,
    due            TEXT,
    due_ms         INTEGER,
    priority       INTEGER NOT NULL,
    machine        TEXT,
    surplus        INTEGER CHECK (surplus >= -1), -- millionths; -1 is any
    received_at    TEXT NOT NULL,
    completed_at   TEXT,
    finished_ms    INTEGER, -- set while a finished order's status is published
    pieces_ordered INTEGER NOT NULL CHECK (pieces_ordered >= 0),
    pieces_cut     INTEGER NOT NULL CHECK (pieces_cut >= 0),
    first_revision INTEGER NOT NULL
);
INSERT INTO orders VALUES(1,'DONE',1,'completed',NULL,NULL,'Müller & Söhne','2026-01-15',1768521599999,0,NULL,NULL,'2026-12-23T06:38:54.862Z','2026-12-23T06:38:56.423Z',1798007936423,1,1,1);
INSERT INTO orders VALUES(6,'HALF',1,'in_progress',NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-23T06:38:57.937Z',NULL,NULL,11,1,1);
INSERT INTO orders VALUES(9,'REVISED',2,'planned',NULL,NULL,NULL,NULL,NULL,1,NULL,NULL,'2026-12-23T06:39:01.060Z',NULL,NULL,6,0,1);
INSERT INTO orders VALUES(11,'CANCELLED',1,'cancelled',NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-23T06:39:04.214Z',NULL,1798007945761,5,0,1);
INSERT INTO orders VALUES(13,'BLOCKED',1,'blocked','out_of_stock','line 1: oak: too little free stock for 1,900 mm; add stock of at least 1,900 mm',NULL,NULL,NULL,0,NULL,NULL,'2026-12-23T06:39:07.330Z',NULL,NULL,2,0,1);
INSERT INTO orders VALUES(16,'ABORTED',1,'in_progress',NULL,NULL,NULL,NULL,NULL,0,'saw-2',NULL,'2026-12-23T06:39:10.411Z',NULL,NULL,6,2,1);
INSERT INTO orders VALUES(20,'SLIT',1,'completed',NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-23T06:39:15.050Z','2026-12-23T06:39:15.062Z',1798007955062,8,8,1);
CREATE TABLE documents (
    order_number INTEGER PRIMARY KEY REFERENCES orders,
    document     TEXT NOT NULL
);
INSERT INTO documents VALUES(1,'{"order_id":"DONE","material":"steel","customer":"Müller & Söhne","due":"2026-01-15","lines":[{"length":3500,"quantity":1}]}');
INSERT INTO documents VALUES(6,'{"order_id":"HALF","material":"steel","lines":[{"id":"10","length":2900,"quantity":8,"label":"post"},{"id":"20","length":5500,"quantity":3}]}');
INSERT INTO documents VALUES(9,'{"order_id":"REVISED","revision":2,"material":"steel","priority":1,"lines":[{"length":1200,"quantity":6}]}');
INSERT INTO documents VALUES(11,'{"order_id":"CANCELLED","material":"steel","lines":[{"length":777,"quantity":5}]}');
INSERT INTO documents VALUES(13,'{"order_id":"BLOCKED","material":"oak","lines":[{"length":1900,"quantity":2}]}');
INSERT INTO documents VALUES(16,'{"order_id":"ABORTED","material":"alu","machine":"saw-2","lines":[{"length":2500,"quantity":6}]}');
INSERT INTO documents VALUES(20,'{"order_id":"SLIT","material":"film","lines":[{"length":500,"quantity":8}]}');
CREATE TABLE lines (
    order_number INTEGER NOT NULL REFERENCES orders,
    position     INTEGER NOT NULL,
    line_id      TEXT NOT NULL,
    material     TEXT NOT NULL,
    length       INTEGER NOT NULL CHECK (length > 0),
    quantity     INTEGER NOT NULL CHECK (quantity > 0),
    max_quantity INTEGER,
    label        TEXT,
    released     INTEGER NOT NULL,
    cut          INTEGER NOT NULL CHECK (cut BETWEEN 0 AND released),
    planned      INTEGER NOT NULL CHECK (planned IN (0, 1)),
    reason       TEXT,
    message      TEXT,
    PRIMARY KEY (order_number, position)
) WITHOUT ROWID;
INSERT INTO lines VALUES(1,0,'1','steel',3500000000,1,NULL,NULL,1,1,0,NULL,NULL);
INSERT INTO lines VALUES(6,0,'10','steel',2900000000,8,NULL,'post',8,0,0,NULL,NULL);
INSERT INTO lines VALUES(6,1,'20','steel',5500000000,3,NULL,NULL,2,1,1,NULL,NULL);
INSERT INTO lines VALUES(9,0,'1','steel',1200000000,6,NULL,NULL,0,0,1,NULL,NULL);
INSERT INTO lines VALUES(11,0,'1','steel',777000000,5,NULL,NULL,0,0,0,NULL,NULL);
INSERT INTO lines VALUES(13,0,'1','oak',1900000000,2,NULL,NULL,0,0,0,'out_of_stock','oak: too little free stock for 1,900 mm; add stock of at least 1,900 mm');
INSERT INTO lines VALUES(16,0,'1','alu',2500000000,6,NULL,NULL,2,2,1,NULL,NULL);
INSERT INTO lines VALUES(20,0,'1','film',500000000,8,NULL,NULL,8,8,0,NULL,NULL);
CREATE TABLE plans (
    plan_id         INTEGER PRIMARY KEY CHECK (plan_id BETWEEN 1 AND 2147483647),
    machine         TEXT NOT NULL,
    material        TEXT NOT NULL,
    state           TEXT NOT NULL CHECK (state = 'released' OR state = 'running' OR state = 'completed'
                        OR state = 'aborted'),
    released_at     TEXT NOT NULL,
    ended_at        TEXT CHECK ((ended_at IS NULL) = (state IN ('released', 'running'))),
    unit            TEXT NOT NULL,
    stock_used      INTEGER NOT NULL CHECK (stock_used > 0),
    stock_cost      TEXT NOT NULL, -- digits: a plan's cost can pass 64 bits
    cost_bound      TEXT NOT NULL,
    optimal         INTEGER NOT NULL CHECK (optimal IN (0, 1)),
    patterns        INTEGER NOT NULL CHECK (patterns > 0),
    waste_percent   REAL NOT NULL,
    open_stacks     INTEGER NOT NULL,
    method          TEXT NOT NULL,
    -- The machine as it was at the release.
    kerf            INTEGER NOT NULL,
    trim_start      INTEGER NOT NULL,
    trim_end        INTEGER NOT NULL,
    max_pieces      INTEGER,
    max_distinct    INTEGER,
    max_waste       INTEGER,
    min_repeat      INTEGER NOT NULL,
    max_open_stacks INTEGER,
    min_remnant     INTEGER,
    setup_cost      TEXT NOT NULL
);
INSERT INTO plans VALUES(1,'saw-1','steel','completed','2026-12-23T06:38:54.930Z','2026-12-23T06:38:56.423Z','mm',1,'6000000000000','6000000000000',1,1,0.050000000000000002775,1,'search',3000000,0,0,NULL,NULL,NULL,1,NULL,1000000000,'0');
INSERT INTO plans VALUES(2,'saw-1','steel','running','2026-12-23T06:38:57.962Z',NULL,'mm',7,'42000000000000','42000000000000',1,2,5.4800000000000004263,1,'search',3000000,0,0,NULL,NULL,NULL,1,NULL,1000000000,'0');
INSERT INTO plans VALUES(3,'saw-2','alu','aborted','2026-12-23T06:39:10.434Z','2026-12-23T06:39:13.518Z','mm',3,'90000000000','90000000000',1,1,0.0,1,'search',0,0,0,NULL,NULL,NULL,1,NULL,NULL,'0');
INSERT INTO plans VALUES(4,'slitter','film','completed','2026-12-23T06:39:15.062Z','2026-12-23T06:39:15.062Z','mm',2,'4000000000000','4000000000000',1,1,0.0,1,'search',0,0,0,NULL,NULL,NULL,1,NULL,NULL,'0');
CREATE TABLE patterns (
    plan_id      INTEGER NOT NULL REFERENCES plans,
    seq          INTEGER NOT NULL CHECK (seq > 0),
    stock_id     TEXT NOT NULL,
    stock_length INTEGER NOT NULL CHECK (stock_length > 0),
    counted      INTEGER NOT NULL CHECK (counted IN (0, 1)),
    repeat       INTEGER NOT NULL CHECK (repeat > 0),
    rest         INTEGER NOT NULL CHECK (rest >= 0),
    cuts         TEXT NOT NULL, -- for people to read
    done         INTEGER NOT NULL CHECK (done BETWEEN 0 AND repeat),
    cut_at       TEXT,
    PRIMARY KEY (plan_id, seq)
) WITHOUT ROWID;
INSERT INTO patterns VALUES(1,1,'standard-6000',6000000000,0,1,2497000000,'1 x 3500',1,'2026-12-23T06:38:56.423Z');
INSERT INTO patterns VALUES(2,1,'standard-6000',6000000000,0,3,497000000,'1 x 5500',2,'2026-12-23T06:38:59.484Z');
INSERT INTO patterns VALUES(2,2,'standard-6000',6000000000,0,4,194000000,'2 x 2900',0,NULL);
INSERT INTO patterns VALUES(3,1,'rack',5000000000,1,3,0,'2 x 2500',1,'2026-12-23T06:39:11.970Z');
INSERT INTO patterns VALUES(4,1,'standard-2000',2000000000,0,2,0,'4 x 500',2,'2026-12-23T06:39:15.062Z');
CREATE TABLE shares (
    plan_id      INTEGER NOT NULL,
    seq          INTEGER NOT NULL,
    cut_position INTEGER NOT NULL,
    first_piece  INTEGER NOT NULL, -- how many pieces of the cut come off before this share's
    length       INTEGER NOT NULL CHECK (length > 0),
    count        INTEGER NOT NULL CHECK (count > 0),
    order_number INTEGER NOT NULL REFERENCES orders,
    line_id      TEXT NOT NULL,
    label        TEXT,
    quantity     INTEGER NOT NULL CHECK (quantity > 0),
    surplus      INTEGER NOT NULL CHECK (surplus BETWEEN 0 AND quantity),
    released     INTEGER NOT NULL CHECK (released + scrap <= quantity),
    cut          INTEGER NOT NULL CHECK (cut BETWEEN 0 AND released),
    scrap        INTEGER NOT NULL CHECK (scrap >= 0),
    PRIMARY KEY (plan_id, seq, cut_position, first_piece),
    FOREIGN KEY (plan_id, seq) REFERENCES patterns
) WITHOUT ROWID;
INSERT INTO shares VALUES(1,1,1,0,3500000000,1,1,'1',NULL,1,0,1,1,0);
INSERT INTO shares VALUES(2,1,1,0,5500000000,1,6,'20',NULL,3,0,2,1,1);
INSERT INTO shares VALUES(2,2,1,0,2900000000,2,6,'10','post',8,0,8,0,0);
INSERT INTO shares VALUES(3,1,1,0,2500000000,2,16,'1',NULL,6,0,2,2,0);
INSERT INTO shares VALUES(4,1,1,0,500000000,4,20,'1',NULL,8,0,8,8,0);
CREATE TABLE places (
    machine      TEXT NOT NULL,
    order_number INTEGER NOT NULL REFERENCES orders,
    PRIMARY KEY (machine, order_number)
) WITHOUT ROWID;
INSERT INTO places VALUES('saw-1',1);
INSERT INTO places VALUES('saw-1',6);
INSERT INTO places VALUES('saw-2',16);
INSERT INTO places VALUES('slitter',20);
CREATE TABLE unplanned (
    plan_id  INTEGER NOT NULL REFERENCES plans,
    position INTEGER NOT NULL,
    order_id TEXT NOT NULL,
    line_id  TEXT NOT NULL,
    quantity INTEGER NOT NULL CHECK (quantity > 0),
    reason   TEXT NOT NULL,
    message  TEXT NOT NULL,
    PRIMARY KEY (plan_id, position)
) WITHOUT ROWID;
CREATE TABLE stock (
    material   TEXT NOT NULL,
    stock_id   TEXT NOT NULL,
    length     INTEGER NOT NULL CHECK (length > 0),
    quantity   INTEGER NOT NULL CHECK (quantity >= 0),
    reserved   INTEGER NOT NULL CHECK (reserved >= 0),
    cost       TEXT,
    is_remnant INTEGER NOT NULL CHECK (is_remnant IN (0, 1)),
    PRIMARY KEY (material, stock_id)
) WITHOUT ROWID;
INSERT INTO stock VALUES('alu','rack',5000000000,9,0,'30000000000',0);
INSERT INTO stock VALUES('steel','R1-1',2497000000,1,0,NULL,1);
CREATE TABLE machines (
    machine  TEXT PRIMARY KEY,
    held     INTEGER NOT NULL CHECK (held IN (0, 1)),
    latest   INTEGER NOT NULL,
    closed   INTEGER NOT NULL CHECK (closed BETWEEN 0 AND latest),
    in_doubt INTEGER NOT NULL CHECK (in_doubt IN (0, 1))
) WITHOUT ROWID;
INSERT INTO machines VALUES('saw-1',0,2,1,0);
INSERT INTO machines VALUES('saw-2',1,3,3,0);
INSERT INTO machines VALUES('slitter',0,4,4,0);
CREATE TABLE requests (
    scope      TEXT NOT NULL,
    request_id TEXT NOT NULL,
    PRIMARY KEY (scope, request_id)
) WITHOUT ROWID;
INSERT INTO requests VALUES('machine saw-2','stop-1');
INSERT INTO requests VALUES('stock alu','count-1');
CREATE TABLE outgoing (plan_id INTEGER PRIMARY KEY REFERENCES plans);
CREATE TABLE attempts (
    material TEXT PRIMARY KEY,
    count    INTEGER NOT NULL CHECK (count > 0)
) WITHOUT ROWID;
CREATE TABLE yields (
    day         TEXT NOT NULL,
    machine     TEXT NOT NULL,
    material    TEXT NOT NULL,
    stock_mm    REAL NOT NULL,
    product_mm  REAL NOT NULL,
    surplus_mm  REAL NOT NULL,
    scrap_mm    REAL NOT NULL,
    remnant_mm  REAL NOT NULL,
    stock_used  INTEGER NOT NULL,
    changeovers INTEGER NOT NULL,
    PRIMARY KEY (day, machine, material)
) WITHOUT ROWID;
INSERT INTO yields VALUES('2026-12-23','saw-1','steel',18000.0,9000.0,0.0,5500.0,2497.0,3,2);
INSERT INTO yields VALUES('2026-12-23','saw-2','alu',5000.0,5000.0,0.0,0.0,0.0,1,1);
INSERT INTO yields VALUES('2026-12-23','slitter','film',4000.0,4000.0,0.0,0.0,0.0,2,1);
CREATE TABLE events (
    number   INTEGER PRIMARY KEY,
    at       TEXT NOT NULL,
    kind     TEXT NOT NULL,
    order_id TEXT,
    plan_id  INTEGER,
    machine  TEXT,
    detail   TEXT NOT NULL
);
INSERT INTO events VALUES(2,'2026-12-23T06:38:54.930Z','plan_released',NULL,1,'saw-1','steel: stock 1, patterns 1, orders 1');
INSERT INTO events VALUES(3,'2026-12-23T06:38:56.423Z','remnant',NULL,1,'saw-1','R1-1: 1 x 2,497 mm');
INSERT INTO events VALUES(4,'2026-12-23T06:38:56.423Z','plan_completed',NULL,1,'saw-1','every pattern reported');
INSERT INTO events VALUES(5,'2026-12-23T06:38:56.423Z','order_completed','DONE',NULL,NULL,'');
INSERT INTO events VALUES(7,'2026-12-23T06:38:57.962Z','plan_released',NULL,2,'saw-1','steel: stock 7, patterns 2, orders 1');
INSERT INTO events VALUES(8,'2026-12-23T06:38:59.484Z','scrap','HALF',2,'saw-1','line 20: 1 x 5,500 mm');
INSERT INTO events VALUES(10,'2026-12-23T06:39:02.614Z','order_revised','REVISED',NULL,NULL,'revision 2');
INSERT INTO events VALUES(12,'2026-12-23T06:39:05.761Z','order_cancelled','CANCELLED',NULL,NULL,'');
INSERT INTO events VALUES(14,'2026-12-23T06:39:07.354Z','order_blocked','BLOCKED',NULL,NULL,'out_of_stock: line 1: oak: too little free stock for 1,900 mm; add stock of at least 1,900 mm');
INSERT INTO events VALUES(15,'2026-12-23T06:39:08.866Z','stock_set',NULL,NULL,NULL,'alu: rack = 10 x 5,000 mm');
INSERT INTO events VALUES(17,'2026-12-23T06:39:10.434Z','plan_released',NULL,3,'saw-2','alu: stock 3, patterns 1, orders 1');
INSERT INTO events VALUES(18,'2026-12-23T06:39:13.518Z','plan_aborted',NULL,3,'saw-2','by command');
INSERT INTO events VALUES(19,'2026-12-23T06:39:13.518Z','machine_held',NULL,NULL,'saw-2','plan 3 was aborted');
INSERT INTO events VALUES(21,'2026-12-23T06:39:15.062Z','plan_released',NULL,4,'slitter','film: stock 2, patterns 1, orders 1');
INSERT INTO events VALUES(22,'2026-12-23T06:39:15.062Z','plan_completed',NULL,4,'slitter','the controller only listens');
INSERT INTO events VALUES(23,'2026-12-23T06:39:15.062Z','order_completed','SLIT',NULL,NULL,'');
CREATE INDEX orders_by_state ON orders (state);
CREATE INDEX orders_by_arrival ON orders (received_at);
CREATE INDEX orders_by_finish ON orders (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX lines_by_material ON lines (material);
CREATE INDEX plans_by_machine ON plans (machine);
CREATE INDEX plans_by_material ON plans (material);
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plans_by_release ON plans (released_at);
CREATE INDEX shares_by_order ON shares (order_number);
CREATE INDEX events_by_time ON events (at);
CREATE INDEX events_by_kind ON events (kind);
CREATE INDEX events_by_order ON events (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX events_by_plan ON events (plan_id) WHERE plan_id IS NOT NULL;
CREATE INDEX events_by_machine ON events (machine) WHERE machine IS NOT NULL;
CREATE VIEW order_history AS
SELECT order_id, revision, state, customer, due, received_at, completed_at, pieces_ordered, pieces_cut,
       priority, machine, reason, message, number AS order_number
FROM orders;
CREATE VIEW order_documents AS
SELECT order_id, revision, document FROM orders JOIN documents ON order_number = number;
CREATE VIEW order_machines AS
SELECT machine, order_number FROM places;
CREATE VIEW line_history AS
SELECT o.order_id, l.line_id, l.material, l.length / 1e6 AS length_mm, l.quantity, l.released, l.cut,
       l.label, l.reason, l.message, l.order_number, l.position
FROM lines l JOIN orders o ON o.number = l.order_number;
CREATE VIEW plan_history AS
SELECT plan_id, machine, material, state, released_at, CASE state WHEN 'completed' THEN ended_at END AS completed_at,
       stock_used, patterns, waste_percent, ended_at, stock_cost / 1e9 AS stock_cost, method
FROM plans;
CREATE VIEW pattern_history AS
SELECT plan_id, seq, stock_length / 1e6 AS stock_length_mm, repeat, done, cuts, stock_id, rest / 1e6 AS rest_mm, cut_at
FROM patterns;
CREATE VIEW piece_history AS
SELECT o.order_id, s.line_id, s.label, p.material, s.length / 1e6 AS length_mm, s.plan_id, s.seq, p.machine,
       t.stock_id, t.stock_length / 1e6 AS stock_length_mm,
       s.first_piece / s.count + 1 AS first_repeat, (s.first_piece + s.quantity - 1) / s.count + 1 AS last_repeat,
       s.quantity, s.surplus, s.released, s.cut, s.scrap, t.cut_at,
       s.cut_position, s.count, s.first_piece, s.order_number
FROM shares s
JOIN orders o ON o.number = s.order_number
JOIN plans p ON p.plan_id = s.plan_id
JOIN patterns t ON t.plan_id = s.plan_id AND t.seq = s.seq;
CREATE VIEW stock_levels AS
SELECT material, stock_id, length / 1e6 AS length_mm, quantity, reserved, is_remnant,
       max(0, quantity - reserved) AS free, cost / 1e9 AS cost
FROM stock;
CREATE VIEW machine_states AS
SELECT machine, held, CASE WHEN latest <> closed THEN latest END AS plan_id, closed FROM machines;
CREATE VIEW daily_yield AS
SELECT day, machine, material, round(stock_mm, 6) AS stock_mm, round(product_mm, 6) AS product_mm,
       round(remnant_mm, 6) AS remnant_mm, round(stock_mm - product_mm - remnant_mm, 6) AS waste_mm, changeovers,
       round(surplus_mm, 6) AS surplus_mm, round(scrap_mm, 6) AS scrap_mm, stock_used
FROM yields;
CREATE VIEW event_log AS
SELECT at, kind, order_id, plan_id, machine, detail, number AS event_number FROM events
UNION ALL
SELECT received_at, CAST('order_accepted' AS TEXT), order_id, CAST(NULL AS INTEGER), CAST(NULL AS TEXT),
       CAST('revision ' || first_revision AS TEXT), number
FROM orders WHERE first_revision > 0;
COMMIT;
