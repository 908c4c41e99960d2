-- 200,000 orders of five lines, over the last 1,000 days. Five orders share a plan of five patterns. There are 20
-- common materials and a rare one, four machines and one that was retired early on.
PRAGMA synchronous = OFF;
PRAGMA journal_mode = OFF;
PRAGMA cache_size = -400000;
BEGIN;

CREATE TEMP TABLE five AS VALUES (1), (2), (3), (4), (5);
CREATE TEMP TABLE made AS
WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n < 199999)
SELECT n, 4 * n + 1 AS number, printf('PO-%06d', n) AS order_id, n / 5 + 1 AS plan_id, n % 5 AS place,
       strftime('%Y-%m-%dT%H:%M:%fZ', 'now', (432 * (n - 200000)) || ' seconds') AS at,
       iif(n / 5 % 997 = 0, 'brass', 'steel-' || (n / 5 * 7 % 20)) AS material,
       iif(n < 20000 AND n / 5 % 5 = 0, 'old-saw', 'saw-' || (n / 35 % 4 + 1)) AS machine,
       CASE WHEN n >= 199000 THEN iif(n % 50 = 0, 'blocked', 'in_progress')
            ELSE iif(n % 100 = 7, 'cancelled', 'completed') END AS state
FROM numbers;

INSERT INTO orders (number, order_id, revision, state, reason, message, customer, priority, received_at, completed_at,
                    pieces_ordered, pieces_cut)
SELECT number, order_id, 1, state, iif(state = 'blocked', 'out_of_stock', NULL),
       iif(state = 'blocked', 'no stock is free', NULL), 'Customer ' || (n % 500), 0, at,
       iif(state = 'completed', at, NULL), 50, 50
FROM made;

INSERT INTO lines (order_number, position, line_id, material, length, quantity, label, released, cut, planned)
SELECT number, column1, 10 * column1, material, (300 + (n * 37 + column1 * 101) % 900) * 1000000, 10,
       printf('Part %d-%d', n, column1), 10, 10, 0
FROM made CROSS JOIN five;

INSERT INTO plans (plan_id, machine, material, state, released_at, ended_at, unit, stock_used, stock_cost, cost_bound,
                   optimal, patterns, waste_percent, open_stacks, method, kerf, trim_start, trim_end, min_repeat,
                   setup_cost)
SELECT plan_id, machine, material, iif(plan_id % 200 = 0, 'aborted', 'completed'), at, at, 'mm', 50, '0', '0', 0, 5,
       2.5, 5, 'search', 0, 0, 0, 1, '0'
FROM made WHERE place = 4;

INSERT INTO patterns (plan_id, seq, stock_id, stock_length, counted, repeat, rest, cuts, done, cut_at)
SELECT plan_id, column1, 'bar', 6000000000, 0, 10, 150000000, '1 x 1190, 1 x 1180, 1 x 1170, 1 x 1160, 1 x 1150', 10,
       released_at
FROM plans CROSS JOIN five;

INSERT INTO shares (plan_id, seq, cut_position, first_piece, length, count, order_number, line_id, label, quantity,
                    surplus, released, cut, scrap)
SELECT plan_id, position, place, 0, length, 1, number, line_id, label, 10, 0, 10, 10, 0
FROM made CROSS JOIN lines ON order_number = number;

INSERT INTO plan_labels SELECT plan_id, group_concat(DISTINCT label) FROM shares GROUP BY plan_id;

-- Each pattern has two heats, and a heat lasts for 50 plans of its material. The last bars of every plan leave remnants,
-- and those of nine plans in ten are themselves remnants of the material's plan before.
INSERT INTO lots (plan_id, seq, first_repeat, count, heat, remnant_id, origin, cut_at)
SELECT plan_id, seq, 5 * column1 - 4, 5, printf('H%d-%d-%d', plan_id % 20, plan_id / 1000, column1),
       iif(seq = 5 AND column1 = 2, printf('R%d-5', plan_id), NULL),
       iif(seq = 5 AND plan_id / 20 % 10 > 0, iif(plan_id / 20 % 10 = 1, 'bar', printf('R%d-5', plan_id - 40)), NULL), cut_at
FROM patterns CROSS JOIN five WHERE column1 <= 2;
UPDATE patterns SET stock_id = printf('R%d-5', plan_id - 20) WHERE seq = 5 AND plan_id / 20 % 10 > 0;

INSERT OR IGNORE INTO places (machine, order_number) SELECT machine, number FROM made;

INSERT INTO events (number, at, kind, order_id, plan_id, machine, detail)
SELECT number + column1, at, iif(column1 = 1, 'order_' || state, iif(column1 = 2, 'plan_released', 'plan_completed')),
       iif(column1 = 1, order_id, NULL), iif(column1 = 1, NULL, plan_id), iif(column1 = 1, NULL, machine), 'as planned'
FROM made CROSS JOIN five WHERE column1 = 1 OR (place = 4 AND column1 <= 3);

INSERT INTO events (number, at, kind, order_id, detail) SELECT number, at, 'order_accepted', order_id, 'revision 1' FROM made;

INSERT INTO yields (day, machine, material, stock_mm, product_mm, surplus_mm, scrap_mm, remnant_mm, stock_used,
                    changeovers)
SELECT date(released_at), machine, material, 300000 * count(*), 292500 * count(*), 0, 0, 0, 50 * count(*), 5 * count(*)
FROM plans GROUP BY 1, 2, 3;

INSERT INTO stock (material, stock_id, length, quantity, reserved, is_remnant)
SELECT material, 'R' || n, (500 + n % 3000) * 1000000, 1, 0, 1 FROM made WHERE n < 5000;

COMMIT;
PRAGMA journal_mode = WAL;
