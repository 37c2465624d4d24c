-- A write only notes its row in search_queue. The indexes are brought up to date in batches, and before each search.
-- They hold no copy of the text, and their rowids are the `seq` of tasks and comments.

CREATE VIRTUAL TABLE task_index USING fts5 (
    summary, description, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);
CREATE VIRTUAL TABLE comment_index USING fts5 (
    body, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);

CREATE TABLE search_queue (
    is_comment INTEGER NOT NULL,
    seq INTEGER NOT NULL,
    PRIMARY KEY (is_comment, seq)
) WITHOUT ROWID;

INSERT INTO search_queue SELECT 0, seq FROM tasks;
INSERT INTO search_queue SELECT 1, seq FROM task_comments;

CREATE TRIGGER task_to_index AFTER INSERT ON tasks BEGIN
    INSERT INTO search_queue VALUES (0, new.seq) ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER task_to_reindex AFTER UPDATE OF summary, description ON tasks BEGIN
    INSERT INTO search_queue VALUES (0, new.seq) ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER task_to_unindex AFTER DELETE ON tasks BEGIN
    INSERT INTO search_queue VALUES (0, old.seq) ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER comment_to_index AFTER INSERT ON task_comments BEGIN
    INSERT INTO search_queue VALUES (1, new.seq) ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER comment_to_reindex AFTER UPDATE OF content ON task_comments BEGIN
    INSERT INTO search_queue VALUES (1, new.seq) ON CONFLICT DO NOTHING;
END;
CREATE TRIGGER comment_to_unindex AFTER DELETE ON task_comments BEGIN
    INSERT INTO search_queue VALUES (1, old.seq) ON CONFLICT DO NOTHING;
END;
