-- Small JSON documents that describe the move as a whole: its accounts, stage and choices.
CREATE TABLE state (
    key   TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;

-- The catalogue. Rows are narrow, so that counting outcomes never reads a post's text.
CREATE TABLE items (
    id        INTEGER PRIMARY KEY,
    kind      TEXT NOT NULL,
    rank      INTEGER NOT NULL,           -- the kind's place in reports
    source_id TEXT NOT NULL,
    published INTEGER,                    -- Unix milliseconds
    pinned    INTEGER NOT NULL,
    bytes     INTEGER NOT NULL,           -- of the record as received
    outcome   TEXT NOT NULL DEFAULT 'pending',
    cause     TEXT,                       -- a failed item's note code
    skipped   INTEGER NOT NULL DEFAULT 0, -- the person accepted a failure
    presence  TEXT NOT NULL DEFAULT 'seen' CHECK (presence IN ('seen', 'unconfirmed', 'gone')), -- at the source
    notes     TEXT NOT NULL DEFAULT '[]',
    new_url   TEXT,
    UNIQUE (kind, source_id)
) STRICT;
CREATE INDEX items_by_outcome ON items (outcome, kind);
CREATE INDEX items_in_report_order ON items (rank, published DESC, id);

CREATE TABLE records (
    item   INTEGER PRIMARY KEY REFERENCES items,
    search TEXT NOT NULL, -- the plain text, in lower case
    parsed TEXT NOT NULL,
    raw    TEXT NOT NULL  -- as received
) STRICT;

-- An item's other wordings, when reading the source again found it edited.
CREATE TABLE other_versions (
    item   INTEGER NOT NULL REFERENCES items,
    search TEXT NOT NULL,
    raw    TEXT NOT NULL,
    PRIMARY KEY (item, search)
) STRICT;

-- Every address by which one of the person's own posts is known.
CREATE TABLE addresses (
    address TEXT PRIMARY KEY,
    item    INTEGER NOT NULL REFERENCES items
) STRICT, WITHOUT ROWID;

CREATE TABLE media (
    item     INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    location TEXT NOT NULL,
    state    TEXT NOT NULL CHECK (state IN ('wanted', 'saved', 'gone')),
    bytes    INTEGER NOT NULL, -- an estimate, for a wanted file on the web
    hash     TEXT,
    mime     TEXT,
    PRIMARY KEY (item, position)
) STRICT;
CREATE INDEX media_by_state ON media (state);

-- What Rehome has written to the destination, or may have.
CREATE TABLE journal (
    item    INTEGER NOT NULL REFERENCES items,
    step    TEXT NOT NULL,
    write   TEXT NOT NULL,
    sends   INTEGER NOT NULL,
    sent_at INTEGER NOT NULL, -- Unix milliseconds
    post    TEXT UNIQUE,      -- the copy's id: no post is ever claimed by two items
    PRIMARY KEY (item, step)
) STRICT;

-- The destination's posts that this move did not make, which are never its to delete.
CREATE TABLE earlier_posts (
    id    TEXT PRIMARY KEY,
    words TEXT NOT NULL, -- a hash of the post's words
    post  TEXT NOT NULL,
    item  INTEGER REFERENCES items, -- the item that it turned out to be a copy of
    part  INTEGER                   -- and its place in that copy's thread
) STRICT;
CREATE INDEX earlier_posts_by_item ON earlier_posts (item);
CREATE INDEX earlier_posts_by_words ON earlier_posts (words);
