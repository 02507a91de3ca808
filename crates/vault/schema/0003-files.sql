-- Whether only the person's files have given the item. A server's word on an item outranks theirs.
ALTER TABLE items ADD COLUMN from_file INTEGER NOT NULL DEFAULT 0;
UPDATE items SET from_file = 1 WHERE (SELECT value ->> 'source' FROM state WHERE key = 'outline') IS NULL;

-- A post's audience, so that filtering by it reads no record.
ALTER TABLE items ADD COLUMN visibility TEXT;
UPDATE items SET visibility = (SELECT parsed ->> '$.value.visibility' FROM records WHERE item = id) WHERE kind = 'post';

-- A filtered page of the report is read off an index, in its order.
DROP INDEX items_by_outcome;
CREATE INDEX items_by_outcome ON items (outcome, rank, published DESC);
CREATE INDEX items_by_visibility ON items (visibility, rank, published DESC) WHERE visibility IS NOT NULL;
CREATE INDEX missing_media ON media (item, position) WHERE location ->> 'in' = 'missing';

-- The search index. src/search.rs says what its row ids and terms are.
CREATE VIRTUAL TABLE search USING fts5 (terms, content = '', contentless_delete = 1, tokenize = 'ascii');
-- Its pieces are merged once, when a reading ends, and before that only when sixteen pile up.
INSERT INTO search (search, rank) VALUES ('automerge', 0);
CREATE VIRTUAL TABLE search_terms USING fts5vocab (search, instance);
-- The items to add to it before the transaction ends.
CREATE TABLE unindexed (item INTEGER PRIMARY KEY) STRICT;
INSERT INTO unindexed SELECT id FROM items;

-- The remaining tables only sum up `items` and `media`, so that showing a move reads neither.
-- Triggers keep them true, whichever statement makes a change.

CREATE TABLE item_tallies (
    rank       INTEGER NOT NULL,
    kind       TEXT NOT NULL,
    outcome    TEXT NOT NULL,
    cause      TEXT NOT NULL, -- empty for none
    visibility TEXT NOT NULL, -- empty for none
    from_file  INTEGER NOT NULL,
    has_notes  INTEGER NOT NULL,
    count      INTEGER NOT NULL,
    bytes      INTEGER NOT NULL,
    PRIMARY KEY (rank, outcome, cause, visibility, from_file, has_notes)
) STRICT, WITHOUT ROWID;
INSERT INTO item_tallies
    SELECT rank, kind, outcome, ifnull(cause, ''), ifnull(visibility, ''), from_file, notes != '[]', count(*), sum(bytes)
    FROM items GROUP BY 1, 2, 3, 4, 5, 6, 7;

CREATE TRIGGER tally_new_item AFTER INSERT ON items BEGIN
    INSERT INTO item_tallies VALUES
        (new.rank, new.kind, new.outcome, ifnull(new.cause, ''), ifnull(new.visibility, ''), new.from_file, new.notes != '[]', 0, 0)
    ON CONFLICT DO NOTHING;
    UPDATE item_tallies SET count = count + 1, bytes = bytes + new.bytes
    WHERE (rank, outcome, cause, visibility, from_file, has_notes)
        = (new.rank, new.outcome, ifnull(new.cause, ''), ifnull(new.visibility, ''), new.from_file, new.notes != '[]');
END;
CREATE TRIGGER tally_changed_item AFTER UPDATE OF outcome, cause, visibility, from_file, notes, bytes ON items BEGIN
    INSERT INTO item_tallies VALUES
        (old.rank, old.kind, old.outcome, ifnull(old.cause, ''), ifnull(old.visibility, ''), old.from_file, old.notes != '[]', -1, -old.bytes),
        (new.rank, new.kind, new.outcome, ifnull(new.cause, ''), ifnull(new.visibility, ''), new.from_file, new.notes != '[]', 1, new.bytes)
    ON CONFLICT DO UPDATE SET count = count + excluded.count, bytes = bytes + excluded.bytes;
END;

-- How many items have each note. An item begins with none.
CREATE TABLE note_tallies (
    kind  TEXT NOT NULL,
    code  TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (kind, code)
) STRICT, WITHOUT ROWID;
INSERT INTO note_tallies
    SELECT kind, note.value ->> 'code', count(DISTINCT items.id) FROM items, json_each(notes) AS note GROUP BY 1, 2;

-- Which pending items have each note, for the plan's examples.
CREATE TABLE planned_changes (
    kind TEXT NOT NULL,
    code TEXT NOT NULL,
    item INTEGER NOT NULL,
    PRIMARY KEY (kind, code, item)
) STRICT, WITHOUT ROWID;
INSERT OR IGNORE INTO planned_changes
    SELECT kind, note.value ->> 'code', items.id FROM items, json_each(notes) AS note WHERE outcome = 'pending';

CREATE TRIGGER untally_old_notes BEFORE UPDATE OF outcome, notes ON items WHEN old.notes != '[]' BEGIN
    UPDATE note_tallies SET count = count - 1
    WHERE kind = old.kind AND code IN (SELECT value ->> 'code' FROM json_each(old.notes));
    DELETE FROM planned_changes
    WHERE old.outcome = 'pending' AND kind = old.kind AND code IN (SELECT value ->> 'code' FROM json_each(old.notes)) AND item = old.id;
END;
CREATE TRIGGER tally_new_notes AFTER UPDATE OF outcome, notes ON items WHEN new.notes != '[]' BEGIN
    INSERT INTO note_tallies SELECT DISTINCT new.kind, value ->> 'code', 1 FROM json_each(new.notes) WHERE true
    ON CONFLICT DO UPDATE SET count = count + 1;
    INSERT INTO planned_changes SELECT new.kind, value ->> 'code', new.id FROM json_each(new.notes) WHERE new.outcome = 'pending'
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER untally_deleted_item BEFORE DELETE ON items BEGIN
    UPDATE items SET notes = '[]' WHERE id = old.id;
    INSERT INTO item_tallies VALUES
        (old.rank, old.kind, old.outcome, ifnull(old.cause, ''), ifnull(old.visibility, ''), old.from_file, false, -1, -old.bytes)
    ON CONFLICT DO UPDATE SET count = count - 1, bytes = bytes + excluded.bytes;
END;

-- Files, by their items' kind and outcome.
CREATE TABLE media_tallies (
    kind    TEXT NOT NULL,
    outcome TEXT NOT NULL,
    state   TEXT NOT NULL,
    on_web  INTEGER NOT NULL,
    count   INTEGER NOT NULL,
    bytes   INTEGER NOT NULL,
    PRIMARY KEY (kind, outcome, state, on_web)
) STRICT, WITHOUT ROWID;
INSERT INTO media_tallies
    SELECT kind, outcome, state, location ->> 'in' = 'web', count(*), sum(media.bytes)
    FROM media JOIN items ON id = item GROUP BY 1, 2, 3, 4;

CREATE TRIGGER tally_new_file AFTER INSERT ON media BEGIN
    INSERT INTO media_tallies
        SELECT kind, outcome, new.state, new.location ->> 'in' = 'web', 1, new.bytes FROM items WHERE id = new.item
    ON CONFLICT DO UPDATE SET count = count + 1, bytes = bytes + excluded.bytes;
END;
CREATE TRIGGER tally_changed_file AFTER UPDATE ON media BEGIN
    INSERT INTO media_tallies
        SELECT kind, outcome, old.state, old.location ->> 'in' = 'web', -1, -old.bytes FROM items WHERE id = old.item UNION ALL
        SELECT kind, outcome, new.state, new.location ->> 'in' = 'web', 1, new.bytes FROM items WHERE id = new.item
    ON CONFLICT DO UPDATE SET count = count + excluded.count, bytes = bytes + excluded.bytes;
END;
CREATE TRIGGER untally_deleted_file AFTER DELETE ON media BEGIN
    INSERT INTO media_tallies
        SELECT kind, outcome, old.state, old.location ->> 'in' = 'web', -1, -old.bytes FROM items WHERE id = old.item
    ON CONFLICT DO UPDATE SET count = count - 1, bytes = bytes + excluded.bytes;
END;
CREATE TRIGGER tally_files_of_changed_item AFTER UPDATE OF outcome ON items
WHEN old.outcome != new.outcome AND EXISTS (SELECT 1 FROM media WHERE item = new.id) BEGIN
    INSERT INTO media_tallies
        SELECT old.kind, old.outcome, state, location ->> 'in' = 'web', -1, -bytes FROM media WHERE item = old.id UNION ALL
        SELECT new.kind, new.outcome, state, location ->> 'in' = 'web', 1, bytes FROM media WHERE item = new.id
    ON CONFLICT DO UPDATE SET count = count + excluded.count, bytes = bytes + excluded.bytes;
END;
