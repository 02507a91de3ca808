-- Where a saved file is now said to be. The saved one stays in use until that has been fetched.
ALTER TABLE media ADD COLUMN replacement TEXT;
-- How the destination last took the file, unless it took it as it was: 'scaled' or 'refused'.
ALTER TABLE media ADD COLUMN upload TEXT;
-- Whether the person chose to go on without the file.
ALTER TABLE media ADD COLUMN written_off INTEGER NOT NULL DEFAULT 0;
CREATE INDEX media_to_replace ON media (item) WHERE replacement IS NOT NULL;

-- The saved files that an earlier version of an item had, and the present one does not.
CREATE TABLE earlier_media (
    item     INTEGER NOT NULL REFERENCES items,
    location TEXT NOT NULL,
    hash     TEXT NOT NULL,
    mime     TEXT NOT NULL,
    bytes    INTEGER NOT NULL,
    PRIMARY KEY (item, location, hash)
) STRICT, WITHOUT ROWID;

-- The items that the destination has agreed to remove, but has not yet been seen without.
CREATE TABLE removals (
    item  INTEGER PRIMARY KEY REFERENCES items,
    notes TEXT NOT NULL -- on what had to stay, or could not be put back
) STRICT;

-- Posting can now be stopped for several causes.
UPDATE state
SET value = json_remove(json_set(value, '$.posting_stopped', iif(value ->> 'backdating_off', 'backdating_off', NULL)), '$.backdating_off')
WHERE key = 'standing';
