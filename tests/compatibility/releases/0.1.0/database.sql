PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE _migrations (version INTEGER PRIMARY KEY, applied_at TEXT NOT NULL);
INSERT INTO _migrations VALUES(1,'2026-12-21T17:28:41.491Z');
INSERT INTO _migrations VALUES(2,'2026-12-21T17:28:41.493Z');
INSERT INTO _migrations VALUES(3,'2026-12-21T17:28:41.496Z');
INSERT INTO _migrations VALUES(4,'2026-12-21T17:28:41.502Z');
INSERT INTO _migrations VALUES(5,'2026-12-21T17:28:41.503Z');
INSERT INTO _migrations VALUES(6,'2026-12-21T17:28:41.503Z');
CREATE TABLE users (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL
, name_key TEXT, is_admin INTEGER NOT NULL DEFAULT 1, email TEXT, password_hash TEXT, github_login TEXT COLLATE NOCASE, github_id TEXT, created_at INTEGER NOT NULL DEFAULT 0);
INSERT INTO users VALUES('000000000000000000000','Ada','ada',1,'ada@example.com','$argon2id$v=19$m=19456,t=2,p=1$j8pCYV9WlIH65tsoNdFpSw$YWvWgf1NtS7AXG3NehdvrBe6aE/L4xcwvQenyI7wQCE',NULL,NULL,1797874121607);
INSERT INTO users VALUES('BvW-HF87jq4rbRnlxtkG7','Ben','ben',0,NULL,'$argon2id$v=19$m=19456,t=2,p=1$QAZmpzfdo9lNqM/qD/gzEA$wOAEMW1lOt38PCuaCgCC81/7ms62H68hiYXip7ij+cY',NULL,NULL,1797874121734);
CREATE TABLE settings (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    json TEXT NOT NULL
);
INSERT INTO settings VALUES(1,'{"clis":{"claude":{"adapter":null,"name":null,"binaryPath":"/MACHINE/scripted/cli","args":[],"env":{},"options":{}}},"healthPromptEachTime":false,"healthIntervalSeconds":300.0,"healthTimeoutSeconds":30.0,"readNotificationDays":30,"github":{"token":"ghp_madeUpForTheTests0123456789","useGhLogin":false,"baseUrl":"http://outside.invalid/api/v3","webhookSecret":"a made-up webhook secret","pollSeconds":3600.0,"maxWakes":5,"postReplies":true},"githubSignIn":{"clientId":null,"clientSecret":null,"baseUrl":null},"mailgun":{"apiKey":null,"domain":null,"from":null,"to":null,"region":"us","baseUrl":null},"webhook":{"url":"http://outside.invalid","format":"auto"},"publicUrl":null}');
CREATE TABLE workspaces (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    working_directory TEXT,
    working_directory_mode TEXT NOT NULL,
    settings TEXT NOT NULL DEFAULT '{}',
    agent_count INTEGER NOT NULL DEFAULT 0,
    todo_count INTEGER NOT NULL DEFAULT 0,
    in_progress_count INTEGER NOT NULL DEFAULT 0,
    in_review_count INTEGER NOT NULL DEFAULT 0,
    done_count INTEGER NOT NULL DEFAULT 0,
    last_activity_at INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
);
INSERT INTO workspaces VALUES(1,'WA63qdCrIkwjlXmIuVEXF','Workshop',NULL,'temp','{"retentionDays":0,"maxPasses":4,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',2,0,0,1,1,1797874122147,1797874121807,1797874121807,'House style');
INSERT INTO workspaces VALUES(2,'QXuzTAXL3T7rQwelCGjew','Gate',NULL,'temp','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797874124889,1797874122173,1797874122173,'');
INSERT INTO workspaces VALUES(3,'jcECu--xR-X5ohYOhfbmE','Workshop','/MACHINE/my répo 1','worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,0,1,1797874122413,1797874122202,1797874122202,'');
INSERT INTO workspaces VALUES(4,'riLZx_dl8c-iAie9QMrnZ','Workshop','/MACHINE/my répo 1','worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797874122787,1797874122442,1797874122442,'');
INSERT INTO workspaces VALUES(5,'Iolc9GDIXG2ez6DOl0hkF','acme/shop-1001',NULL,'worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":"http://outside.invalid/acme/shop-1001.git","baseBranch":"main","setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797874124377,1797874123280,1797874123298,'');
INSERT INTO workspaces VALUES(6,'yPEgPgzSg12g5jMuyhyR-','Workshop',NULL,'temp','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797874124858,1797874124781,1797874124781,'');
CREATE TABLE agents (
    id TEXT PRIMARY KEY,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    model TEXT,
    permission TEXT NOT NULL DEFAULT 'full',
    position INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    instruction TEXT NOT NULL,
    UNIQUE (workspace_id, name)
);
INSERT INTO agents VALUES('0TXEauueJ7_7IxNHOb8Rq','WA63qdCrIkwjlXmIuVEXF','Writer','claude',NULL,'full',1,1797874121815,1797874121815,'Follow script #0#.');
INSERT INTO agents VALUES('jUtSOSIzQsXFZcCldO8xh','WA63qdCrIkwjlXmIuVEXF','Talker','claude','a-model','edit',2,1797874122073,1797874122073,'Follow script #1#.');
INSERT INTO agents VALUES('58uZNo7UKwkNJxJPrygmO','QXuzTAXL3T7rQwelCGjew','Tests','shell',NULL,'full',1,1797874122179,1797874122179,'true');
INSERT INTO agents VALUES('j4r0pzNUIVPT3HGmTMlSD','jcECu--xR-X5ohYOhfbmE','Writer','claude',NULL,'full',1,1797874122206,1797874122206,'Follow script #2#.');
INSERT INTO agents VALUES('9-VYcXwR8b2C2lhSXSeWb','riLZx_dl8c-iAie9QMrnZ','Writer','claude',NULL,'full',1,1797874122450,1797874122450,'Follow script #3#.');
INSERT INTO agents VALUES('zUPmRKyzerclBJXGiIQuX','Iolc9GDIXG2ez6DOl0hkF','Writer','claude',NULL,'full',1,1797874123296,1797874123296,'Follow script #4#.');
INSERT INTO agents VALUES('p436d6kQUyHpCGIfd8t6D','yPEgPgzSg12g5jMuyhyR-','Limited','claude',NULL,'full',1,1797874124786,1797874124786,'Follow script #5#.');
CREATE TABLE tasks (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    summary TEXT NOT NULL,
    status TEXT NOT NULL,
    is_priority INTEGER NOT NULL DEFAULT 0,
    comment_count INTEGER NOT NULL DEFAULT 0,
    log_count INTEGER NOT NULL DEFAULT 0,
    -- These four hold JSON, or null while there is nothing to say.
    usage TEXT,
    loop_state TEXT,
    current_run TEXT,
    wait TEXT,
    -- These three let one index answer "which task is next". The first is null without a queued item.
    queued_order INTEGER,
    worked_order INTEGER NOT NULL DEFAULT 0,
    wait_until INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
, branch TEXT, depends_on TEXT, owner_id TEXT, owner_name TEXT, pull_request TEXT);
INSERT INTO tasks VALUES(1,'VJr2NtYuS2NJoMqRIqpjY','WA63qdCrIkwjlXmIuVEXF','Write the guide','done',0,1,9,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}','{"passes":1,"doneAgentIds":["0TXEauueJ7_7IxNHOb8Rq"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25},"stopReason":null}',NULL,NULL,NULL,1797874121882000,0,1797874121818,1797874121960,replace('# Guide\n\nWith ''quotes''','\n',char(10)),NULL,NULL,'BvW-HF87jq4rbRnlxtkG7','Ben',NULL);
INSERT INTO tasks VALUES(2,'sz3WFp13Ih9PaFpBDWozb','WA63qdCrIkwjlXmIuVEXF','Check the guide','in_review',1,0,6,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["0TXEauueJ7_7IxNHOb8Rq"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797874121969000,0,1797874121968,1797874122055,'',NULL,'["VJr2NtYuS2NJoMqRIqpjY"]','000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(3,'dmnUOV9M1QnDoKGf7lpg-','QXuzTAXL3T7rQwelCGjew','Pass the gate','in_review',0,1,11,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["58uZNo7UKwkNJxJPrygmO"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797874124874000,0,1797874122181,1797874124889,'',NULL,NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(4,'3OdKKBIyqRn-VmXkEVahQ','jcECu--xR-X5ohYOhfbmE','Merged','done',0,0,7,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["j4r0pzNUIVPT3HGmTMlSD"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":null}',NULL,NULL,NULL,1797874122211000,0,1797874122210,1797874122413,'','malamar/merged-3OdKKBIy',NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(5,'Qhlv1jKHrcrGLdKkhEfID','riLZx_dl8c-iAie9QMrnZ','Unmerged','in_review',0,1,11,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["9-VYcXwR8b2C2lhSXSeWb"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797874122684000,0,1797874122453,1797874122787,'','malamar/unmerged-Qhlv1jKH',NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(6,'L7AlKSf_v8UCbI10Jaqny','Iolc9GDIXG2ez6DOl0hkF','Do the thing','in_review',0,3,16,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["zUPmRKyzerclBJXGiIQuX"],"commented":true,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,1797874124141000,1797874124026000,0,1797874123299,1797874124141,'','malamar/do-the-thing-L7AlKSf_',NULL,'000000000000000000000','Ada','{"id":1003,"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","isDraft":false,"checks":null,"review":null}');
INSERT INTO tasks VALUES(7,'-yGZtJfmoyS-52LurZqWQ','yPEgPgzSg12g5jMuyhyR-','Do the thing','in_review',0,1,6,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":[],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"cancelled"}',NULL,NULL,1797874124858000,1797874124790000,0,1797874124789,1797874124858,'',NULL,NULL,'000000000000000000000','Ada',NULL);
CREATE TABLE task_comments (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    author_type TEXT NOT NULL,
    -- No foreign key: a comment outlives its author.
    author_id TEXT,
    author_name TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    content TEXT NOT NULL
);
INSERT INTO task_comments VALUES(1,'rKbMLvKqBTs4m9jmhGWsP','VJr2NtYuS2NJoMqRIqpjY','agent','0TXEauueJ7_7IxNHOb8Rq','Writer',1797874121880,1797874121880,'Drafted the ünïcode section');
INSERT INTO task_comments VALUES(2,'PJnCpw2clT9aCN84iRTy6','Qhlv1jKHrcrGLdKkhEfID','user','000000000000000000000','Ada',1797874122679,1797874122679,replace('On `a.txt`, line 4:\n\n```\nfour\n```\n\nWhy four?','\n',char(10)));
INSERT INTO task_comments VALUES(3,'fpusF-KeqVKzA0b90DlTk','L7AlKSf_v8UCbI10Jaqny','agent','zUPmRKyzerclBJXGiIQuX','Writer',1797874123471,1797874123471,'Added a line');
INSERT INTO task_comments VALUES(4,'S-OVkpudygIfL-3VRY39d','L7AlKSf_v8UCbI10Jaqny','user','github:maintainer','maintainer (GitHub)',1797874124019,1797874124019,replace('On `a.txt`, line 4:\n\n```\nmore\n```\n\nPlease reword this','\n',char(10)));
INSERT INTO task_comments VALUES(5,'23-v2DVFVTCPwUbNvF9Gq','L7AlKSf_v8UCbI10Jaqny','agent','zUPmRKyzerclBJXGiIQuX','Writer',1797874124141,1797874124141,'Added a line');
INSERT INTO task_comments VALUES(6,'6YzBMP_W2a1FV7LHsmyeK','-yGZtJfmoyS-52LurZqWQ','system',NULL,'System',1797874124858,1797874124858,'Task cancelled by user');
INSERT INTO task_comments VALUES(7,'a2-mYGPOZqe6N7c2neT2I','dmnUOV9M1QnDoKGf7lpg-','user','000000000000000000000','Ada',1797874124869,1797874124869,'Once more');
CREATE TABLE task_logs (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    event_type TEXT NOT NULL,
    actor_type TEXT NOT NULL,
    actor_id TEXT,
    actor_name TEXT NOT NULL,
    metadata TEXT,
    created_at INTEGER NOT NULL
);
INSERT INTO task_logs VALUES(1,'tN5FPQz2PpP5jGVJQ2I94','VJr2NtYuS2NJoMqRIqpjY','task_created','user','BvW-HF87jq4rbRnlxtkG7','Ben',NULL,1797874121818);
INSERT INTO task_logs VALUES(2,'mO88ufeuB9Y8wJXrYSEo2','VJr2NtYuS2NJoMqRIqpjY','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874121819);
INSERT INTO task_logs VALUES(3,'kugsgDJ-WmTFnsI3CGCsL','VJr2NtYuS2NJoMqRIqpjY','agent_started','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"agent_name":"Writer"}',1797874121820);
INSERT INTO task_logs VALUES(4,'uu9rKhhquiLBkEkUVfAQv','VJr2NtYuS2NJoMqRIqpjY','comment_added','agent','0TXEauueJ7_7IxNHOb8Rq','Writer',NULL,1797874121880);
INSERT INTO task_logs VALUES(5,'NypP3wtPAQvVANJBniLJl','VJr2NtYuS2NJoMqRIqpjY','agent_finished','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"action_type":"comment","agent_name":"Writer"}',1797874121880);
INSERT INTO task_logs VALUES(6,'77BK3C9Qfwe2M1-8mFngp','VJr2NtYuS2NJoMqRIqpjY','agent_started','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"agent_name":"Writer"}',1797874121885);
INSERT INTO task_logs VALUES(7,'Ecoc-S0_QGWbyXoA-hh7F','VJr2NtYuS2NJoMqRIqpjY','agent_finished','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"action_type":"skip","agent_name":"Writer"}',1797874121947);
INSERT INTO task_logs VALUES(8,'AtlzI2TDbataMsQSUOZ74','VJr2NtYuS2NJoMqRIqpjY','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797874121947);
INSERT INTO task_logs VALUES(9,'2Sd04w80X9mFh17ESg0pD','VJr2NtYuS2NJoMqRIqpjY','status_changed','user','BvW-HF87jq4rbRnlxtkG7','Ben','{"new_status":"done","old_status":"in_review"}',1797874121960);
INSERT INTO task_logs VALUES(10,'ya4pp3rb1Gntgf8Lkmjbp','sz3WFp13Ih9PaFpBDWozb','task_created','user','000000000000000000000','Ada',NULL,1797874121968);
INSERT INTO task_logs VALUES(11,'GLxgfUUi9olkK0tcwItDy','sz3WFp13Ih9PaFpBDWozb','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874121969);
INSERT INTO task_logs VALUES(12,'IXhEqV8eRLNOw7g5wAEsf','sz3WFp13Ih9PaFpBDWozb','agent_started','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"agent_name":"Writer"}',1797874121970);
INSERT INTO task_logs VALUES(13,'E-FdKFrYVAlib88KVtlDo','sz3WFp13Ih9PaFpBDWozb','agent_finished','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','{"action_type":"skip","agent_name":"Writer"}',1797874122031);
INSERT INTO task_logs VALUES(14,'kM-HUPl67uGAPQw3sSQ7-','sz3WFp13Ih9PaFpBDWozb','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797874122031);
INSERT INTO task_logs VALUES(15,'7RkQg-Dd4R6O5HrIdcv8G','sz3WFp13Ih9PaFpBDWozb','task_prioritized','user','000000000000000000000','Ada',NULL,1797874122055);
INSERT INTO task_logs VALUES(16,'IDSkZ35-PEzYIa-yzvDY7','dmnUOV9M1QnDoKGf7lpg-','task_created','user','000000000000000000000','Ada',NULL,1797874122181);
INSERT INTO task_logs VALUES(17,'q8Q7K2mjO-P8WnjSmTABb','dmnUOV9M1QnDoKGf7lpg-','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874122182);
INSERT INTO task_logs VALUES(18,'yfv0xPSigGucAyakbQUBK','dmnUOV9M1QnDoKGf7lpg-','agent_started','agent','58uZNo7UKwkNJxJPrygmO','Tests','{"agent_name":"Tests"}',1797874122183);
INSERT INTO task_logs VALUES(19,'DWMQVnHPCCN6R4Yo3sNyx','dmnUOV9M1QnDoKGf7lpg-','agent_finished','agent','58uZNo7UKwkNJxJPrygmO','Tests','{"action_type":"skip","agent_name":"Tests"}',1797874122193);
INSERT INTO task_logs VALUES(20,'xvB6dIv420XBwQDZVFgpD','dmnUOV9M1QnDoKGf7lpg-','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797874122193);
INSERT INTO task_logs VALUES(21,'1v9I5BiQjq1mqyWA6YqWi','3OdKKBIyqRn-VmXkEVahQ','task_created','user','000000000000000000000','Ada',NULL,1797874122210);
INSERT INTO task_logs VALUES(22,'AJU7mqOhoJdyOjQkJRSo7','3OdKKBIyqRn-VmXkEVahQ','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874122211);
INSERT INTO task_logs VALUES(23,'T7ptviDW50d6SILvcOUz0','3OdKKBIyqRn-VmXkEVahQ','agent_started','agent','j4r0pzNUIVPT3HGmTMlSD','Writer','{"agent_name":"Writer"}',1797874122213);
INSERT INTO task_logs VALUES(24,'cFUCJP1w_-gCosFeAke36','3OdKKBIyqRn-VmXkEVahQ','agent_finished','agent','j4r0pzNUIVPT3HGmTMlSD','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797874122349);
INSERT INTO task_logs VALUES(25,'eQ21YkqhxYw1FwhZorHMV','3OdKKBIyqRn-VmXkEVahQ','status_changed','agent','j4r0pzNUIVPT3HGmTMlSD','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797874122349);
INSERT INTO task_logs VALUES(26,'wZ_yqw_ICIBGFLa1WDjj7','3OdKKBIyqRn-VmXkEVahQ','task_merged','user','000000000000000000000','Ada','{"branch":"malamar/merged-3OdKKBIy","commit":"73b47bdc6f07e28a5f742e45f01a421c2b43663d"}',1797874122413);
INSERT INTO task_logs VALUES(27,'4noNn4J1eGxCVsLFh9eZ4','3OdKKBIyqRn-VmXkEVahQ','status_changed','user','000000000000000000000','Ada','{"new_status":"done","old_status":"in_review"}',1797874122413);
INSERT INTO task_logs VALUES(28,'Lg65MEycL2wIpk_jRflvv','Qhlv1jKHrcrGLdKkhEfID','task_created','user','000000000000000000000','Ada',NULL,1797874122453);
INSERT INTO task_logs VALUES(29,'off-R35f28DpNptp33IeU','Qhlv1jKHrcrGLdKkhEfID','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874122453);
INSERT INTO task_logs VALUES(30,'iMLgY_JzBzr0LK0J2atTv','Qhlv1jKHrcrGLdKkhEfID','agent_started','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"agent_name":"Writer"}',1797874122455);
INSERT INTO task_logs VALUES(31,'IkSIjhzmEJSiqG0Yck6_S','Qhlv1jKHrcrGLdKkhEfID','agent_finished','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797874122615);
INSERT INTO task_logs VALUES(32,'NkGFCsvS4D-9eG_4Y_DF4','Qhlv1jKHrcrGLdKkhEfID','status_changed','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797874122615);
INSERT INTO task_logs VALUES(33,'NzrmA94Mfkmr_DoIscVOo','Qhlv1jKHrcrGLdKkhEfID','comment_added','user','000000000000000000000','Ada',NULL,1797874122679);
INSERT INTO task_logs VALUES(34,'fxzN9spEpUOnj8PmsPGbd','Qhlv1jKHrcrGLdKkhEfID','status_changed','user','000000000000000000000','Ada','{"new_status":"todo","old_status":"in_review"}',1797874122679);
INSERT INTO task_logs VALUES(35,'7c_W-EZPHjkzSpqUKpNo0','Qhlv1jKHrcrGLdKkhEfID','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874122684);
INSERT INTO task_logs VALUES(36,'GMeQ_Mr9NaEacEwCz10p3','Qhlv1jKHrcrGLdKkhEfID','agent_started','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"agent_name":"Writer"}',1797874122689);
INSERT INTO task_logs VALUES(37,'eO0Hbz6sjwnFeutW9hy9B','Qhlv1jKHrcrGLdKkhEfID','agent_finished','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797874122787);
INSERT INTO task_logs VALUES(38,'qQ6p-c-0fwwUXn8_BYENc','Qhlv1jKHrcrGLdKkhEfID','status_changed','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797874122787);
INSERT INTO task_logs VALUES(39,'_aERtDwYUPAIIEejV6BRW','L7AlKSf_v8UCbI10Jaqny','task_created','user','000000000000000000000','Ada',NULL,1797874123299);
INSERT INTO task_logs VALUES(40,'aFQJpNPsf01uYLATLVfyu','L7AlKSf_v8UCbI10Jaqny','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874123301);
INSERT INTO task_logs VALUES(41,'XnYJtNsc2_YA30qp6_Zti','L7AlKSf_v8UCbI10Jaqny','agent_started','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"agent_name":"Writer"}',1797874123302);
INSERT INTO task_logs VALUES(42,'TnLkqXuT7ThjcSY5D7NQF','L7AlKSf_v8UCbI10Jaqny','comment_added','agent','zUPmRKyzerclBJXGiIQuX','Writer',NULL,1797874123471);
INSERT INTO task_logs VALUES(43,'_bTMLNWLVorRi_8yJHL_z','L7AlKSf_v8UCbI10Jaqny','agent_finished','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797874123471);
INSERT INTO task_logs VALUES(44,'LWqgqgHQWKHTwi1G-V2FS','L7AlKSf_v8UCbI10Jaqny','status_changed','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797874123471);
INSERT INTO task_logs VALUES(45,'gNt2b6_7ATuhYmze6sw5Z','L7AlKSf_v8UCbI10Jaqny','task_pushed','user','000000000000000000000','Ada','{"branch":"malamar/do-the-thing-L7AlKSf_","commit":"8cf9c40cab2770098bdcf4208f9a9f42fe7fc732"}',1797874123659);
INSERT INTO task_logs VALUES(46,'O2p81nrAdMI1pU3YcUtyh','L7AlKSf_v8UCbI10Jaqny','pull_request_opened','user','000000000000000000000','Ada','{"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1"}',1797874123738);
INSERT INTO task_logs VALUES(47,'VGv4sWGxxazpPrbFWueKm','L7AlKSf_v8UCbI10Jaqny','comment_added','user','github:maintainer','maintainer (GitHub)',NULL,1797874124019);
INSERT INTO task_logs VALUES(48,'ROzynpR8rvoBhE7kuQLNw','L7AlKSf_v8UCbI10Jaqny','status_changed','system',NULL,'System','{"new_status":"todo","old_status":"in_review"}',1797874124019);
INSERT INTO task_logs VALUES(49,'gLyckyKy9IDFOhA3Ma82f','L7AlKSf_v8UCbI10Jaqny','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874124026);
INSERT INTO task_logs VALUES(50,'zTLoloZ9fLnNPEAUK-Phm','L7AlKSf_v8UCbI10Jaqny','agent_started','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"agent_name":"Writer"}',1797874124027);
INSERT INTO task_logs VALUES(51,'EpBMp7AjIhswgpVQPQEnb','L7AlKSf_v8UCbI10Jaqny','comment_added','agent','zUPmRKyzerclBJXGiIQuX','Writer',NULL,1797874124141);
INSERT INTO task_logs VALUES(52,'VWi8bppB0875x39xHds_L','L7AlKSf_v8UCbI10Jaqny','agent_finished','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797874124141);
INSERT INTO task_logs VALUES(53,'Eauxak1_uRwuRkWtGOWuc','L7AlKSf_v8UCbI10Jaqny','status_changed','agent','zUPmRKyzerclBJXGiIQuX','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797874124141);
INSERT INTO task_logs VALUES(54,'7QIxov9yerfzakP94vFxR','L7AlKSf_v8UCbI10Jaqny','task_pushed','system',NULL,'System','{"branch":"malamar/do-the-thing-L7AlKSf_","commit":"8ea3e4fb0f2b05e147f33a28344beab75fd38405"}',1797874124377);
INSERT INTO task_logs VALUES(55,'fquF6WGhf8CdRAKQTP0QY','-yGZtJfmoyS-52LurZqWQ','task_created','user','000000000000000000000','Ada',NULL,1797874124789);
INSERT INTO task_logs VALUES(56,'btew3ZhXIh4wdZOZpW5WQ','-yGZtJfmoyS-52LurZqWQ','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874124790);
INSERT INTO task_logs VALUES(57,'LbjORhcQ0wqgZ1bNHdYm8','-yGZtJfmoyS-52LurZqWQ','agent_started','agent','p436d6kQUyHpCGIfd8t6D','Limited','{"agent_name":"Limited"}',1797874124792);
INSERT INTO task_logs VALUES(58,'gZgyT_DavoKn3OGhcd0Xe','-yGZtJfmoyS-52LurZqWQ','task_cancelled','user','000000000000000000000','Ada',NULL,1797874124858);
INSERT INTO task_logs VALUES(59,'wiRnrFsc6wIZw2afhN2q8','-yGZtJfmoyS-52LurZqWQ','comment_added','system',NULL,'System',NULL,1797874124858);
INSERT INTO task_logs VALUES(60,'4H_jjz7Nd1wCWY5C2y8JW','-yGZtJfmoyS-52LurZqWQ','status_changed','user','000000000000000000000','Ada','{"new_status":"in_review","old_status":"in_progress"}',1797874124858);
INSERT INTO task_logs VALUES(61,'9ic_JmGMy0ygCxiJk5LFz','dmnUOV9M1QnDoKGf7lpg-','comment_added','user','000000000000000000000','Ada',NULL,1797874124869);
INSERT INTO task_logs VALUES(62,'88bORsTKkrp_4zWNnyusW','dmnUOV9M1QnDoKGf7lpg-','status_changed','user','000000000000000000000','Ada','{"new_status":"todo","old_status":"in_review"}',1797874124869);
INSERT INTO task_logs VALUES(63,'khSJ8swOFyaXHxbH7jXsv','dmnUOV9M1QnDoKGf7lpg-','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797874124874);
INSERT INTO task_logs VALUES(64,'xAC-5smyPFIjDYPryxyFY','dmnUOV9M1QnDoKGf7lpg-','agent_started','agent','58uZNo7UKwkNJxJPrygmO','Tests','{"agent_name":"Tests"}',1797874124875);
INSERT INTO task_logs VALUES(65,'FNeYWAjDRaubQwNhI2lk3','dmnUOV9M1QnDoKGf7lpg-','agent_finished','agent','58uZNo7UKwkNJxJPrygmO','Tests','{"action_type":"skip","agent_name":"Tests"}',1797874124889);
INSERT INTO task_logs VALUES(66,'AYzneZRJ6HkmWxhBitr1V','dmnUOV9M1QnDoKGf7lpg-','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797874124889);
CREATE TABLE task_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
INSERT INTO task_queue VALUES(1,'9kYfjgTFQgu1EJxlYUqAE','VJr2NtYuS2NJoMqRIqpjY','completed',1797874121818,1797874121880);
INSERT INTO task_queue VALUES(2,'QtG4k_e43ioPlSoo80ScD','VJr2NtYuS2NJoMqRIqpjY','completed',1797874121880,1797874121947);
INSERT INTO task_queue VALUES(3,'pNGD-YlW5po8T1JrOzXnU','sz3WFp13Ih9PaFpBDWozb','completed',1797874121968,1797874122031);
INSERT INTO task_queue VALUES(4,'Y2R0NcDCRno5J5Lg6IV1j','dmnUOV9M1QnDoKGf7lpg-','completed',1797874122181,1797874122193);
INSERT INTO task_queue VALUES(5,'IBt5AmdPIeVZ21qVN7DYa','3OdKKBIyqRn-VmXkEVahQ','completed',1797874122210,1797874122349);
INSERT INTO task_queue VALUES(6,'MK30nY-Nfffcoy8tzkq9Z','Qhlv1jKHrcrGLdKkhEfID','completed',1797874122453,1797874122615);
INSERT INTO task_queue VALUES(7,'DCkNIY4s7Ft8Pp46fxTqj','Qhlv1jKHrcrGLdKkhEfID','completed',1797874122679,1797874122787);
INSERT INTO task_queue VALUES(8,'ir9OZzqn7h2YAb8oXWjPr','L7AlKSf_v8UCbI10Jaqny','completed',1797874123299,1797874123471);
INSERT INTO task_queue VALUES(9,'wmHz3sx4AfAaeBIpdILv_','L7AlKSf_v8UCbI10Jaqny','completed',1797874123471,1797874124141);
INSERT INTO task_queue VALUES(10,'76AH2ijr-qiDFpEAzlcg6','L7AlKSf_v8UCbI10Jaqny','queued',1797874124141,1797874124141);
INSERT INTO task_queue VALUES(11,'hBFns5ANG8LbCft0KS0Xh','-yGZtJfmoyS-52LurZqWQ','completed',1797874124789,1797874124852);
INSERT INTO task_queue VALUES(12,'9qVM11OAwEfb6vKYfVN6E','-yGZtJfmoyS-52LurZqWQ','queued',1797874124852,1797874124858);
INSERT INTO task_queue VALUES(13,'5pOpFvF-zMkIYc3U1nUHC','dmnUOV9M1QnDoKGf7lpg-','completed',1797874124869,1797874124889);
CREATE TABLE chats (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    agent_id TEXT REFERENCES agents (id) ON DELETE SET NULL,
    cli_type TEXT,
    title TEXT NOT NULL,
    is_processing INTEGER NOT NULL DEFAULT 0,
    current_run_id TEXT,
    -- The CLI's own conversation, as JSON, while it can be resumed.
    session TEXT,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
, task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE);
INSERT INTO chats VALUES(1,'bpealo6pGVcNx_dq4sC51','WA63qdCrIkwjlXmIuVEXF','jUtSOSIzQsXFZcCldO8xh',NULL,'Untitled chat',0,NULL,NULL,1797874122077,1797874122147,NULL);
CREATE TABLE chat_messages (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    role TEXT NOT NULL,
    author_id TEXT,
    author_name TEXT NOT NULL,
    run_id TEXT,
    created_at INTEGER NOT NULL,
    actions TEXT,
    message TEXT NOT NULL
);
INSERT INTO chat_messages VALUES(1,'9bPjS2rYQqmM0ir3Gbtj9','bpealo6pGVcNx_dq4sC51','system',NULL,'System',NULL,1797874122081,NULL,'Attached notes é.txt (8 bytes), stored at /MACHINE/home/.malamar/workspaces/WA63qdCrIkwjlXmIuVEXF/bpealo6pGVcNx_dq4sC51/attachments/notes é.txt');
INSERT INTO chat_messages VALUES(2,'2bYoienPcD79_N0Z77tyb','bpealo6pGVcNx_dq4sC51','user','000000000000000000000','Ada',NULL,1797874122087,NULL,'Read this');
INSERT INTO chat_messages VALUES(3,'90_cCdyHiF_xZYOOZMyim','bpealo6pGVcNx_dq4sC51','agent','jUtSOSIzQsXFZcCldO8xh','Talker','cxpVDjclF62zuXj4gDuep',1797874122147,NULL,'Hello');
CREATE TABLE chat_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
INSERT INTO chat_queue VALUES(1,'KdJTql_u42Qg-y7NwET78','bpealo6pGVcNx_dq4sC51','completed',1797874122087,1797874122147);
CREATE TABLE runs (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL,
    task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE,
    chat_id TEXT REFERENCES chats (id) ON DELETE CASCADE,
    agent_id TEXT,
    agent_name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    model TEXT,
    pass INTEGER NOT NULL,
    status TEXT NOT NULL,
    action_type TEXT,
    error TEXT,
    usage TEXT,
    event_count INTEGER NOT NULL DEFAULT 0,
    command TEXT,
    started_at INTEGER NOT NULL,
    finished_at INTEGER
);
INSERT INTO runs VALUES(1,'lp2fNJ76JiqBfy8KIyv0F','WA63qdCrIkwjlXmIuVEXF','VJr2NtYuS2NJoMqRIqpjY',NULL,'0TXEauueJ7_7IxNHOb8Rq','Writer','claude',NULL,1,'succeeded','comment',NULL,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}',2,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874121820,1797874121879);
INSERT INTO runs VALUES(2,'klKsl4_v9jnlw5L7b_6uZ','WA63qdCrIkwjlXmIuVEXF','VJr2NtYuS2NJoMqRIqpjY',NULL,'0TXEauueJ7_7IxNHOb8Rq','Writer','claude',NULL,2,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874121885,1797874121946);
INSERT INTO runs VALUES(3,'vE6YMJgBqodzJLIvYXUXU','WA63qdCrIkwjlXmIuVEXF','sz3WFp13Ih9PaFpBDWozb',NULL,'0TXEauueJ7_7IxNHOb8Rq','Writer','claude',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874121970,1797874122031);
INSERT INTO runs VALUES(4,'cxpVDjclF62zuXj4gDuep','WA63qdCrIkwjlXmIuVEXF',NULL,'bpealo6pGVcNx_dq4sC51','jUtSOSIzQsXFZcCldO8xh','Talker','claude','a-model',0,'succeeded',NULL,NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--permission-mode","acceptEdits","--add-dir","/MACHINE/tmp/malamar_run_cxpVDjclF62zuXj4gDuep","--add-dir","/MACHINE/home/.malamar/workspaces/WA63qdCrIkwjlXmIuVEXF/bpealo6pGVcNx_dq4sC51/attachments","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"title\":{\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"rename_chat\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":[\"array\",\"null\"]},\"message\":{\"type\":[\"string\",\"null\"]}},\"required\":[],\"type\":\"object\"}","--model","a-model"]',1797874122089,1797874122147);
INSERT INTO runs VALUES(5,'Xl1nvu5wN4OmmnrtBNFkb','QXuzTAXL3T7rQwelCGjew','dmnUOV9M1QnDoKGf7lpg-',NULL,'58uZNo7UKwkNJxJPrygmO','Tests','shell',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/bin/sh","-c","(. \"$0\"); code=$?; if [ -s \"$MALAMAR_OUTPUT\" ]; then echo ''[malamar: the command wrote an answer]'' >&2; fi; exit $code","/MACHINE/tmp/malamar_run_Xl1nvu5wN4OmmnrtBNFkb/command.sh"]',1797874122183,1797874122192);
INSERT INTO runs VALUES(6,'g2a5MxNgfQFpIylshwN-W','jcECu--xR-X5ohYOhfbmE','3OdKKBIyqRn-VmXkEVahQ',NULL,'j4r0pzNUIVPT3HGmTMlSD','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874122213,1797874122349);
INSERT INTO runs VALUES(7,'RFGYXob_cjeeqsNKoaB0F','riLZx_dl8c-iAie9QMrnZ','Qhlv1jKHrcrGLdKkhEfID',NULL,'9-VYcXwR8b2C2lhSXSeWb','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874122455,1797874122615);
INSERT INTO runs VALUES(8,'kFEgIwCkTFbs0rORvHtal','riLZx_dl8c-iAie9QMrnZ','Qhlv1jKHrcrGLdKkhEfID',NULL,'9-VYcXwR8b2C2lhSXSeWb','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874122689,1797874122787);
INSERT INTO runs VALUES(9,'zJ3ANS-cv-JEmM8XWvmIx','Iolc9GDIXG2ez6DOl0hkF','L7AlKSf_v8UCbI10Jaqny',NULL,'zUPmRKyzerclBJXGiIQuX','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874123302,1797874123471);
INSERT INTO runs VALUES(10,'7AxVz49M0oLWB8PTKu5Cz','Iolc9GDIXG2ez6DOl0hkF','L7AlKSf_v8UCbI10Jaqny',NULL,'zUPmRKyzerclBJXGiIQuX','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874124027,1797874124141);
INSERT INTO runs VALUES(11,'KOQmgv25tJa5Xg6ZxEZjk','yPEgPgzSg12g5jMuyhyR-','-yGZtJfmoyS-52LurZqWQ',NULL,'p436d6kQUyHpCGIfd8t6D','Limited','claude',NULL,1,'rate_limited',NULL,'Claude Code has reached a rate or usage limit. You''ve hit your limit','{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',2,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797874124792,1797874124852);
INSERT INTO runs VALUES(12,'qWgb6k9zesgR6psYySC0C','QXuzTAXL3T7rQwelCGjew','dmnUOV9M1QnDoKGf7lpg-',NULL,'58uZNo7UKwkNJxJPrygmO','Tests','shell',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/bin/sh","-c","(. \"$0\"); code=$?; if [ -s \"$MALAMAR_OUTPUT\" ]; then echo ''[malamar: the command wrote an answer]'' >&2; fi; exit $code","/MACHINE/tmp/malamar_run_qWgb6k9zesgR6psYySC0C/command.sh"]',1797874124875,1797874124889);
CREATE TABLE daily_usage (
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    day TEXT NOT NULL,
    agent_name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    runs INTEGER NOT NULL,
    duration_ms INTEGER NOT NULL,
    usage TEXT NOT NULL,
    PRIMARY KEY (workspace_id, day, agent_name, cli_type)
) WITHOUT ROWID;
INSERT INTO daily_usage VALUES('Iolc9GDIXG2ez6DOl0hkF','2026-12-21','Writer','claude',2,283,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('QXuzTAXL3T7rQwelCGjew','2026-12-21','Tests','shell',2,23,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('WA63qdCrIkwjlXmIuVEXF','2026-12-21','Talker','claude',1,58,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('WA63qdCrIkwjlXmIuVEXF','2026-12-21','Writer','claude',3,181,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}');
INSERT INTO daily_usage VALUES('jcECu--xR-X5ohYOhfbmE','2026-12-21','Writer','claude',1,136,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('riLZx_dl8c-iAie9QMrnZ','2026-12-21','Writer','claude',2,258,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('yPEgPgzSg12g5jMuyhyR-','2026-12-21','Limited','claude',1,60,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
CREATE TABLE adapter_pauses (
    cli_type TEXT PRIMARY KEY,
    until INTEGER NOT NULL,
    -- Rate limits in a row, from which the next wait grows.
    strikes INTEGER NOT NULL
);
INSERT INTO adapter_pauses VALUES('claude',1797877724000,1);
CREATE TABLE notification_queue (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    channel TEXT NOT NULL,
    recipient TEXT,
    failures INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    alert TEXT NOT NULL
);
INSERT INTO notification_queue VALUES(1,'dmnUOV9M1QnDoKGf7lpg-','webhook',NULL,1,1797874125931,1797874124889,'{"reason":"finished","workspaceId":"QXuzTAXL3T7rQwelCGjew","workspaceTitle":"Gate","taskId":"dmnUOV9M1QnDoKGf7lpg-","taskSummary":"Pass the gate","message":"Ada: Once more"}');
CREATE TABLE audit_log (
    seq INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    actor_type TEXT NOT NULL,
    actor_id TEXT,
    actor_name TEXT NOT NULL,
    action TEXT NOT NULL,
    subject_type TEXT NOT NULL,
    subject_id TEXT,
    subject_name TEXT NOT NULL,
    workspace_id TEXT,
    details TEXT NOT NULL
);
INSERT INTO audit_log VALUES(1,1797874121536,'user','000000000000000000000','User','settings.updated','settings',NULL,'Settings',NULL,'{"clis":["claude"]}');
INSERT INTO audit_log VALUES(2,1797874121607,'user','000000000000000000000','User','user.created','user','000000000000000000000','Ada',NULL,'{"isAdmin":true}');
INSERT INTO audit_log VALUES(3,1797874121645,'user','000000000000000000000','Ada','user.signed_in','user','000000000000000000000','Ada',NULL,'{"method":"password"}');
INSERT INTO audit_log VALUES(4,1797874121648,'user','000000000000000000000','Ada','token.created','token','bGT678Zp0EARdxlYtzNBJ','Script',NULL,'{"userName":"Ada"}');
INSERT INTO audit_log VALUES(5,1797874121734,'user','000000000000000000000','Ada','user.created','user','BvW-HF87jq4rbRnlxtkG7','Ben',NULL,'{"isAdmin":false}');
INSERT INTO audit_log VALUES(6,1797874121801,'user','BvW-HF87jq4rbRnlxtkG7','Ben','user.signed_in','user','BvW-HF87jq4rbRnlxtkG7','Ben',NULL,'{"method":"password"}');
INSERT INTO audit_log VALUES(7,1797874121807,'user','000000000000000000000','Ada','workspace.created','workspace','WA63qdCrIkwjlXmIuVEXF','Workshop','WA63qdCrIkwjlXmIuVEXF','{}');
INSERT INTO audit_log VALUES(8,1797874121815,'user','000000000000000000000','Ada','agent.created','agent','0TXEauueJ7_7IxNHOb8Rq','Writer','WA63qdCrIkwjlXmIuVEXF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(9,1797874121818,'user','BvW-HF87jq4rbRnlxtkG7','Ben','task.created','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{}');
INSERT INTO audit_log VALUES(10,1797874121819,'system',NULL,'System','task.status_changed','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(11,1797874121820,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_started','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"lp2fNJ76JiqBfy8KIyv0F"}');
INSERT INTO audit_log VALUES(12,1797874121880,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','task.comment_added','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"authorName":"Writer","authorType":"agent","commentId":"rKbMLvKqBTs4m9jmhGWsP"}');
INSERT INTO audit_log VALUES(13,1797874121880,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_finished','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"actionType":"comment","agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"lp2fNJ76JiqBfy8KIyv0F","status":"succeeded"}');
INSERT INTO audit_log VALUES(14,1797874121885,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_started','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"klKsl4_v9jnlw5L7b_6uZ"}');
INSERT INTO audit_log VALUES(15,1797874121947,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_finished','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"actionType":"skip","agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"klKsl4_v9jnlw5L7b_6uZ","status":"succeeded"}');
INSERT INTO audit_log VALUES(16,1797874121947,'system',NULL,'System','task.status_changed','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(17,1797874121960,'user','BvW-HF87jq4rbRnlxtkG7','Ben','task.status_changed','task','VJr2NtYuS2NJoMqRIqpjY','Write the guide','WA63qdCrIkwjlXmIuVEXF','{"newStatus":"done","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(18,1797874121968,'user','000000000000000000000','Ada','task.created','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{}');
INSERT INTO audit_log VALUES(19,1797874121968,'user','000000000000000000000','Ada','task.updated','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{"dependsOn":["VJr2NtYuS2NJoMqRIqpjY"]}');
INSERT INTO audit_log VALUES(20,1797874121969,'system',NULL,'System','task.status_changed','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(21,1797874121970,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_started','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{"agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"vE6YMJgBqodzJLIvYXUXU"}');
INSERT INTO audit_log VALUES(22,1797874122031,'agent','0TXEauueJ7_7IxNHOb8Rq','Writer','agent.execution_finished','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{"actionType":"skip","agentId":"0TXEauueJ7_7IxNHOb8Rq","agentName":"Writer","runId":"vE6YMJgBqodzJLIvYXUXU","status":"succeeded"}');
INSERT INTO audit_log VALUES(23,1797874122031,'system',NULL,'System','task.status_changed','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(24,1797874122055,'user','000000000000000000000','Ada','task.prioritized','task','sz3WFp13Ih9PaFpBDWozb','Check the guide','WA63qdCrIkwjlXmIuVEXF','{}');
INSERT INTO audit_log VALUES(25,1797874122060,'user','000000000000000000000','Ada','schedule.created','schedule','2fK6mlgvNPIr-zzTd6K8c','Nightly','WA63qdCrIkwjlXmIuVEXF','{"cron":"0 3 * * *","isEnabled":false}');
INSERT INTO audit_log VALUES(26,1797874122073,'user','000000000000000000000','Ada','agent.created','agent','jUtSOSIzQsXFZcCldO8xh','Talker','WA63qdCrIkwjlXmIuVEXF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(27,1797874122077,'user','000000000000000000000','Ada','chat.created','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{}');
INSERT INTO audit_log VALUES(28,1797874122081,'system',NULL,'System','chat.message_added','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{"authorName":"System","authorType":"system","messageId":"9bPjS2rYQqmM0ir3Gbtj9"}');
INSERT INTO audit_log VALUES(29,1797874122081,'user','000000000000000000000','Ada','chat.attachment_added','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{"name":"notes é.txt","size":8}');
INSERT INTO audit_log VALUES(30,1797874122087,'user','000000000000000000000','Ada','chat.message_added','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{"authorName":"Ada","authorType":"user","messageId":"2bYoienPcD79_N0Z77tyb"}');
INSERT INTO audit_log VALUES(31,1797874122089,'system',NULL,'System','chat.processing_started','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{"agentName":"Talker","runId":"cxpVDjclF62zuXj4gDuep"}');
INSERT INTO audit_log VALUES(32,1797874122147,'agent','jUtSOSIzQsXFZcCldO8xh','Talker','chat.message_added','chat','bpealo6pGVcNx_dq4sC51','Untitled chat','WA63qdCrIkwjlXmIuVEXF','{"authorName":"Talker","authorType":"agent","messageId":"90_cCdyHiF_xZYOOZMyim"}');
INSERT INTO audit_log VALUES(33,1797874122173,'user','000000000000000000000','Ada','workspace.created','workspace','QXuzTAXL3T7rQwelCGjew','Gate','QXuzTAXL3T7rQwelCGjew','{}');
INSERT INTO audit_log VALUES(34,1797874122179,'user','000000000000000000000','Ada','agent.created','agent','58uZNo7UKwkNJxJPrygmO','Tests','QXuzTAXL3T7rQwelCGjew','{"cliType":"shell"}');
INSERT INTO audit_log VALUES(35,1797874122181,'user','000000000000000000000','Ada','task.created','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{}');
INSERT INTO audit_log VALUES(36,1797874122182,'system',NULL,'System','task.status_changed','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(37,1797874122183,'agent','58uZNo7UKwkNJxJPrygmO','Tests','agent.execution_started','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"agentId":"58uZNo7UKwkNJxJPrygmO","agentName":"Tests","runId":"Xl1nvu5wN4OmmnrtBNFkb"}');
INSERT INTO audit_log VALUES(38,1797874122193,'agent','58uZNo7UKwkNJxJPrygmO','Tests','agent.execution_finished','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"actionType":"skip","agentId":"58uZNo7UKwkNJxJPrygmO","agentName":"Tests","runId":"Xl1nvu5wN4OmmnrtBNFkb","status":"succeeded"}');
INSERT INTO audit_log VALUES(39,1797874122193,'system',NULL,'System','task.status_changed','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(40,1797874122202,'user','000000000000000000000','Ada','workspace.created','workspace','jcECu--xR-X5ohYOhfbmE','Workshop','jcECu--xR-X5ohYOhfbmE','{}');
INSERT INTO audit_log VALUES(41,1797874122206,'user','000000000000000000000','Ada','agent.created','agent','j4r0pzNUIVPT3HGmTMlSD','Writer','jcECu--xR-X5ohYOhfbmE','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(42,1797874122210,'user','000000000000000000000','Ada','task.created','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{}');
INSERT INTO audit_log VALUES(43,1797874122211,'system',NULL,'System','task.status_changed','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(44,1797874122213,'agent','j4r0pzNUIVPT3HGmTMlSD','Writer','agent.execution_started','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"agentId":"j4r0pzNUIVPT3HGmTMlSD","agentName":"Writer","runId":"g2a5MxNgfQFpIylshwN-W"}');
INSERT INTO audit_log VALUES(45,1797874122233,'system',NULL,'System','task.branch_created','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"branch":"malamar/merged-3OdKKBIy"}');
INSERT INTO audit_log VALUES(46,1797874122349,'agent','j4r0pzNUIVPT3HGmTMlSD','Writer','agent.execution_finished','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"actionType":"in_review","agentId":"j4r0pzNUIVPT3HGmTMlSD","agentName":"Writer","runId":"g2a5MxNgfQFpIylshwN-W","status":"succeeded"}');
INSERT INTO audit_log VALUES(47,1797874122349,'agent','j4r0pzNUIVPT3HGmTMlSD','Writer','task.status_changed','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(48,1797874122413,'user','000000000000000000000','Ada','task.merged','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"branch":"malamar/merged-3OdKKBIy","commit":"73b47bdc6f07e28a5f742e45f01a421c2b43663d"}');
INSERT INTO audit_log VALUES(49,1797874122413,'user','000000000000000000000','Ada','task.status_changed','task','3OdKKBIyqRn-VmXkEVahQ','Merged','jcECu--xR-X5ohYOhfbmE','{"newStatus":"done","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(50,1797874122442,'user','000000000000000000000','Ada','workspace.created','workspace','riLZx_dl8c-iAie9QMrnZ','Workshop','riLZx_dl8c-iAie9QMrnZ','{}');
INSERT INTO audit_log VALUES(51,1797874122450,'user','000000000000000000000','Ada','agent.created','agent','9-VYcXwR8b2C2lhSXSeWb','Writer','riLZx_dl8c-iAie9QMrnZ','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(52,1797874122453,'user','000000000000000000000','Ada','task.created','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{}');
INSERT INTO audit_log VALUES(53,1797874122453,'system',NULL,'System','task.status_changed','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(54,1797874122455,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','agent.execution_started','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"agentId":"9-VYcXwR8b2C2lhSXSeWb","agentName":"Writer","runId":"RFGYXob_cjeeqsNKoaB0F"}');
INSERT INTO audit_log VALUES(55,1797874122485,'system',NULL,'System','task.branch_created','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"branch":"malamar/unmerged-Qhlv1jKH"}');
INSERT INTO audit_log VALUES(56,1797874122615,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','agent.execution_finished','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"actionType":"in_review","agentId":"9-VYcXwR8b2C2lhSXSeWb","agentName":"Writer","runId":"RFGYXob_cjeeqsNKoaB0F","status":"succeeded"}');
INSERT INTO audit_log VALUES(57,1797874122615,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','task.status_changed','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(58,1797874122679,'user','000000000000000000000','Ada','task.comment_added','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"authorName":"Ada","authorType":"user","commentId":"PJnCpw2clT9aCN84iRTy6"}');
INSERT INTO audit_log VALUES(59,1797874122679,'user','000000000000000000000','Ada','task.status_changed','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(60,1797874122684,'system',NULL,'System','task.status_changed','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(61,1797874122689,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','agent.execution_started','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"agentId":"9-VYcXwR8b2C2lhSXSeWb","agentName":"Writer","runId":"kFEgIwCkTFbs0rORvHtal"}');
INSERT INTO audit_log VALUES(62,1797874122787,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','agent.execution_finished','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"actionType":"in_review","agentId":"9-VYcXwR8b2C2lhSXSeWb","agentName":"Writer","runId":"kFEgIwCkTFbs0rORvHtal","status":"succeeded"}');
INSERT INTO audit_log VALUES(63,1797874122787,'agent','9-VYcXwR8b2C2lhSXSeWb','Writer','task.status_changed','task','Qhlv1jKHrcrGLdKkhEfID','Unmerged','riLZx_dl8c-iAie9QMrnZ','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(64,1797874122828,'user','000000000000000000000','Ada','settings.updated','settings',NULL,'Settings',NULL,'{"clis":[]}');
INSERT INTO audit_log VALUES(65,1797874122925,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(66,1797874123280,'user','000000000000000000000','Ada','workspace.created','workspace','Iolc9GDIXG2ez6DOl0hkF','acme/shop-1001','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(67,1797874123280,'user','000000000000000000000','Ada','agent.created','agent','6LXUtUqmlOOu897fUUI5n','Planner','Iolc9GDIXG2ez6DOl0hkF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(68,1797874123280,'user','000000000000000000000','Ada','agent.created','agent','ZglKqZUfaroRYYJXvsI7c','Implementer','Iolc9GDIXG2ez6DOl0hkF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(69,1797874123280,'user','000000000000000000000','Ada','agent.created','agent','hf11OGtkY4stXGsUq_e3l','Reviewer','Iolc9GDIXG2ez6DOl0hkF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(70,1797874123280,'user','000000000000000000000','Ada','agent.created','agent','uFpf84h-LUvDRMZlgUl3e','Approver','Iolc9GDIXG2ez6DOl0hkF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(71,1797874123290,'user','000000000000000000000','Ada','agent.deleted','agent','6LXUtUqmlOOu897fUUI5n','Planner','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(72,1797874123292,'user','000000000000000000000','Ada','agent.deleted','agent','ZglKqZUfaroRYYJXvsI7c','Implementer','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(73,1797874123293,'user','000000000000000000000','Ada','agent.deleted','agent','hf11OGtkY4stXGsUq_e3l','Reviewer','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(74,1797874123294,'user','000000000000000000000','Ada','agent.deleted','agent','uFpf84h-LUvDRMZlgUl3e','Approver','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(75,1797874123296,'user','000000000000000000000','Ada','agent.created','agent','zUPmRKyzerclBJXGiIQuX','Writer','Iolc9GDIXG2ez6DOl0hkF','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(76,1797874123298,'user','000000000000000000000','Ada','workspace.updated','workspace','Iolc9GDIXG2ez6DOl0hkF','acme/shop-1001','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(77,1797874123299,'user','000000000000000000000','Ada','task.created','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{}');
INSERT INTO audit_log VALUES(78,1797874123301,'system',NULL,'System','task.status_changed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(79,1797874123302,'agent','zUPmRKyzerclBJXGiIQuX','Writer','agent.execution_started','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"agentId":"zUPmRKyzerclBJXGiIQuX","agentName":"Writer","runId":"zJ3ANS-cv-JEmM8XWvmIx"}');
INSERT INTO audit_log VALUES(80,1797874123360,'system',NULL,'System','task.branch_created','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"branch":"malamar/do-the-thing-L7AlKSf_"}');
INSERT INTO audit_log VALUES(81,1797874123471,'agent','zUPmRKyzerclBJXGiIQuX','Writer','task.comment_added','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"authorName":"Writer","authorType":"agent","commentId":"fpusF-KeqVKzA0b90DlTk"}');
INSERT INTO audit_log VALUES(82,1797874123471,'agent','zUPmRKyzerclBJXGiIQuX','Writer','agent.execution_finished','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"actionType":"in_review","agentId":"zUPmRKyzerclBJXGiIQuX","agentName":"Writer","runId":"zJ3ANS-cv-JEmM8XWvmIx","status":"succeeded"}');
INSERT INTO audit_log VALUES(83,1797874123471,'agent','zUPmRKyzerclBJXGiIQuX','Writer','task.status_changed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(84,1797874123659,'user','000000000000000000000','Ada','task.pushed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"branch":"malamar/do-the-thing-L7AlKSf_","commit":"8cf9c40cab2770098bdcf4208f9a9f42fe7fc732"}');
INSERT INTO audit_log VALUES(85,1797874123738,'user','000000000000000000000','Ada','task.pull_request_opened','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1"}');
INSERT INTO audit_log VALUES(86,1797874124019,'user','github:maintainer','maintainer (GitHub)','task.comment_added','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"authorName":"maintainer (GitHub)","authorType":"user","commentId":"S-OVkpudygIfL-3VRY39d"}');
INSERT INTO audit_log VALUES(87,1797874124019,'system',NULL,'System','task.status_changed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(88,1797874124026,'system',NULL,'System','task.status_changed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(89,1797874124027,'agent','zUPmRKyzerclBJXGiIQuX','Writer','agent.execution_started','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"agentId":"zUPmRKyzerclBJXGiIQuX","agentName":"Writer","runId":"7AxVz49M0oLWB8PTKu5Cz"}');
INSERT INTO audit_log VALUES(90,1797874124141,'agent','zUPmRKyzerclBJXGiIQuX','Writer','task.comment_added','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"authorName":"Writer","authorType":"agent","commentId":"23-v2DVFVTCPwUbNvF9Gq"}');
INSERT INTO audit_log VALUES(91,1797874124141,'agent','zUPmRKyzerclBJXGiIQuX','Writer','agent.execution_finished','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"actionType":"in_review","agentId":"zUPmRKyzerclBJXGiIQuX","agentName":"Writer","runId":"7AxVz49M0oLWB8PTKu5Cz","status":"succeeded"}');
INSERT INTO audit_log VALUES(92,1797874124141,'agent','zUPmRKyzerclBJXGiIQuX','Writer','task.status_changed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(93,1797874124377,'system',NULL,'System','task.pushed','task','L7AlKSf_v8UCbI10Jaqny','Do the thing','Iolc9GDIXG2ez6DOl0hkF','{"branch":"malamar/do-the-thing-L7AlKSf_","commit":"8ea3e4fb0f2b05e147f33a28344beab75fd38405"}');
INSERT INTO audit_log VALUES(94,1797874124730,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(95,1797874124779,'user','000000000000000000000','Ada','settings.updated','settings',NULL,'Settings',NULL,'{"clis":[]}');
INSERT INTO audit_log VALUES(96,1797874124781,'user','000000000000000000000','Ada','workspace.created','workspace','yPEgPgzSg12g5jMuyhyR-','Workshop','yPEgPgzSg12g5jMuyhyR-','{}');
INSERT INTO audit_log VALUES(97,1797874124786,'user','000000000000000000000','Ada','agent.created','agent','p436d6kQUyHpCGIfd8t6D','Limited','yPEgPgzSg12g5jMuyhyR-','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(98,1797874124789,'user','000000000000000000000','Ada','task.created','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{}');
INSERT INTO audit_log VALUES(99,1797874124790,'system',NULL,'System','task.status_changed','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(100,1797874124792,'agent','p436d6kQUyHpCGIfd8t6D','Limited','agent.execution_started','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{"agentId":"p436d6kQUyHpCGIfd8t6D","agentName":"Limited","runId":"KOQmgv25tJa5Xg6ZxEZjk"}');
INSERT INTO audit_log VALUES(101,1797874124852,'agent','p436d6kQUyHpCGIfd8t6D','Limited','agent.execution_finished','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{"actionType":null,"agentId":"p436d6kQUyHpCGIfd8t6D","agentName":"Limited","runId":"KOQmgv25tJa5Xg6ZxEZjk","status":"rate_limited"}');
INSERT INTO audit_log VALUES(102,1797874124852,'system',NULL,'System','adapter.paused','adapter','claude','claude',NULL,'{"until":"2026-12-21T18:28:44.000Z"}');
INSERT INTO audit_log VALUES(103,1797874124858,'user','000000000000000000000','Ada','task.cancelled','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{}');
INSERT INTO audit_log VALUES(104,1797874124858,'system',NULL,'System','task.comment_added','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{"authorName":"System","authorType":"system","commentId":"6YzBMP_W2a1FV7LHsmyeK"}');
INSERT INTO audit_log VALUES(105,1797874124858,'user','000000000000000000000','Ada','task.status_changed','task','-yGZtJfmoyS-52LurZqWQ','Do the thing','yPEgPgzSg12g5jMuyhyR-','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(106,1797874124862,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(107,1797874124869,'user','000000000000000000000','Ada','task.comment_added','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"authorName":"Ada","authorType":"user","commentId":"a2-mYGPOZqe6N7c2neT2I"}');
INSERT INTO audit_log VALUES(108,1797874124869,'user','000000000000000000000','Ada','task.status_changed','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(109,1797874124874,'system',NULL,'System','task.status_changed','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(110,1797874124875,'agent','58uZNo7UKwkNJxJPrygmO','Tests','agent.execution_started','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"agentId":"58uZNo7UKwkNJxJPrygmO","agentName":"Tests","runId":"qWgb6k9zesgR6psYySC0C"}');
INSERT INTO audit_log VALUES(111,1797874124889,'agent','58uZNo7UKwkNJxJPrygmO','Tests','agent.execution_finished','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"actionType":"skip","agentId":"58uZNo7UKwkNJxJPrygmO","agentName":"Tests","runId":"qWgb6k9zesgR6psYySC0C","status":"succeeded"}');
INSERT INTO audit_log VALUES(112,1797874124889,'system',NULL,'System','task.status_changed','task','dmnUOV9M1QnDoKGf7lpg-','Pass the gate','QXuzTAXL3T7rQwelCGjew','{"newStatus":"in_review","oldStatus":"in_progress"}');
CREATE TABLE task_dependencies (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    depends_on_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    PRIMARY KEY (task_id, depends_on_id)
) WITHOUT ROWID;
INSERT INTO task_dependencies VALUES('sz3WFp13Ih9PaFpBDWozb','VJr2NtYuS2NJoMqRIqpjY');
CREATE TABLE task_branches (
    task_id TEXT PRIMARY KEY,
    is_abandoned INTEGER NOT NULL DEFAULT 0,
    has_operation INTEGER NOT NULL DEFAULT 0,
    json TEXT NOT NULL
);
INSERT INTO task_branches VALUES('3OdKKBIyqRn-VmXkEVahQ',0,0,'{"name":"malamar/merged-3OdKKBIy","base_branch":"trunk","repository":"/MACHINE/my répo 1","repository_url":null,"sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":{"commit":"73b47bdc6f07e28a5f742e45f01a421c2b43663d","from":"301f22d1e4685dab0a5475e047d5bb6873965930","head":"67842799c3dcf6deeec55f50305ec0436e982d7e"},"caught_up_commit":null,"pushed_commit":null,"unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
INSERT INTO task_branches VALUES('Qhlv1jKHrcrGLdKkhEfID',0,0,'{"name":"malamar/unmerged-Qhlv1jKH","base_branch":"trunk","repository":"/MACHINE/my répo 1","repository_url":null,"sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":null,"caught_up_commit":null,"pushed_commit":null,"unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
INSERT INTO task_branches VALUES('L7AlKSf_v8UCbI10Jaqny',0,0,'{"name":"malamar/do-the-thing-L7AlKSf_","base_branch":"main","repository":"/MACHINE/home/.malamar/repositories/shop1001-aba6cf2a2e924e90","repository_url":"http://outside.invalid/acme/shop-1001.git","sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":null,"caught_up_commit":null,"pushed_commit":"8ea3e4fb0f2b05e147f33a28344beab75fd38405","unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
CREATE TABLE run_commits (
    seq INTEGER PRIMARY KEY,
    run_id TEXT NOT NULL UNIQUE,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    agent_name TEXT NOT NULL,
    commit_before TEXT NOT NULL,
    commit_after TEXT NOT NULL,
    created_at INTEGER NOT NULL
);
INSERT INTO run_commits VALUES(1,'g2a5MxNgfQFpIylshwN-W','3OdKKBIyqRn-VmXkEVahQ','Writer','301f22d1e4685dab0a5475e047d5bb6873965930','67842799c3dcf6deeec55f50305ec0436e982d7e',1797874122346);
INSERT INTO run_commits VALUES(2,'RFGYXob_cjeeqsNKoaB0F','Qhlv1jKHrcrGLdKkhEfID','Writer','73b47bdc6f07e28a5f742e45f01a421c2b43663d','f8965dd0ddc32eb5dbcb2f9d0a5afa61ac4a6be7',1797874122614);
INSERT INTO run_commits VALUES(3,'kFEgIwCkTFbs0rORvHtal','Qhlv1jKHrcrGLdKkhEfID','Writer','f8965dd0ddc32eb5dbcb2f9d0a5afa61ac4a6be7','08c77748b3d92f40f75776ad6da36e6db46426a3',1797874122786);
INSERT INTO run_commits VALUES(4,'zJ3ANS-cv-JEmM8XWvmIx','L7AlKSf_v8UCbI10Jaqny','Writer','49ef5939278ef610d9d14556ef997ce43869cf4f','8cf9c40cab2770098bdcf4208f9a9f42fe7fc732',1797874123471);
INSERT INTO run_commits VALUES(5,'7AxVz49M0oLWB8PTKu5Cz','L7AlKSf_v8UCbI10Jaqny','Writer','8cf9c40cab2770098bdcf4208f9a9f42fe7fc732','8ea3e4fb0f2b05e147f33a28344beab75fd38405',1797874124140);
CREATE TABLE line_comments (
    seq INTEGER PRIMARY KEY,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    json TEXT NOT NULL
);
INSERT INTO line_comments VALUES(1,'Qhlv1jKHrcrGLdKkhEfID','{"id":"PJnCpw2clT9aCN84iRTy6","path":"a.txt","line":4,"side":"new","commit":"f8965dd0ddc32eb5dbcb2f9d0a5afa61ac4a6be7","content":"Why four?","authorName":"Ada","createdAt":"2026-12-21T17:28:42.679Z"}');
INSERT INTO line_comments VALUES(2,'L7AlKSf_v8UCbI10Jaqny','{"id":"S-OVkpudygIfL-3VRY39d","path":"a.txt","line":4,"side":"new","commit":"8cf9c40cab2770098bdcf4208f9a9f42fe7fc732","content":"Please reword this","authorName":"maintainer (GitHub)","createdAt":"2026-12-21T17:28:44.019Z"}');
CREATE TABLE task_sandboxes (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    provider TEXT NOT NULL,
    directory TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    ended_at INTEGER
);
INSERT INTO task_sandboxes VALUES(1,'50xAwSVuLg3JVpBngO9My','VJr2NtYuS2NJoMqRIqpjY','local','/MACHINE/tmp/malamar_task_VJr2NtYuS2NJoMqRIqpjY',1797874121820,NULL);
INSERT INTO task_sandboxes VALUES(2,'oMhBmxutiMU9hKkiLJSxD','sz3WFp13Ih9PaFpBDWozb','local','/MACHINE/tmp/malamar_task_sz3WFp13Ih9PaFpBDWozb',1797874121970,NULL);
INSERT INTO task_sandboxes VALUES(3,'k8dhPpte976ITGfPlpkV5','dmnUOV9M1QnDoKGf7lpg-','local','/MACHINE/tmp/malamar_task_dmnUOV9M1QnDoKGf7lpg-',1797874122183,NULL);
INSERT INTO task_sandboxes VALUES(4,'IWBfDP0cvRNgBMwNDJAdX','3OdKKBIyqRn-VmXkEVahQ','local','/MACHINE/home/.malamar/worktrees/malamar_task_3OdKKBIyqRn-VmXkEVahQ',1797874122256,1797874122425);
INSERT INTO task_sandboxes VALUES(5,'FSTZ_gWjKulTXNEIbtXTb','Qhlv1jKHrcrGLdKkhEfID','local','/MACHINE/home/.malamar/worktrees/malamar_task_Qhlv1jKHrcrGLdKkhEfID',1797874122514,NULL);
INSERT INTO task_sandboxes VALUES(6,'Fh6JJOMaJlFIWhWpaQW00','L7AlKSf_v8UCbI10Jaqny','local','/MACHINE/home/.malamar/worktrees/malamar_task_L7AlKSf_v8UCbI10Jaqny',1797874123381,NULL);
INSERT INTO task_sandboxes VALUES(7,'Z1XkYyyyiN3AaLn-mHvJG','-yGZtJfmoyS-52LurZqWQ','local','/MACHINE/tmp/malamar_task_-yGZtJfmoyS-52LurZqWQ',1797874124792,NULL);
CREATE TABLE credentials (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    hash TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    last_used_at INTEGER
);
INSERT INTO credentials VALUES(1,'jthbACxrW6YaqzfjbIL8v','000000000000000000000','session','password','6f2aa1a5fc121b31db0532465f5732425d7ba2b5441e063e7540609a0859288c',1797874121645,1797874121648);
INSERT INTO credentials VALUES(2,'bGT678Zp0EARdxlYtzNBJ','000000000000000000000','token','Script','a700c65a09c96d923d70d6afaa174719eb2049a29bbd22bed7e9731bef3ca5d8',1797874121648,1797874121685);
INSERT INTO credentials VALUES(3,'uZ4qNHD-RVIy9-I3dWtcp','BvW-HF87jq4rbRnlxtkG7','session','password','cd4c38a48ce3ef622f8e18e9f0fcd670cfe5a3b178e25364d7402c8574a911a7',1797874121801,1797874121819);
CREATE TABLE accounts_version (version INTEGER NOT NULL);
INSERT INTO accounts_version VALUES(7);
CREATE TABLE feed (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- In microseconds, and never the same twice.
    bumped_at INTEGER NOT NULL,
    seen_comments INTEGER NOT NULL,
    PRIMARY KEY (task_id, user_id)
) WITHOUT ROWID;
INSERT INTO feed VALUES('-yGZtJfmoyS-52LurZqWQ','000000000000000000000',1797874124789000,0);
INSERT INTO feed VALUES('3OdKKBIyqRn-VmXkEVahQ','000000000000000000000',1797874122349000,0);
INSERT INTO feed VALUES('L7AlKSf_v8UCbI10Jaqny','000000000000000000000',1797874124141002,0);
INSERT INTO feed VALUES('Qhlv1jKHrcrGLdKkhEfID','000000000000000000000',1797874122787000,1);
INSERT INTO feed VALUES('VJr2NtYuS2NJoMqRIqpjY','BvW-HF87jq4rbRnlxtkG7',1797874121947000,0);
INSERT INTO feed VALUES('dmnUOV9M1QnDoKGf7lpg-','000000000000000000000',1797874124889000,1);
INSERT INTO feed VALUES('sz3WFp13Ih9PaFpBDWozb','000000000000000000000',1797874122031000,0);
CREATE TABLE chat_marks (
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- The chat's task, or else its workspace. The open chat is the one last opened there.
    place_id TEXT NOT NULL,
    opened_at INTEGER NOT NULL,
    seen_message INTEGER NOT NULL,
    PRIMARY KEY (chat_id, user_id)
) WITHOUT ROWID;
INSERT INTO chat_marks VALUES('bpealo6pGVcNx_dq4sC51','000000000000000000000','WA63qdCrIkwjlXmIuVEXF',1797874122160000,3);
CREATE TABLE notifications (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    read_at INTEGER,
    message TEXT NOT NULL
);
INSERT INTO notifications VALUES(1,'rM27cxY1SWSLG-h4mz-Y9','BvW-HF87jq4rbRnlxtkG7','VJr2NtYuS2NJoMqRIqpjY','finished',1797874121947,NULL,'Writer: Drafted the ünïcode section');
INSERT INTO notifications VALUES(2,'PXc-f6ChBDdEndR90t32C','000000000000000000000','sz3WFp13Ih9PaFpBDWozb','finished',1797874122031,NULL,'');
INSERT INTO notifications VALUES(4,'98UiNMvnOKrezUpiTnfFC','000000000000000000000','3OdKKBIyqRn-VmXkEVahQ','finished',1797874122349,NULL,'');
INSERT INTO notifications VALUES(6,'GN26pLK20pxqSj-M9ntXg','000000000000000000000','Qhlv1jKHrcrGLdKkhEfID','finished',1797874122787,NULL,replace('Ada: On `a.txt`, line 4:\n\n```\nfour\n```\n\nWhy four?','\n',char(10)));
INSERT INTO notifications VALUES(8,'TLx3YVbVTbv2MyPQgXIW4','000000000000000000000','L7AlKSf_v8UCbI10Jaqny','pull_request_comment',1797874124019,NULL,'maintainer: Please reword this');
INSERT INTO notifications VALUES(9,'3-KzrrCdkYpuQoEZ-qAd9','000000000000000000000','L7AlKSf_v8UCbI10Jaqny','finished',1797874124141,NULL,'Writer: Added a line');
INSERT INTO notifications VALUES(10,'eX_cqMnRDgpKfsK_FJJb6','000000000000000000000','dmnUOV9M1QnDoKGf7lpg-','finished',1797874124889,NULL,'Ada: Once more');
CREATE TABLE drafts (
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    subject_id TEXT NOT NULL,
    workspace_id TEXT REFERENCES workspaces (id) ON DELETE CASCADE,
    task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE,
    chat_id TEXT REFERENCES chats (id) ON DELETE CASCADE,
    field TEXT NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (user_id, subject_id, field)
);
INSERT INTO drafts VALUES('000000000000000000000','sz3WFp13Ih9PaFpBDWozb',NULL,'sz3WFp13Ih9PaFpBDWozb',NULL,'comment','Not sent yet');
CREATE TABLE github_connection (
    -- The server whose repositories these are.
    api_url TEXT NOT NULL DEFAULT '',
    json TEXT NOT NULL
);
INSERT INTO github_connection VALUES('http://outside.invalid/api/v3','{"login":"octocat","syncedAt":"2026-12-21T17:28:44.741Z","pause":null}');
CREATE TABLE github_repositories (
    id INTEGER PRIMARY KEY,
    full_name TEXT NOT NULL,
    workspace_id TEXT REFERENCES workspaces (id) ON DELETE SET NULL,
    open_count INTEGER NOT NULL DEFAULT 0,
    synced_at INTEGER,
    -- Since when GitHub has not listed it.
    gone_at INTEGER,
    json TEXT NOT NULL
);
INSERT INTO github_repositories VALUES(1002,'acme/shop-1001','Iolc9GDIXG2ez6DOl0hkF',2,1797874124765,NULL,'{"id":1002,"fullName":"acme/shop-1001","description":"This your first repo!","url":"http://outside.invalid/acme/shop-1001","cloneUrl":"http://outside.invalid/acme/shop-1001.git","defaultBranch":"main","isPrivate":true,"isArchived":false}');
CREATE TABLE github_pull_requests (
    id INTEGER PRIMARY KEY,
    repository_id INTEGER NOT NULL REFERENCES github_repositories (id) ON DELETE CASCADE,
    task_id TEXT REFERENCES tasks (id) ON DELETE SET NULL,
    state TEXT NOT NULL,
    updated_at INTEGER NOT NULL,
    number INTEGER NOT NULL,
    title TEXT NOT NULL,
    json TEXT NOT NULL,
    tracking TEXT
);
INSERT INTO github_pull_requests VALUES(1003,1002,'L7AlKSf_v8UCbI10Jaqny','open',1797870527000,1,'Do the thing','{"id":1003,"repositoryId":1002,"number":1,"title":"Do the thing","url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","isDraft":false,"author":"octocat","baseBranch":"main","headBranch":"malamar/do-the-thing-L7AlKSf_","headCommit":"8ea3e4fb0f2b05e147f33a28344beab75fd38405","isFork":false,"requestedReviewers":[],"mergeCommit":null,"updatedAt":"2026-12-21T16:28:47.000Z"}','{"checks":[],"reviews":[],"has_unread_history":false,"can_push":true,"wakes":1,"owes_push":false,"owes_reply":false}');
INSERT INTO github_pull_requests VALUES(1007,1002,NULL,'open',1797870529000,2,'Change 2','{"id":1007,"repositoryId":1002,"number":2,"title":"Change 2","url":"http://outside.invalid/acme/shop-1001/pull/2","state":"open","isDraft":false,"author":"maintainer","baseBranch":"main","headBranch":"topic-2","headCommit":"724203f5f71154d1a6c6c013456f4e612209d5c2","isFork":false,"requestedReviewers":[],"mergeCommit":null,"updatedAt":"2026-12-21T16:28:49.000Z"}',NULL);
CREATE TABLE github_seen (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    PRIMARY KEY (task_id, key)
) WITHOUT ROWID;
INSERT INTO github_seen VALUES('L7AlKSf_v8UCbI10Jaqny','code:1005');
CREATE TABLE github_jobs (
    kind TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    due_at INTEGER NOT NULL DEFAULT 0,
    -- Grows whenever the job is asked for, so that a request during its run earns another.
    asked_order INTEGER NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0,
    error TEXT,
    PRIMARY KEY (kind, subject_id)
) WITHOUT ROWID;
INSERT INTO github_jobs VALUES('catalogue',0,0,1797874124862000,0,NULL);
INSERT INTO github_jobs VALUES('pull_request',1003,0,1797874124862001,0,NULL);
INSERT INTO github_jobs VALUES('repository',1002,0,1797874124862001,0,NULL);
CREATE TABLE github_replies (
    path TEXT PRIMARY KEY,
    saved_at INTEGER NOT NULL,
    etag TEXT NOT NULL,
    has_next INTEGER NOT NULL,
    json TEXT NOT NULL
);
INSERT INTO github_replies VALUES('/user',1797874123011,'W/"1838fdbf3539ba0c89d48ebb958ba47174551ac9"',0,'{"login":"octocat"}');
INSERT INTO github_replies VALUES('/user/repos?sort=full_name&per_page=100&page=1',1797874123073,'W/"5110297ad30732cb5837845383908f367ede4491"',0,'[{"id":1002,"full_name":"acme/shop-1001","description":"This your first repo!","html_url":"http://outside.invalid/acme/shop-1001","clone_url":"http://outside.invalid/acme/shop-1001.git","default_branch":"main","private":true,"archived":false}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/8cf9c40cab2770098bdcf4208f9a9f42fe7fc732/check-runs?per_page=100&page=1',1797874123872,'W/"308f07725412cd96c0255976c716eb1b096bdafa"',0,'{"check_runs":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/8cf9c40cab2770098bdcf4208f9a9f42fe7fc732/status?per_page=100&page=1',1797874123936,'W/"1adf8941cb2dd6173e27d62bf172b2030d795e01"',0,'{"statuses":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1/reviews?per_page=100&page=1',1797874123988,'W/"d7f2f07d32e2854c308fab634b5dc4e177428182"',0,'[{"id":1004,"user":{"login":"maintainer"},"body":"","state":"COMMENTED","author_association":"COLLABORATOR","submitted_at":"2026-12-21T16:28:44.000Z"}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/collaborators/maintainer/permission',1797874124007,'W/"78da41c461feec854a80caa78aae8a5265648b4e"',0,'{"permission":"write"}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1',1797874124397,'W/"560df23a1efcdb6a7a0702b35242c7d39e6cc087"',0,'{"id":1003,"number":1,"title":"Do the thing","html_url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","draft":false,"user":{"login":"octocat"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"malamar/do-the-thing-L7AlKSf_","sha":"8ea3e4fb0f2b05e147f33a28344beab75fd38405","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T16:28:47.000Z","body":"## What the agents say\n\n**Writer**\n\nAdded a line"}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/issues/1/comments?per_page=100&page=1',1797874124401,'W/"9fb8d663788d53ba1b11baadcb6b59062f0e718c"',0,'[{"id":1006,"user":{"login":"octocat"},"body":"<!-- malamar 23-v2DVFVTCPwUbNvF9Gq -->\n**Writer**\n\nAdded a line\n\nPushed 8ea3e4fb0f2b05e147f33a28344beab75fd38405.","created_at":"2026-12-21T16:28:47.000Z","pull_request_review_id":null,"path":null,"diff_hunk":null,"original_line":null,"original_commit_id":null,"side":null,"subject_type":null}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1/comments?per_page=100&page=1',1797874124408,'W/"c95320d9cdfb682ec268d8c2da217b748b405342"',0,'[{"id":1005,"user":{"login":"maintainer"},"body":"Please reword this","created_at":"2026-12-21T16:28:45.000Z","pull_request_review_id":1004,"path":"a.txt","diff_hunk":"@@ -0,0 +1,4 @@\n+one\n+two\n+three\n+more","original_line":4,"original_commit_id":"8cf9c40cab2770098bdcf4208f9a9f42fe7fc732","side":"RIGHT","subject_type":null}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/8ea3e4fb0f2b05e147f33a28344beab75fd38405/check-runs?per_page=100&page=1',1797874124413,'W/"308f07725412cd96c0255976c716eb1b096bdafa"',0,'{"check_runs":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/8ea3e4fb0f2b05e147f33a28344beab75fd38405/status?per_page=100&page=1',1797874124422,'W/"21e6a39005e5c41b6ca0369e46004401db5f22dc"',0,'{"statuses":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls?state=open&sort=created&direction=asc&per_page=100&page=1',1797874124757,'W/"a587873a66b87ef3c86bd79aa53a1c5c68b95da7"',0,'[{"id":1003,"number":1,"title":"Do the thing","html_url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","draft":false,"user":{"login":"octocat"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"malamar/do-the-thing-L7AlKSf_","sha":"8ea3e4fb0f2b05e147f33a28344beab75fd38405","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T16:28:47.000Z"},{"id":1007,"number":2,"title":"Change 2","html_url":"http://outside.invalid/acme/shop-1001/pull/2","state":"open","draft":false,"user":{"login":"maintainer"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"topic-2","sha":"724203f5f71154d1a6c6c013456f4e612209d5c2","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T16:28:49.000Z"}]');
CREATE TABLE github_deliveries (
    id TEXT PRIMARY KEY,
    received_at INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO github_deliveries VALUES('0ef614d6-8338-417c-bcd3-a47faee9b0f5',1797874123956);
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','task_index','task_index',0,'CREATE VIRTUAL TABLE task_index USING fts5 (
    summary, description, content = '''', contentless_delete = 1, tokenize = ''unicode61 remove_diacritics 2''
)');
CREATE TABLE IF NOT EXISTS 'task_index_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO task_index_data VALUES(1,X'071103');
INSERT INTO task_index_data VALUES(10,X'00000000ff00000101010100010101010101000007');
INSERT INTO task_index_data VALUES(137438953473,X'000000910630636865636b0202020102646f06020201020201046761746503020402047569646501080401010201020401066d6572676564040202010470617373030202010671756f746573010601010401037468650102030102030102030302030102030303696e670602040102040108756e6d65726765640502020104776974680106010103020472697465010202040a0a090f0b090d140b0d0b');
CREATE TABLE IF NOT EXISTS 'task_index_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
INSERT INTO task_index_idx VALUES(1,X'',2);
CREATE TABLE IF NOT EXISTS 'task_index_docsize'(id INTEGER PRIMARY KEY, sz BLOB, origin INTEGER);
INSERT INTO task_index_docsize VALUES(1,X'0303',1);
INSERT INTO task_index_docsize VALUES(2,X'0300',1);
INSERT INTO task_index_docsize VALUES(3,X'0300',1);
INSERT INTO task_index_docsize VALUES(4,X'0100',1);
INSERT INTO task_index_docsize VALUES(5,X'0100',1);
INSERT INTO task_index_docsize VALUES(6,X'0300',1);
INSERT INTO task_index_docsize VALUES(7,X'0300',1);
CREATE TABLE IF NOT EXISTS 'task_index_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO task_index_config VALUES('version',4);
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','comment_index','comment_index',0,'CREATE VIRTUAL TABLE comment_index USING fts5 (
    body, content = '''', contentless_delete = 1, tokenize = ''unicode61 remove_diacritics 2''
)');
CREATE TABLE IF NOT EXISTS 'comment_index_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO comment_index_data VALUES(1,X'0721');
INSERT INTO comment_index_data VALUES(10,X'00000000ff00000101010100010101010101000007');
INSERT INTO comment_index_data VALUES(137438953473,X'000000e102303402020602020601016102020301020301020301020302046464656403020202020201026279060204010963616e63656c6c65640602030107647261667465640102020104666f75720204070401046c696e6502020501020401020501020401046d6f726504020703020301026f6e020202020202030263650702020106706c6561736504020801067265776f7264040209010773656374696f6e01020501047461736b060202020268650102030302697304020a020278740202040202040107756e69636f64650102040203736572060205010377687902020804090f0c070e0c0a120c0a070b0b0c0907070a0c08');
CREATE TABLE IF NOT EXISTS 'comment_index_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
INSERT INTO comment_index_idx VALUES(1,X'',2);
CREATE TABLE IF NOT EXISTS 'comment_index_docsize'(id INTEGER PRIMARY KEY, sz BLOB, origin INTEGER);
INSERT INTO comment_index_docsize VALUES(1,X'04',1);
INSERT INTO comment_index_docsize VALUES(2,X'08',1);
INSERT INTO comment_index_docsize VALUES(3,X'03',1);
INSERT INTO comment_index_docsize VALUES(4,X'09',1);
INSERT INTO comment_index_docsize VALUES(5,X'03',1);
INSERT INTO comment_index_docsize VALUES(6,X'04',1);
INSERT INTO comment_index_docsize VALUES(7,X'02',1);
CREATE TABLE IF NOT EXISTS 'comment_index_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO comment_index_config VALUES('version',4);
CREATE TABLE search_queue (
    is_comment INTEGER NOT NULL,
    seq INTEGER NOT NULL,
    PRIMARY KEY (is_comment, seq)
) WITHOUT ROWID;
CREATE TABLE schedules (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    summary TEXT NOT NULL,
    cron TEXT NOT NULL,
    time_zone TEXT NOT NULL,
    is_enabled INTEGER NOT NULL,
    -- Null while it is paused.
    next_at INTEGER,
    last_task_id TEXT REFERENCES tasks (id) ON DELETE SET NULL,
    last_filed_at INTEGER,
    last_skipped_at INTEGER,
    error TEXT,
    -- The user in whose name its tasks are filed. No foreign key: a schedule outlives its author.
    author_id TEXT,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
);
INSERT INTO schedules VALUES(1,'2fK6mlgvNPIr-zzTd6K8c','WA63qdCrIkwjlXmIuVEXF','Nightly','0 3 * * *','Europe/Paris',0,NULL,NULL,NULL,NULL,NULL,'000000000000000000000',1797874122060,1797874122060,'');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('notification_queue',1);
CREATE TRIGGER agent_counted AFTER INSERT ON agents BEGIN
    UPDATE workspaces SET agent_count = agent_count + 1 WHERE id = new.workspace_id;
END;
CREATE TRIGGER agent_uncounted AFTER DELETE ON agents BEGIN
    UPDATE workspaces SET agent_count = agent_count - 1 WHERE id = old.workspace_id;
END;
CREATE INDEX tasks_by_workspace ON tasks (workspace_id);
CREATE INDEX tasks_by_status ON tasks (status, workspace_id);
CREATE UNIQUE INDEX tasks_prioritized ON tasks (workspace_id) WHERE is_priority;
CREATE INDEX tasks_waiting ON tasks (wait_until) WHERE wait_until > 0;
CREATE INDEX tasks_runnable ON tasks (workspace_id, is_priority, worked_order, queued_order)
    WHERE queued_order IS NOT NULL AND wait_until = 0 AND status IN ('todo', 'in_progress');
CREATE TRIGGER task_counted AFTER INSERT ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count + (new.status = 'todo'),
        in_progress_count = in_progress_count + (new.status = 'in_progress'),
        in_review_count = in_review_count + (new.status = 'in_review'),
        done_count = done_count + (new.status = 'done')
    WHERE id = new.workspace_id;
END;
CREATE TRIGGER task_recounted AFTER UPDATE OF status ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count + (new.status = 'todo') - (old.status = 'todo'),
        in_progress_count = in_progress_count + (new.status = 'in_progress') - (old.status = 'in_progress'),
        in_review_count = in_review_count + (new.status = 'in_review') - (old.status = 'in_review'),
        done_count = done_count + (new.status = 'done') - (old.status = 'done')
    WHERE id = new.workspace_id;
END;
CREATE TRIGGER task_uncounted AFTER DELETE ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count - (old.status = 'todo'),
        in_progress_count = in_progress_count - (old.status = 'in_progress'),
        in_review_count = in_review_count - (old.status = 'in_review'),
        done_count = done_count - (old.status = 'done')
    WHERE id = old.workspace_id;
END;
CREATE INDEX task_comments_by_task ON task_comments (task_id);
CREATE TRIGGER comment_counted AFTER INSERT ON task_comments BEGIN
    UPDATE tasks SET comment_count = comment_count + 1 WHERE id = new.task_id;
END;
CREATE INDEX task_logs_by_task ON task_logs (task_id);
CREATE TRIGGER log_counted AFTER INSERT ON task_logs BEGIN
    UPDATE tasks SET log_count = log_count + 1 WHERE id = new.task_id;
END;
CREATE INDEX task_queue_by_task ON task_queue (task_id, status);
CREATE INDEX task_queue_in_progress ON task_queue (task_id) WHERE status = 'in_progress';
CREATE INDEX chats_by_workspace ON chats (workspace_id);
CREATE INDEX chats_by_agent ON chats (agent_id);
CREATE INDEX chat_messages_by_chat ON chat_messages (chat_id);
CREATE INDEX chat_queue_by_chat ON chat_queue (chat_id);
CREATE UNIQUE INDEX chat_queue_open ON chat_queue (chat_id) WHERE status IN ('queued', 'in_progress');
CREATE INDEX runs_by_task ON runs (task_id) WHERE task_id IS NOT NULL;
CREATE INDEX runs_by_chat ON runs (chat_id) WHERE chat_id IS NOT NULL;
CREATE INDEX runs_unfinished ON runs (started_at) WHERE finished_at IS NULL;
CREATE INDEX notification_queue_by_task ON notification_queue (task_id);
CREATE INDEX notification_queue_by_turn ON notification_queue (channel, due_at, failures);
CREATE TRIGGER audit_log_is_never_changed BEFORE UPDATE ON audit_log BEGIN
    SELECT RAISE(ABORT, 'the audit log cannot be changed');
END;
CREATE TRIGGER audit_log_is_never_deleted BEFORE DELETE ON audit_log BEGIN
    SELECT RAISE(ABORT, 'the audit log cannot be changed');
END;
CREATE INDEX task_dependencies_by_target ON task_dependencies (depends_on_id);
CREATE INDEX task_branches_abandoned ON task_branches (task_id) WHERE is_abandoned;
CREATE INDEX task_branches_with_operation ON task_branches (task_id) WHERE has_operation;
CREATE TRIGGER branch_abandoned AFTER DELETE ON tasks WHEN old.branch IS NOT NULL BEGIN
    UPDATE task_branches SET is_abandoned = 1 WHERE task_id = old.id;
END;
CREATE INDEX run_commits_by_task ON run_commits (task_id);
CREATE INDEX line_comments_by_task ON line_comments (task_id);
CREATE INDEX task_sandboxes_by_task ON task_sandboxes (task_id);
CREATE INDEX chats_by_task ON chats (task_id) WHERE task_id IS NOT NULL;
CREATE UNIQUE INDEX users_by_name ON users (name_key);
CREATE UNIQUE INDEX users_by_github_login ON users (github_login);
CREATE INDEX credentials_by_user ON credentials (user_id, kind);
CREATE TRIGGER user_added AFTER INSERT ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER user_changed AFTER UPDATE ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER user_removed AFTER DELETE ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER credential_added AFTER INSERT ON credentials BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER credential_removed AFTER DELETE ON credentials BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE INDEX feed_by_user ON feed (user_id, bumped_at);
CREATE INDEX chat_marks_by_place ON chat_marks (user_id, place_id, opened_at);
CREATE INDEX notifications_by_user ON notifications (user_id);
CREATE INDEX notifications_by_task ON notifications (task_id);
CREATE UNIQUE INDEX notifications_unread ON notifications (user_id, task_id, kind) WHERE read_at IS NULL;
CREATE INDEX drafts_by_workspace ON drafts (workspace_id) WHERE workspace_id IS NOT NULL;
CREATE INDEX drafts_by_task ON drafts (task_id) WHERE task_id IS NOT NULL;
CREATE INDEX drafts_by_chat ON drafts (chat_id) WHERE chat_id IS NOT NULL;
CREATE INDEX github_repositories_by_workspace ON github_repositories (workspace_id) WHERE workspace_id IS NOT NULL;
CREATE TRIGGER workspace_left_repository AFTER UPDATE OF settings ON workspaces
WHEN old.settings ->> 'repositoryUrl' IS NOT new.settings ->> 'repositoryUrl' BEGIN
    UPDATE github_repositories SET workspace_id = NULL WHERE workspace_id = new.id;
END;
CREATE INDEX github_pull_requests_by_repository ON github_pull_requests (repository_id, state, updated_at);
CREATE INDEX github_pull_requests_by_state ON github_pull_requests (state, updated_at, repository_id);
CREATE UNIQUE INDEX github_pull_requests_by_task ON github_pull_requests (task_id) WHERE task_id IS NOT NULL;
CREATE TRIGGER pull_request_counted AFTER INSERT ON github_pull_requests WHEN new.state = 'open' BEGIN
    UPDATE github_repositories SET open_count = open_count + 1 WHERE id = new.repository_id;
END;
CREATE TRIGGER pull_request_recounted AFTER UPDATE OF state ON github_pull_requests WHEN old.state != new.state BEGIN
    UPDATE github_repositories SET open_count = open_count + (new.state = 'open') - (old.state = 'open')
    WHERE id = new.repository_id;
END;
CREATE INDEX github_jobs_by_turn ON github_jobs (due_at, asked_order);
CREATE INDEX github_replies_by_age ON github_replies (saved_at);
CREATE INDEX github_deliveries_by_age ON github_deliveries (received_at);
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
CREATE INDEX schedules_by_workspace ON schedules (workspace_id);
CREATE INDEX schedules_by_time ON schedules (next_at) WHERE next_at IS NOT NULL;
CREATE INDEX schedules_by_last_task ON schedules (last_task_id) WHERE last_task_id IS NOT NULL;
PRAGMA writable_schema=OFF;
COMMIT;
