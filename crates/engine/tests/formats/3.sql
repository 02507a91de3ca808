-- A small archive and its lists, copied to a practice server, in vault format 3. Never edit or regenerate it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE state (
    key   TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;
INSERT INTO state VALUES('outline','{"created":"2026-12-21T12:50:52.850041369Z","practice":false,"owner":{"user":"wren","host":"old.example"},"source":null,"files":["/home/wren/Downloads/archive","/home/wren/Downloads/blocked_accounts.csv","/home/wren/Downloads/blocked_domains.csv","/home/wren/Downloads/following_accounts.csv","/home/wren/Downloads/lists.csv"],"answers":{"kinds":{},"owner":null},"appearances":{},"destination":{"server":{"origin":"http://127.0.0.1:37619/","handle_host":"127.0.0.1:37619","dialect":"go_to_social","software":"GoToSocial","version":"0.20.0","oauth":{"register":"http://127.0.0.1:37619/api/v1/apps","authorize":"http://127.0.0.1:37619/oauth/authorize","token":"http://127.0.0.1:37619/oauth/token","revoke":"http://127.0.0.1:37619/oauth/revoke"},"portability":null,"typed_hosts":["127.0.0.1"]},"account":{"id":"01MACAF8QX000000000000006K","handle":{"user":"wren","host":"127.0.0.1:37619"},"url":"http://127.0.0.1:37619/@wren","profile":{"name":"wren","bio":"","fields":[],"avatar":null,"header":null,"locked":true,"bot":false,"discoverable":false}}}}');
INSERT INTO state VALUES('files','{"rows":[{"key":"/home/wren/Downloads/archive/outbox.json","given":"/home/wren/Downloads/archive","name":"archive","holds":"An archive of posts, of @wren@old.example","kind":null,"options":[],"question":null,"count":null,"first_names":[],"remarks":[]},{"key":"/home/wren/Downloads/blocked_accounts.csv","given":"/home/wren/Downloads/blocked_accounts.csv","name":"blocked_accounts.csv","holds":"People you block","kind":"blocks","options":["follows","blocks","mutes","followers","ignore"],"question":null,"count":2,"first_names":["deals@bargains.example"],"remarks":[]},{"key":"/home/wren/Downloads/blocked_domains.csv","given":"/home/wren/Downloads/blocked_domains.csv","name":"blocked_domains.csv","holds":"Servers you block","kind":"domain_blocks","options":["domain_blocks","ignore"],"question":null,"count":1,"first_names":["loud.example"],"remarks":[]},{"key":"/home/wren/Downloads/following_accounts.csv","given":"/home/wren/Downloads/following_accounts.csv","name":"following_accounts.csv","holds":"People you follow","kind":"follows","options":["follows","blocks","mutes","followers","ignore"],"question":null,"count":1,"first_names":["ruben@newquay.example"],"remarks":[]},{"key":"/home/wren/Downloads/lists.csv","given":"/home/wren/Downloads/lists.csv","name":"lists.csv","holds":"Your lists","kind":"lists","options":["follows","blocks","mutes","followers","lists","ignore"],"question":null,"count":1,"first_names":["ruben@newquay.example"],"remarks":[]}],"other_owners":[],"has_archive":true,"parts_with_posts":1,"passed_over":[],"some_are_unusable":false}');
INSERT INTO state VALUES('survey','{"account":{"id":"01MACAF8QX000000000000006K","handle":{"user":"wren","host":"127.0.0.1:37619"},"url":"http://127.0.0.1:37619/@wren","profile":{"name":"wren","bio":"","fields":[],"avatar":null,"header":null,"locked":true,"bot":false,"discoverable":false}},"capabilities":{"posting":"backdated","markup":{"name":"markdown"},"max_characters":5000,"strips_tags":true,"media":{"per_post":6,"video_stands_alone":false,"types":["image/jpeg","image/png","image/gif","image/webp","video/mp4","video/webm","video/quicktime","audio/mpeg","audio/mp4","audio/ogg","audio/x-flac"],"image_bytes":41943040,"image_pixels":2147483647,"video_bytes":41943040,"description_characters":1500},"profile":{"name_characters":100,"bio_characters":5000,"fields":6,"field_characters":255,"image_bytes":41943040},"domain_blocks":false,"featured_tags":false,"filter_actions":["warn","hide","blur"],"max_keyword_characters":40,"following":{"tags":true,"endorsements":false,"languages":false,"lists_take_requests":false},"allowances":{"requests":{"requests":3000,"seconds":300,"offset":null},"uploads":null,"posts":null,"deletions":null,"follows":null,"posts_in_a_page":200}},"connections":{"followers":[],"following":[]},"avatar":null}');
INSERT INTO state VALUES('standing','{"stage":"review","running":false,"halt":null,"needs_reading":false,"readings":{},"source_locked":false,"backdating_off":false,"verification":{"at":"2026-12-21T12:50:52.98674073Z","checked":4,"matching":4},"import_awaited":false,"follows_wanted":false,"source_downloads":null}');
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
    new_url   TEXT, from_file INTEGER NOT NULL DEFAULT 0, visibility TEXT,
    UNIQUE (kind, source_id)
) STRICT;
INSERT INTO items VALUES(1,'profile',0,'wren@old.example',NULL,0,277,'copied',NULL,0,'seen','[]',NULL,1,NULL);
INSERT INTO items VALUES(2,'post',1,'https://old.example/users/wren/statuses/1',1551434400000,0,558,'changed',NULL,0,'seen','[{"code":"file_gone","message":"A file could not be had from the old server or archive. Only its description remains."}]','http://127.0.0.1:37619/@wren/statuses/01D4WB4G80K8FGGHYARDHQ3A6M',1,'public');
INSERT INTO items VALUES(3,'post',1,'https://old.example/users/wren/statuses/2',1551520800000,0,418,'copied',NULL,0,'seen','[]','http://127.0.0.1:37619/@wren/statuses/01D4YXH780FB7AQY4SJ3QZDHRK',1,'public');
INSERT INTO items VALUES(4,'post',1,'https://old.example/users/wren/statuses/3',1551607200000,0,322,'failed','waiting_for_protection',0,'seen','[{"code":"waiting_for_protection","message":"Followers-only posts wait until your blocks are in place, and the new account is locked if the old one was. See to those, then retry."}]',NULL,1,'followers');
INSERT INTO items VALUES(5,'post',1,'https://old.example/users/wren/statuses/4',1551693600000,0,330,'kept',NULL,0,'seen','[{"code":"direct","message":"Direct messages are never published. They stay on this computer."}]',NULL,1,'direct');
INSERT INTO items VALUES(6,'boost',2,'https://newquay.example/users/ruben/statuses/9',1551780000000,0,276,'kept',NULL,0,'seen','[{"code":"would_notify","message":"Repeating these would notify their authors, so they are only saved."}]',NULL,1,NULL);
INSERT INTO items VALUES(7,'favourite',3,'https://newquay.example/users/ruben/statuses/8',NULL,0,48,'kept',NULL,0,'seen','[{"code":"would_notify","message":"Repeating these would notify their authors, so they are only saved."}]',NULL,1,NULL);
INSERT INTO items VALUES(8,'follow',5,'ruben@newquay.example',NULL,0,37,'kept',NULL,0,'seen','[{"code":"second_stage","message":"Saved for later. This goes with following people, which notifies them, so it is not part of copying."}]',NULL,1,NULL);
INSERT INTO items VALUES(9,'domain_block',9,'loud.example',NULL,0,14,'kept',NULL,0,'seen','[{"code":"unsupported","message":"The new server has no such feature."}]',NULL,1,NULL);
INSERT INTO items VALUES(10,'block',7,'deals@bargains.example',NULL,0,24,'copied',NULL,0,'seen','[]',NULL,1,NULL);
INSERT INTO items VALUES(11,'block',7,'sha256:32709df3b6ee8d2a3c05e0e765eb1d0ca6fee68b837340ebc2e09a9ad4308aae',NULL,0,16,'failed','unreadable',0,'seen','[{"code":"unreadable","message":"This record could not be understood. It is saved as it was received, unless it was too large. (line 2 of blocked_accounts.csv, \"not an address\", is not an account''s address)"}]',NULL,1,NULL);
INSERT INTO items VALUES(12,'list',10,'list:Neighbours',NULL,0,34,'kept',NULL,0,'seen','[{"code":"second_stage","message":"Saved for later. This goes with following people, which notifies them, so it is not part of copying."}]',NULL,1,NULL);
CREATE TABLE records (
    item   INTEGER PRIMARY KEY REFERENCES items,
    search TEXT NOT NULL, -- the plain text, in lower case
    parsed TEXT NOT NULL,
    raw    TEXT NOT NULL  -- as received
) STRICT;
INSERT INTO records VALUES(1,replace('wren\nlives on a boat.','\n',char(10)),'{"type":"profile","value":{"name":"Wren","bio":"Lives on a boat.","fields":[],"avatar":{"location":{"in":"archive","archive":"/home/wren/Downloads/archive","entry":"avatar.png"},"kind":"image","description":null,"focus":null,"bytes":73},"header":null,"locked":false,"bot":false,"discoverable":false}}','{"followers":"https://old.example/users/wren/followers","icon":{"type":"Image","url":"avatar.png"},"id":"https://old.example/users/wren","inbox":"https://old.example/users/wren/inbox","name":"Wren","preferredUsername":"wren","summary":"<p>Lives on a boat.</p>","type":"Person"}');
INSERT INTO records VALUES(2,replace('a new mooring\na blue boat\na heron','\n',char(10)),'{"type":"post","value":{"url":null,"aliases":[],"published":"2019-03-01T10:00:00Z","visibility":"public","title":null,"html":"<p>A new mooring</p>","warning":null,"sensitive":false,"language":null,"reply":null,"quote":null,"poll":null,"attachments":[{"location":{"in":"archive","archive":"/home/wren/Downloads/archive","entry":"media_attachments/boat.png"},"kind":"image","description":"A blue boat","focus":null,"bytes":73},{"location":{"in":"missing","reference":"/media_attachments/lost.png"},"kind":"image","description":"A heron","focus":null,"bytes":0}],"custom_emoji":false,"pinned":false}}','{"type": "Create", "actor": "https://old.example/users/wren", "object": {"id": "https://old.example/users/wren/statuses/1", "type": "Note", "attributedTo": "https://old.example/users/wren", "published": "2019-03-01T10:00:00Z", "to": ["https://www.w3.org/ns/activitystreams#Public"], "cc": [], "content": "<p>A new mooring</p>", "attachment": [{"type": "Document", "mediaType": "image/png", "url": "/media_attachments/boat.png", "name": "A blue boat"}, {"type": "Document", "mediaType": "image/png", "url": "/media_attachments/lost.png", "name": "A heron"}]}}');
INSERT INTO records VALUES(3,replace('運河の桜\nspring','\n',char(10)),'{"type":"post","value":{"url":null,"aliases":[],"published":"2019-03-02T10:00:00Z","visibility":"public","title":null,"html":"<p>運河の桜</p>","warning":"Spring","sensitive":false,"language":null,"reply":{"to":"own","address":"https://old.example/users/wren/statuses/1"},"quote":null,"poll":null,"attachments":[],"custom_emoji":false,"pinned":false}}','{"type": "Create", "actor": "https://old.example/users/wren", "object": {"id": "https://old.example/users/wren/statuses/2", "type": "Note", "attributedTo": "https://old.example/users/wren", "published": "2019-03-02T10:00:00Z", "to": ["https://www.w3.org/ns/activitystreams#Public"], "cc": [], "content": "<p>\u904b\u6cb3\u306e\u685c</p>", "inReplyTo": "https://old.example/users/wren/statuses/1", "summary": "Spring"}}');
INSERT INTO records VALUES(4,'for friends','{"type":"post","value":{"url":null,"aliases":[],"published":"2019-03-03T10:00:00Z","visibility":"followers","title":null,"html":"<p>For friends</p>","warning":null,"sensitive":false,"language":null,"reply":null,"quote":null,"poll":null,"attachments":[],"custom_emoji":false,"pinned":false}}','{"type": "Create", "actor": "https://old.example/users/wren", "object": {"id": "https://old.example/users/wren/statuses/3", "type": "Note", "attributedTo": "https://old.example/users/wren", "published": "2019-03-03T10:00:00Z", "to": ["https://old.example/users/wren/followers"], "cc": [], "content": "<p>For friends</p>"}}');
INSERT INTO records VALUES(5,'the key is under the pot','{"type":"post","value":{"url":null,"aliases":[],"published":"2019-03-04T10:00:00Z","visibility":"direct","title":null,"html":"<p>The key is under the pot</p>","warning":null,"sensitive":false,"language":null,"reply":null,"quote":null,"poll":null,"attachments":[],"custom_emoji":false,"pinned":false}}','{"type": "Create", "actor": "https://old.example/users/wren", "object": {"id": "https://old.example/users/wren/statuses/4", "type": "Note", "attributedTo": "https://old.example/users/wren", "published": "2019-03-04T10:00:00Z", "to": ["https://newquay.example/users/ruben"], "cc": [], "content": "<p>The key is under the pot</p>"}}');
INSERT INTO records VALUES(6,'https://newquay.example/users/ruben/statuses/9','{"type":"boost","value":{"uri":"https://newquay.example/users/ruben/statuses/9","published":"2019-03-05T10:00:00Z"}}','{"id": "https://old.example/users/wren/statuses/5/activity", "type": "Announce", "actor": "https://old.example/users/wren", "published": "2019-03-05T10:00:00Z", "to": ["https://www.w3.org/ns/activitystreams#Public"], "object": "https://newquay.example/users/ruben/statuses/9"}');
INSERT INTO records VALUES(7,'https://newquay.example/users/ruben/statuses/8','{"type":"favourite","value":{"uri":"https://newquay.example/users/ruben/statuses/8","published":null}}','"https://newquay.example/users/ruben/statuses/8"');
INSERT INTO records VALUES(8,'@ruben@newquay.example','{"type":"follow","value":{"account":{"handle":{"user":"ruben","host":"newquay.example"},"url":"","name":""},"boosts":false,"notify":true,"languages":["en"],"note":"","endorsed":false}}','"ruben@newquay.example,false,true,en"');
INSERT INTO records VALUES(9,'loud.example','{"type":"domain_block","value":"loud.example"}','"loud.example"');
INSERT INTO records VALUES(10,'@deals@bargains.example','{"type":"block","value":{"handle":{"user":"deals","host":"bargains.example"},"url":"","name":""}}','"deals@bargains.example"');
INSERT INTO records VALUES(11,'','{"type":"unreadable","value":{"kind":"block","reason":"line 2 of blocked_accounts.csv, \"not an address\", is not an account''s address"}}','"not an address"');
INSERT INTO records VALUES(12,'neighbours','{"type":"list","value":{"title":"Neighbours","replies_policy":null,"exclusive":false,"members":[{"handle":{"user":"ruben","host":"newquay.example"},"url":"","name":""}]}}','"Neighbours,ruben@newquay.example"');
CREATE TABLE other_versions (
    item   INTEGER NOT NULL REFERENCES items,
    search TEXT NOT NULL,
    raw    TEXT NOT NULL,
    PRIMARY KEY (item, search)
) STRICT;
CREATE TABLE addresses (
    address TEXT PRIMARY KEY,
    item    INTEGER NOT NULL REFERENCES items
) STRICT, WITHOUT ROWID;
INSERT INTO addresses VALUES('https://old.example/users/wren/statuses/1',2);
INSERT INTO addresses VALUES('https://old.example/users/wren/statuses/2',3);
INSERT INTO addresses VALUES('https://old.example/users/wren/statuses/3',4);
INSERT INTO addresses VALUES('https://old.example/users/wren/statuses/4',5);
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
INSERT INTO media VALUES(1,0,'{"in":"archive","archive":"/home/wren/Downloads/archive","entry":"avatar.png"}','saved',73,'4e562fdd7203110c48369c33306585dd86eafe1aab3d7ef02c854acabb38a9a4','image/png');
INSERT INTO media VALUES(2,0,'{"in":"archive","archive":"/home/wren/Downloads/archive","entry":"media_attachments/boat.png"}','saved',73,'e3ca4c9e4f7b00dfcd1a3952cec175c335c7c87b38d2c0cff417d6f2df8dbf6d','image/png');
INSERT INTO media VALUES(2,1,'{"in":"missing","reference":"/media_attachments/lost.png"}','gone',0,NULL,NULL);
CREATE TABLE journal (
    item    INTEGER NOT NULL REFERENCES items,
    step    TEXT NOT NULL,
    write   TEXT NOT NULL,
    sends   INTEGER NOT NULL,
    sent_at INTEGER NOT NULL, -- Unix milliseconds
    post    TEXT UNIQUE,      -- the copy's id: no post is ever claimed by two items
    PRIMARY KEY (item, step)
) STRICT;
INSERT INTO journal VALUES(1,'profile name','{"type":"profile","before":{"type":"name","value":"wren"},"sent":{"type":"name","value":"Wren"},"shown":{"type":"name","value":"Wren"}}',1,1797857452946,NULL);
INSERT INTO journal VALUES(1,'profile bio','{"type":"profile","before":{"type":"bio","value":""},"sent":{"type":"bio","value":"Lives on a boat."},"shown":{"type":"bio","value":"Lives on a boat."}}',1,1797857452950,NULL);
INSERT INTO journal VALUES(1,'picture 0','{"type":"picture","position":0,"before":null,"sent":{"hash":"4e562fdd7203110c48369c33306585dd86eafe1aab3d7ef02c854acabb38a9a4","mime":"image/png","bytes":73},"shown":"http://127.0.0.1:37619/fileserver/01MACAF8WW000000000000012H/original.png"}',1,1797857452953,NULL);
INSERT INTO journal VALUES(10,'setting','{"type":"setting","setting":{"type":"block","value":"01MACAF8QY0000000000000074"},"id":"01MACAF8QY0000000000000074"}',1,1797857452960,NULL);
INSERT INTO journal VALUES(2,'upload 0','{"type":"upload","position":0,"id":"01MACAF8XB000000000000012K"}',1,1797857452969,NULL);
INSERT INTO journal VALUES(2,'post 000000','{"type":"post","part":0,"draft":{"text":"A new mooring\n\n\\[Picture that could not be copied\\: A heron\\]","html":"<p>A new mooring</p><p>[Picture that could not be copied: A heron]</p>","warning_text":"","warning":"","published":"2019-03-01T10:00:00Z","visibility":"public","sensitive":false,"language":null,"files":[{"position":0,"description":"A blue boat","focus":null}]},"parent":null,"uploads":["01MACAF8XB000000000000012K"],"copy":{"id":"01D4WB4G80K8FGGHYARDHQ3A6M","url":"http://127.0.0.1:37619/@wren/statuses/01D4WB4G80K8FGGHYARDHQ3A6M","published":"2019-03-01T10:00:00Z","edited":false,"visibility":"public","html":"<p>A new mooring</p><p>[Picture that could not be copied: A heron]</p>","warning":"","sensitive":false,"language":"en","parent":null,"mentions":0,"pinned":false,"files":[{"id":"01MACAF8XB000000000000012K","kind":"image","description":"A blue boat","preview_url":"http://127.0.0.1:37619/fileserver/01MACAF8XB000000000000012K/original.png"}]}}',1,1797857452973,'01D4WB4G80K8FGGHYARDHQ3A6M');
INSERT INTO journal VALUES(3,'post 000000','{"type":"post","part":0,"draft":{"text":"運河の桜","html":"<p>運河の桜</p>","warning_text":"Spring","warning":"Spring","published":"2019-03-02T10:00:00Z","visibility":"public","sensitive":false,"language":null,"files":[]},"parent":"01D4WB4G80K8FGGHYARDHQ3A6M","uploads":[],"copy":{"id":"01D4YXH780FB7AQY4SJ3QZDHRK","url":"http://127.0.0.1:37619/@wren/statuses/01D4YXH780FB7AQY4SJ3QZDHRK","published":"2019-03-02T10:00:00Z","edited":false,"visibility":"public","html":"<p>運河の桜</p>","warning":"Spring","sensitive":false,"language":"en","parent":"01D4WB4G80K8FGGHYARDHQ3A6M","mentions":0,"pinned":false,"files":[]}}',1,1797857452978,'01D4YXH780FB7AQY4SJ3QZDHRK');
CREATE TABLE earlier_posts (
    id    TEXT PRIMARY KEY,
    words TEXT NOT NULL, -- a hash of the post's words
    post  TEXT NOT NULL,
    item  INTEGER REFERENCES items, -- the item that it turned out to be a copy of
    part  INTEGER                   -- and its place in that copy's thread
) STRICT;
CREATE TABLE events (
    id        INTEGER PRIMARY KEY, -- in the order listed
    activity  TEXT,
    at        INTEGER,             -- Unix milliseconds; an undated event takes its neighbour's
    revises   INTEGER NOT NULL,
    effect    TEXT NOT NULL CHECK (effect IN ('sets', 'clears', 'removes')),
    kind      TEXT,
    source_id TEXT NOT NULL,       -- for 'removes', an object's or an activity's id
    parsed    TEXT,
    raw       TEXT
) STRICT;
CREATE TABLE counterparts (
    item INTEGER PRIMARY KEY REFERENCES items,
    id   TEXT NOT NULL
) STRICT;
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','search','search',0,'CREATE VIRTUAL TABLE search USING fts5 (terms, content = '''', contentless_delete = 1, tokenize = ''ascii'')');
CREATE TABLE IF NOT EXISTS 'search_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO search_data VALUES(1,X'0c49');
INSERT INTO search_data VALUES(10,X'00000000ff0000010101010001010101010100000c');
INSERT INTO search_data VALUES(137438953473,X'0000038a0230388fffffffffffc08007021001013989fd8e83b7afc08006021001016183ffffffffffc08001020581fd8e8dfdb08080010602050501086261726761696e739fffffffffffc0800a020502036c756585fd8e8dfdafc08002020602036f617483ffffffffffc08001020681fd8e8dfdb0808001020701056465616c739fffffffffffc0800a020301076578616d706c6589fd8e83b7afc0800602088682f1fcc8d080800102088880808080808080010207888080808080808002020787ffffffffffffffff02040103666f7285fd8e88daafc08004020202067269656e647385fd8e88daafc08004020301056865726f6e85fd8e8dfdafc08002020902047474707389fd8e83b7afc0800602028682f1fcc8d080800102020102697385fd8e8688efc08005020401036b657985fd8e8688efc08005020301056c6976657383ffffffffffc08001020302036f7564a7ffffffffffc08009020201076d6f6f72696e6785fd8e8dfdafc080020204010a6e65696768626f757273abffffffffffc0800c020203017785fd8e8dfdafc08002020304047175617989fd8e83b7afc0800602068682f1fcc8d08080010206888080808080808001020501026f6e83ffffffffffc0800102040103706f7485fd8e8688efc0800502070105727562656e89fd8e83b7afc08006020c8682f1fcc8d0808001020c88808080808080800102030106737072696e6785fd8e8babefc08003020602077461747573657389fd8e83b7afc08006020e8682f1fcc8d0808001020e010374686585fd8e8688efc080050402060105756e64657285fd8e8688efc08005020502047365727389fd8e83b7afc08006020a8682f1fcc8d0808001020a01047772656e83ffffffffffc0800102020106e381aee6a19c85fd8e8babefc0800302040103e6a19c85fd8e8babefc0800302050205b2b3e381ae85fd8e8babefc0800302030106e9818be6b2b385fd8e8babefc0800302020103efbc8e83ffffffffffc08001020785fd8e83b7b080800502078682f1fcc8d080800102078880808080808080010206888080808080808002020687ffffffffffffffff020303018f89fd8e83b7afc080060a05060404048682f1fcc8d08080010a05060404040403efbc8f89fd8e83b7afc0800602048682f1fcc8d0808001020403049aefbc8f89fd8e83b7afc0800602038682f1fcc8d080800102030301a097ffffffffffc08008040204888080808080808002040204040e0e1b15101b12401013121c0f10121014170e270f1028131f11121c111310121347211b1c');
CREATE TABLE IF NOT EXISTS 'search_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
INSERT INTO search_idx VALUES(1,X'',2);
CREATE TABLE IF NOT EXISTS 'search_docsize'(id INTEGER PRIMARY KEY, sz BLOB, origin INTEGER);
INSERT INTO search_docsize VALUES(576460752301326337,X'06',1);
INSERT INTO search_docsize VALUES(861436991116410885,X'06',1);
INSERT INTO search_docsize VALUES(861437172310343684,X'02',1);
INSERT INTO search_docsize VALUES(861437353504276483,X'05',1);
INSERT INTO search_docsize VALUES(861437534698209282,X'08',1);
INSERT INTO search_docsize VALUES(1437897562225901574,X'0f',1);
INSERT INTO search_docsize VALUES(2305843009211596807,X'0f',1);
INSERT INTO search_docsize VALUES(3458764513818443784,X'06',1);
INSERT INTO search_docsize VALUES(4611686018425290762,X'06',1);
INSERT INTO search_docsize VALUES(4611686018425290763,X'00',1);
INSERT INTO search_docsize VALUES(5764607523032137737,X'03',1);
INSERT INTO search_docsize VALUES(6341068275335561228,X'01',1);
CREATE TABLE IF NOT EXISTS 'search_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO search_config VALUES('automerge',0);
INSERT INTO search_config VALUES('version',4);
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','search_terms','search_terms',0,'CREATE VIRTUAL TABLE search_terms USING fts5vocab (search, instance)');
CREATE TABLE unindexed (item INTEGER PRIMARY KEY) STRICT;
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
INSERT INTO item_tallies VALUES(0,'profile','copied','','',1,0,1,277);
INSERT INTO item_tallies VALUES(0,'profile','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(1,'post','changed','','public',1,1,1,558);
INSERT INTO item_tallies VALUES(1,'post','copied','','public',1,0,1,418);
INSERT INTO item_tallies VALUES(1,'post','failed','waiting_for_protection','followers',1,1,1,322);
INSERT INTO item_tallies VALUES(1,'post','kept','','direct',1,1,1,330);
INSERT INTO item_tallies VALUES(1,'post','pending','','direct',1,0,0,0);
INSERT INTO item_tallies VALUES(1,'post','pending','','followers',1,0,0,0);
INSERT INTO item_tallies VALUES(1,'post','pending','','public',1,0,0,0);
INSERT INTO item_tallies VALUES(1,'post','pending','','public',1,1,0,0);
INSERT INTO item_tallies VALUES(2,'boost','kept','','',1,1,1,276);
INSERT INTO item_tallies VALUES(2,'boost','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(3,'favourite','kept','','',1,1,1,48);
INSERT INTO item_tallies VALUES(3,'favourite','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(5,'follow','kept','','',1,1,1,37);
INSERT INTO item_tallies VALUES(5,'follow','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(7,'block','copied','','',1,0,1,24);
INSERT INTO item_tallies VALUES(7,'block','failed','unreadable','',1,1,1,16);
INSERT INTO item_tallies VALUES(7,'block','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(9,'domain_block','kept','','',1,1,1,14);
INSERT INTO item_tallies VALUES(9,'domain_block','pending','','',1,0,0,0);
INSERT INTO item_tallies VALUES(10,'list','kept','','',1,1,1,34);
INSERT INTO item_tallies VALUES(10,'list','pending','','',1,0,0,0);
CREATE TABLE note_tallies (
    kind  TEXT NOT NULL,
    code  TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (kind, code)
) STRICT, WITHOUT ROWID;
INSERT INTO note_tallies VALUES('block','unreadable',1);
INSERT INTO note_tallies VALUES('boost','would_notify',1);
INSERT INTO note_tallies VALUES('domain_block','unsupported',1);
INSERT INTO note_tallies VALUES('favourite','would_notify',1);
INSERT INTO note_tallies VALUES('follow','second_stage',1);
INSERT INTO note_tallies VALUES('list','second_stage',1);
INSERT INTO note_tallies VALUES('post','direct',1);
INSERT INTO note_tallies VALUES('post','file_gone',1);
INSERT INTO note_tallies VALUES('post','waiting_for_protection',1);
CREATE TABLE planned_changes (
    kind TEXT NOT NULL,
    code TEXT NOT NULL,
    item INTEGER NOT NULL,
    PRIMARY KEY (kind, code, item)
) STRICT, WITHOUT ROWID;
CREATE TABLE media_tallies (
    kind    TEXT NOT NULL,
    outcome TEXT NOT NULL,
    state   TEXT NOT NULL,
    on_web  INTEGER NOT NULL,
    count   INTEGER NOT NULL,
    bytes   INTEGER NOT NULL,
    PRIMARY KEY (kind, outcome, state, on_web)
) STRICT, WITHOUT ROWID;
INSERT INTO media_tallies VALUES('post','changed','gone',0,1,0);
INSERT INTO media_tallies VALUES('post','changed','saved',0,1,73);
INSERT INTO media_tallies VALUES('post','pending','gone',0,0,0);
INSERT INTO media_tallies VALUES('post','pending','saved',0,0,0);
INSERT INTO media_tallies VALUES('post','pending','wanted',0,0,0);
INSERT INTO media_tallies VALUES('profile','copied','saved',0,1,73);
INSERT INTO media_tallies VALUES('profile','pending','saved',0,0,0);
INSERT INTO media_tallies VALUES('profile','pending','wanted',0,0,0);
CREATE INDEX items_in_report_order ON items (rank, published DESC, id);
CREATE INDEX media_by_state ON media (state);
CREATE INDEX earlier_posts_by_item ON earlier_posts (item);
CREATE INDEX earlier_posts_by_words ON earlier_posts (words);
CREATE INDEX items_by_outcome ON items (outcome, rank, published DESC);
CREATE INDEX items_by_visibility ON items (visibility, rank, published DESC) WHERE visibility IS NOT NULL;
CREATE INDEX missing_media ON media (item, position) WHERE location ->> 'in' = 'missing';
CREATE TRIGGER tally_new_item AFTER INSERT ON items BEGIN
    INSERT INTO item_tallies VALUES
        (new.rank, new.kind, new.outcome, ifnull(new.cause, ''), ifnull(new.visibility, ''), new.from_file, new.notes != '[]', 1, new.bytes)
    ON CONFLICT DO UPDATE SET count = count + 1, bytes = bytes + excluded.bytes;
END;
CREATE TRIGGER tally_changed_item AFTER UPDATE OF outcome, cause, visibility, from_file, notes, bytes ON items BEGIN
    INSERT INTO item_tallies VALUES
        (old.rank, old.kind, old.outcome, ifnull(old.cause, ''), ifnull(old.visibility, ''), old.from_file, old.notes != '[]', -1, -old.bytes),
        (new.rank, new.kind, new.outcome, ifnull(new.cause, ''), ifnull(new.visibility, ''), new.from_file, new.notes != '[]', 1, new.bytes)
    ON CONFLICT DO UPDATE SET count = count + excluded.count, bytes = bytes + excluded.bytes;
END;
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
PRAGMA writable_schema=OFF;
COMMIT;
PRAGMA user_version = 3;
