-- Whether only the person's files have given the item. A server's word on an item outranks theirs.
ALTER TABLE items ADD COLUMN from_file INTEGER NOT NULL DEFAULT 0;
UPDATE items SET from_file = 1 WHERE (SELECT value ->> 'source' FROM state WHERE key = 'outline') IS NULL;

-- A post's audience, so that filtering by it reads no record.
ALTER TABLE items ADD COLUMN visibility TEXT;
UPDATE items SET visibility = (SELECT parsed ->> '$.value.visibility' FROM records WHERE item = id) WHERE kind = 'post';
