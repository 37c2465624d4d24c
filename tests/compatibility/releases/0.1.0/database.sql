PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE _migrations (version INTEGER PRIMARY KEY, applied_at TEXT NOT NULL);
INSERT INTO _migrations VALUES(1,'2026-12-21T16:53:33.683Z');
INSERT INTO _migrations VALUES(2,'2026-12-21T16:53:33.687Z');
INSERT INTO _migrations VALUES(3,'2026-12-21T16:53:33.695Z');
INSERT INTO _migrations VALUES(4,'2026-12-21T16:53:33.696Z');
INSERT INTO _migrations VALUES(5,'2026-12-21T16:53:33.705Z');
INSERT INTO _migrations VALUES(6,'2026-12-21T16:53:33.706Z');
CREATE TABLE users (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL
, name_key TEXT, is_admin INTEGER NOT NULL DEFAULT 1, email TEXT, password_hash TEXT, github_login TEXT COLLATE NOCASE, github_id TEXT, created_at INTEGER NOT NULL DEFAULT 0);
INSERT INTO users VALUES('000000000000000000000','Ada','ada',1,'ada@example.com','$argon2id$v=19$m=19456,t=2,p=1$mvlYU8VqvNlMjlRONxltyQ$oFr5buFGkTR8R8LmbPs7Crnjs+bwcFzpXQFEuhs1+vU',NULL,NULL,1797872013929);
INSERT INTO users VALUES('tdzA4aHQu8x6WpvHIRAnN','Ben','ben',0,NULL,'$argon2id$v=19$m=19456,t=2,p=1$VdQJOtJhEEBjpHZ33VSF1g$jE+qyQM7Kafz6Y4mvQ/6ikdWplvor6CJ9Fyt52cCEv0',NULL,NULL,1797872014139);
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
INSERT INTO workspaces VALUES(1,'i1RAvJ_5AyCWiaFh6PCuD','Workshop',NULL,'temp','{"retentionDays":0,"maxPasses":4,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',2,0,0,1,1,1797872018275,1797872014229,1797872018275,'House style');
INSERT INTO workspaces VALUES(2,'df2mhIt6Mx_o0572l5qiM','Gate',NULL,'temp','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797872018256,1797872014577,1797872018256,'');
INSERT INTO workspaces VALUES(3,'ryWurGmg_Ae_EpatFLXYy','Workshop','/MACHINE/my répo 1','worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,0,1,1797872018271,1797872014612,1797872018271,'');
INSERT INTO workspaces VALUES(4,'WbLH8Zw6SS7i3pDiayMzS','Workshop','/MACHINE/my répo 1','worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797872018268,1797872014889,1797872018268,'');
INSERT INTO workspaces VALUES(5,'z-LDBpm6xKMkhUDTW-OxS','acme/shop-1001',NULL,'worktree','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":"http://outside.invalid/acme/shop-1001.git","baseBranch":"main","setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797872018264,1797872016160,1797872018264,'');
INSERT INTO workspaces VALUES(6,'D2SyBLwf6JEm7uGxWVvmH','Workshop',NULL,'temp','{"retentionDays":0,"maxPasses":10,"maxFailures":5,"retryDelaysSeconds":[2.0,8.0,30.0,120.0],"idleTimeoutSeconds":1800.0,"runTimeoutSeconds":28800.0,"lingerSeconds":5.0,"rateLimitWaitSeconds":30.0,"budgetUsd":null,"budgetTokens":null,"notifyOnInReview":true,"notifyOnError":true,"sandbox":"local","repositoryUrl":null,"baseBranch":null,"setupCommand":null,"copyFiles":[],"parallelTasks":1}',1,0,0,1,0,1797872018260,1797872018081,1797872018260,'');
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
INSERT INTO agents VALUES('F6725W_n-bjkugOG_Qi_p','i1RAvJ_5AyCWiaFh6PCuD','Writer','claude',NULL,'full',1,1797872014233,1797872014233,'Follow script #0#.');
INSERT INTO agents VALUES('FHubiRMdtDhoT-R_e_-Fi','i1RAvJ_5AyCWiaFh6PCuD','Talker','claude','a-model','edit',2,1797872014481,1797872014481,'Follow script #1#.');
INSERT INTO agents VALUES('if9Q4S8qY-gsy8Ki0IfB8','df2mhIt6Mx_o0572l5qiM','Tests','shell',NULL,'full',1,1797872014580,1797872014580,'true');
INSERT INTO agents VALUES('I6vLsRy8Hhb-YG26YNmQk','ryWurGmg_Ae_EpatFLXYy','Writer','claude',NULL,'full',1,1797872014616,1797872014616,'Follow script #2#.');
INSERT INTO agents VALUES('6s4ibXjwtbC7n5j25p0lk','WbLH8Zw6SS7i3pDiayMzS','Writer','claude',NULL,'full',1,1797872014894,1797872014894,'Follow script #3#.');
INSERT INTO agents VALUES('DYT48Ek0TCmax2DdlRmpd','z-LDBpm6xKMkhUDTW-OxS','Writer','claude',NULL,'full',1,1797872016193,1797872016193,'Follow script #4#.');
INSERT INTO agents VALUES('hNrOV3eu-neru2t4LaBxF','D2SyBLwf6JEm7uGxWVvmH','Limited','claude',NULL,'full',1,1797872018086,1797872018086,'Follow script #5#.');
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
INSERT INTO tasks VALUES(1,'OiM900y4CRbretAXZGwbp','i1RAvJ_5AyCWiaFh6PCuD','Write the guide','done',0,1,9,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}','{"passes":1,"doneAgentIds":["F6725W_n-bjkugOG_Qi_p"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25},"stopReason":null}',NULL,NULL,NULL,1797872014304000,0,1797872014235,1797872014376,replace('# Guide\n\nWith ''quotes''','\n',char(10)),NULL,NULL,'tdzA4aHQu8x6WpvHIRAnN','Ben',NULL);
INSERT INTO tasks VALUES(2,'GKpJw5pnuzHZBFrO2hNkD','i1RAvJ_5AyCWiaFh6PCuD','Check the guide','in_review',1,0,6,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["F6725W_n-bjkugOG_Qi_p"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797872014381000,0,1797872014379,1797872014471,'',NULL,'["OiM900y4CRbretAXZGwbp"]','000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(3,'8SXiD8JQQG4JCHhlXPBep','df2mhIt6Mx_o0572l5qiM','Pass the gate','in_review',0,1,11,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["if9Q4S8qY-gsy8Ki0IfB8"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797872018185000,0,1797872014582,1797872018194,'',NULL,NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(4,'txCmF3uXKixWpPYxCf8Fq','ryWurGmg_Ae_EpatFLXYy','Merged','done',0,0,7,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["I6vLsRy8Hhb-YG26YNmQk"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":null}',NULL,NULL,NULL,1797872014620000,0,1797872014618,1797872014838,'','malamar/merged-txCmF3uX',NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(5,'WHdpE3a8WWA3zBizYFFUE','WbLH8Zw6SS7i3pDiayMzS','Unmerged','in_review',0,1,11,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["6s4ibXjwtbC7n5j25p0lk"],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,NULL,1797872015206000,0,1797872014897,1797872015350,'','malamar/unmerged-WHdpE3a8',NULL,'000000000000000000000','Ada',NULL);
INSERT INTO tasks VALUES(6,'vRkueit6GmsMU5z37X-Ei','z-LDBpm6xKMkhUDTW-OxS','Do the thing','in_review',0,3,16,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":["DYT48Ek0TCmax2DdlRmpd"],"commented":true,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"finished"}',NULL,NULL,1797872017315000,1797872017182000,0,1797872016203,1797872017315,'','malamar/do-the-thing-vRkueit6',NULL,'000000000000000000000','Ada','{"id":1003,"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","isDraft":false,"checks":null,"review":null}');
INSERT INTO tasks VALUES(7,'A-kplrJ-bWykhtac1AhcN','D2SyBLwf6JEm7uGxWVvmH','Do the thing','in_review',0,1,6,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}','{"passes":0,"doneAgentIds":[],"commented":false,"unreadComment":false,"failures":0,"spent":{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null},"stopReason":"cancelled"}',NULL,NULL,1797872018177000,1797872018090000,0,1797872018089,1797872018177,'',NULL,NULL,'000000000000000000000','Ada',NULL);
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
INSERT INTO task_comments VALUES(1,'dPS6rUPgb1ZipQENKocy-','OiM900y4CRbretAXZGwbp','agent','F6725W_n-bjkugOG_Qi_p','Writer',1797872014302,1797872014302,'Drafted the ünïcode section');
INSERT INTO task_comments VALUES(2,'Xk7ll_xnaP_ys8VT4tKc_','WHdpE3a8WWA3zBizYFFUE','user','000000000000000000000','Ada',1797872015200,1797872015200,replace('On `a.txt`, line 4:\n\n```\nfour\n```\n\nWhy four?','\n',char(10)));
INSERT INTO task_comments VALUES(3,'LpV3gHlrpAfZZHRVr7P8E','vRkueit6GmsMU5z37X-Ei','agent','DYT48Ek0TCmax2DdlRmpd','Writer',1797872016484,1797872016484,'Added a line');
INSERT INTO task_comments VALUES(4,'uvnQcle6gChvDtAeLRDSl','vRkueit6GmsMU5z37X-Ei','user','github:maintainer','maintainer (GitHub)',1797872017180,1797872017180,replace('On `a.txt`, line 4:\n\n```\nmore\n```\n\nPlease reword this','\n',char(10)));
INSERT INTO task_comments VALUES(5,'OjuJGAi8LPeNNVwBdEA9t','vRkueit6GmsMU5z37X-Ei','agent','DYT48Ek0TCmax2DdlRmpd','Writer',1797872017315,1797872017315,'Added a line');
INSERT INTO task_comments VALUES(6,'VKeYOLJCsHKw3mLeD6yvS','A-kplrJ-bWykhtac1AhcN','system',NULL,'System',1797872018177,1797872018177,'Task cancelled by user');
INSERT INTO task_comments VALUES(7,'OWDJKEJDzmST2XMURC-EM','8SXiD8JQQG4JCHhlXPBep','user','000000000000000000000','Ada',1797872018183,1797872018183,'Once more');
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
INSERT INTO task_logs VALUES(1,'jdNsIYoVG2IGTP9xRF9fr','OiM900y4CRbretAXZGwbp','task_created','user','tdzA4aHQu8x6WpvHIRAnN','Ben',NULL,1797872014235);
INSERT INTO task_logs VALUES(2,'TvECg3qRcSJUzroQg-68w','OiM900y4CRbretAXZGwbp','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872014236);
INSERT INTO task_logs VALUES(3,'wjRn_OJsdfMpjhNNdUt3_','OiM900y4CRbretAXZGwbp','agent_started','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"agent_name":"Writer"}',1797872014238);
INSERT INTO task_logs VALUES(4,'kfyei0RCpLe55UgYlzK0Z','OiM900y4CRbretAXZGwbp','comment_added','agent','F6725W_n-bjkugOG_Qi_p','Writer',NULL,1797872014302);
INSERT INTO task_logs VALUES(5,'0M81r405vQJEvYRuVDOmT','OiM900y4CRbretAXZGwbp','agent_finished','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"action_type":"comment","agent_name":"Writer"}',1797872014302);
INSERT INTO task_logs VALUES(6,'CD8URAvctU4HmDH1z1i0q','OiM900y4CRbretAXZGwbp','agent_started','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"agent_name":"Writer"}',1797872014305);
INSERT INTO task_logs VALUES(7,'SPjYHfROZ7zVlM6nWxcjm','OiM900y4CRbretAXZGwbp','agent_finished','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"action_type":"skip","agent_name":"Writer"}',1797872014356);
INSERT INTO task_logs VALUES(8,'npIYSL74OKU15xFrOX-BM','OiM900y4CRbretAXZGwbp','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797872014356);
INSERT INTO task_logs VALUES(9,'Msyu083qP7_ARNhpTZAKV','OiM900y4CRbretAXZGwbp','status_changed','user','tdzA4aHQu8x6WpvHIRAnN','Ben','{"new_status":"done","old_status":"in_review"}',1797872014376);
INSERT INTO task_logs VALUES(10,'vfqBM9_j2sGhsGV8OFGYc','GKpJw5pnuzHZBFrO2hNkD','task_created','user','000000000000000000000','Ada',NULL,1797872014379);
INSERT INTO task_logs VALUES(11,'Jc4BBdFyk2K4QZcsVX7aR','GKpJw5pnuzHZBFrO2hNkD','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872014381);
INSERT INTO task_logs VALUES(12,'zJaj8fHWFgSATxRn4jYja','GKpJw5pnuzHZBFrO2hNkD','agent_started','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"agent_name":"Writer"}',1797872014383);
INSERT INTO task_logs VALUES(13,'tdlUEUSTHSX6puXDDyXwU','GKpJw5pnuzHZBFrO2hNkD','agent_finished','agent','F6725W_n-bjkugOG_Qi_p','Writer','{"action_type":"skip","agent_name":"Writer"}',1797872014442);
INSERT INTO task_logs VALUES(14,'iYiLPnbqVi72IamMOTAV3','GKpJw5pnuzHZBFrO2hNkD','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797872014442);
INSERT INTO task_logs VALUES(15,'jGUzg6OlXUaUKjwl_5qKQ','GKpJw5pnuzHZBFrO2hNkD','task_prioritized','user','000000000000000000000','Ada',NULL,1797872014471);
INSERT INTO task_logs VALUES(16,'HmU6MqUKTBnbuKT4Leap5','8SXiD8JQQG4JCHhlXPBep','task_created','user','000000000000000000000','Ada',NULL,1797872014582);
INSERT INTO task_logs VALUES(17,'pj93KaSqCV32crNWtoCGA','8SXiD8JQQG4JCHhlXPBep','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872014584);
INSERT INTO task_logs VALUES(18,'MNLHH5D_IlP-oR6MRGHgm','8SXiD8JQQG4JCHhlXPBep','agent_started','agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','{"agent_name":"Tests"}',1797872014585);
INSERT INTO task_logs VALUES(19,'i0TRBG9yRPdzDoE0VC_DF','8SXiD8JQQG4JCHhlXPBep','agent_finished','agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','{"action_type":"skip","agent_name":"Tests"}',1797872014601);
INSERT INTO task_logs VALUES(20,'7gH8LzIa8jDcf2OhEAsKy','8SXiD8JQQG4JCHhlXPBep','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797872014602);
INSERT INTO task_logs VALUES(21,'M2z8CQrw-wqgoula_kavR','txCmF3uXKixWpPYxCf8Fq','task_created','user','000000000000000000000','Ada',NULL,1797872014618);
INSERT INTO task_logs VALUES(22,'-q5rOF7bGkQj-fVcIza-I','txCmF3uXKixWpPYxCf8Fq','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872014620);
INSERT INTO task_logs VALUES(23,'DoJ5P2sP1A4ESLmq_D7oW','txCmF3uXKixWpPYxCf8Fq','agent_started','agent','I6vLsRy8Hhb-YG26YNmQk','Writer','{"agent_name":"Writer"}',1797872014621);
INSERT INTO task_logs VALUES(24,'qbAaMUFa9prya44T9eZSp','txCmF3uXKixWpPYxCf8Fq','agent_finished','agent','I6vLsRy8Hhb-YG26YNmQk','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797872014740);
INSERT INTO task_logs VALUES(25,'pFJCx24yqIxZJay4JdrJ5','txCmF3uXKixWpPYxCf8Fq','status_changed','agent','I6vLsRy8Hhb-YG26YNmQk','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797872014740);
INSERT INTO task_logs VALUES(26,'va0GTGCRMIQUznsNq-xSe','txCmF3uXKixWpPYxCf8Fq','task_merged','user','000000000000000000000','Ada','{"branch":"malamar/merged-txCmF3uX","commit":"3b2d0d075b689b55b258132f40010429889103bc"}',1797872014838);
INSERT INTO task_logs VALUES(27,'WRe-9wsUsyz6P8UtH_Ip-','txCmF3uXKixWpPYxCf8Fq','status_changed','user','000000000000000000000','Ada','{"new_status":"done","old_status":"in_review"}',1797872014838);
INSERT INTO task_logs VALUES(28,'U_ov9lYgCvRgNbAq-7ZOv','WHdpE3a8WWA3zBizYFFUE','task_created','user','000000000000000000000','Ada',NULL,1797872014897);
INSERT INTO task_logs VALUES(29,'mZEaEs41fCT-0hINhrTx6','WHdpE3a8WWA3zBizYFFUE','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872014898);
INSERT INTO task_logs VALUES(30,'4hdxgVFADzNaczY3nUMLb','WHdpE3a8WWA3zBizYFFUE','agent_started','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"agent_name":"Writer"}',1797872014901);
INSERT INTO task_logs VALUES(31,'Pt3jFHV89gAgbi6Zq0xeW','WHdpE3a8WWA3zBizYFFUE','agent_finished','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797872015098);
INSERT INTO task_logs VALUES(32,'aEBzzBsQM8a1q5jy8GZ8-','WHdpE3a8WWA3zBizYFFUE','status_changed','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797872015098);
INSERT INTO task_logs VALUES(33,'TC2DY67w9biQ4letHlzsm','WHdpE3a8WWA3zBizYFFUE','comment_added','user','000000000000000000000','Ada',NULL,1797872015200);
INSERT INTO task_logs VALUES(34,'HphKF9F9woCLKGeo0arc_','WHdpE3a8WWA3zBizYFFUE','status_changed','user','000000000000000000000','Ada','{"new_status":"todo","old_status":"in_review"}',1797872015200);
INSERT INTO task_logs VALUES(35,'K8fRctJ4YKqI0QXn1BHgb','WHdpE3a8WWA3zBizYFFUE','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872015206);
INSERT INTO task_logs VALUES(36,'9zRS3VeZLxGHYNm6aZ9sy','WHdpE3a8WWA3zBizYFFUE','agent_started','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"agent_name":"Writer"}',1797872015217);
INSERT INTO task_logs VALUES(37,'whQfVFmpI9PKmV9HQljCZ','WHdpE3a8WWA3zBizYFFUE','agent_finished','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797872015350);
INSERT INTO task_logs VALUES(38,'RtzUWqIqSfwElEC_e5Ykg','WHdpE3a8WWA3zBizYFFUE','status_changed','agent','6s4ibXjwtbC7n5j25p0lk','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797872015350);
INSERT INTO task_logs VALUES(39,'K8Hq-ecbnpYxuXD4UutuW','vRkueit6GmsMU5z37X-Ei','task_created','user','000000000000000000000','Ada',NULL,1797872016203);
INSERT INTO task_logs VALUES(40,'Q211CSrs2jc36lRSMEs-W','vRkueit6GmsMU5z37X-Ei','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872016203);
INSERT INTO task_logs VALUES(41,'LsvyOjGprxjDnzZd7Sumu','vRkueit6GmsMU5z37X-Ei','agent_started','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"agent_name":"Writer"}',1797872016209);
INSERT INTO task_logs VALUES(42,'5p0iBXEG11GbT1AHVwEN2','vRkueit6GmsMU5z37X-Ei','comment_added','agent','DYT48Ek0TCmax2DdlRmpd','Writer',NULL,1797872016484);
INSERT INTO task_logs VALUES(43,'ealQFMGv9ohcd2IvbdJX_','vRkueit6GmsMU5z37X-Ei','agent_finished','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797872016484);
INSERT INTO task_logs VALUES(44,'c21T6V_0Nb2xVKtn7dIlZ','vRkueit6GmsMU5z37X-Ei','status_changed','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797872016484);
INSERT INTO task_logs VALUES(45,'LKyhd5VzqjDWpbYakBx-S','vRkueit6GmsMU5z37X-Ei','task_pushed','user','000000000000000000000','Ada','{"branch":"malamar/do-the-thing-vRkueit6","commit":"4bd1fbffb5fbf558b1a471d44637babf4e28e15c"}',1797872016716);
INSERT INTO task_logs VALUES(46,'zu8MsDzMgDD4xvnh3UEmG','vRkueit6GmsMU5z37X-Ei','pull_request_opened','user','000000000000000000000','Ada','{"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1"}',1797872016801);
INSERT INTO task_logs VALUES(47,'zuKTEOM5SzwgbTGDGZif-','vRkueit6GmsMU5z37X-Ei','comment_added','user','github:maintainer','maintainer (GitHub)',NULL,1797872017180);
INSERT INTO task_logs VALUES(48,'q_cecWGPDpadbr31yAnDl','vRkueit6GmsMU5z37X-Ei','status_changed','system',NULL,'System','{"new_status":"todo","old_status":"in_review"}',1797872017180);
INSERT INTO task_logs VALUES(49,'L39VR1T03_JHwygnF0yKh','vRkueit6GmsMU5z37X-Ei','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872017182);
INSERT INTO task_logs VALUES(50,'8BIYFpHDAf-AAP6Aig0L_','vRkueit6GmsMU5z37X-Ei','agent_started','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"agent_name":"Writer"}',1797872017183);
INSERT INTO task_logs VALUES(51,'Y7fWLflAz_rM_Gv-WZdlf','vRkueit6GmsMU5z37X-Ei','comment_added','agent','DYT48Ek0TCmax2DdlRmpd','Writer',NULL,1797872017315);
INSERT INTO task_logs VALUES(52,'7joJGGXf-mxYNXK7htOdw','vRkueit6GmsMU5z37X-Ei','agent_finished','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"action_type":"in_review","agent_name":"Writer"}',1797872017315);
INSERT INTO task_logs VALUES(53,'o37JB9NyKSlOX6WVko5LM','vRkueit6GmsMU5z37X-Ei','status_changed','agent','DYT48Ek0TCmax2DdlRmpd','Writer','{"new_status":"in_review","old_status":"in_progress"}',1797872017315);
INSERT INTO task_logs VALUES(54,'E5K8_7x9RfgGDOfD5LjPd','vRkueit6GmsMU5z37X-Ei','task_pushed','system',NULL,'System','{"branch":"malamar/do-the-thing-vRkueit6","commit":"b398e3525cd00abf1ec214a924a2f099ee2da64d"}',1797872017619);
INSERT INTO task_logs VALUES(55,'yA-O9THiWiYj8c0e1Lt_a','A-kplrJ-bWykhtac1AhcN','task_created','user','000000000000000000000','Ada',NULL,1797872018089);
INSERT INTO task_logs VALUES(56,'WA9kDZL_Csg5PnJp5wh6y','A-kplrJ-bWykhtac1AhcN','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872018090);
INSERT INTO task_logs VALUES(57,'qiUT37wAinpRUT0YpoRd9','A-kplrJ-bWykhtac1AhcN','agent_started','agent','hNrOV3eu-neru2t4LaBxF','Limited','{"agent_name":"Limited"}',1797872018093);
INSERT INTO task_logs VALUES(58,'GXedXeraoMNbJzAl32cu3','A-kplrJ-bWykhtac1AhcN','task_cancelled','user','000000000000000000000','Ada',NULL,1797872018177);
INSERT INTO task_logs VALUES(59,'lO1N6lht4Cihm7oc5JBAY','A-kplrJ-bWykhtac1AhcN','comment_added','system',NULL,'System',NULL,1797872018177);
INSERT INTO task_logs VALUES(60,'MynURZX_bwbMhy12hUax3','A-kplrJ-bWykhtac1AhcN','status_changed','user','000000000000000000000','Ada','{"new_status":"in_review","old_status":"in_progress"}',1797872018177);
INSERT INTO task_logs VALUES(61,'5U-GqxPkdUb4jOkvs3TkV','8SXiD8JQQG4JCHhlXPBep','comment_added','user','000000000000000000000','Ada',NULL,1797872018183);
INSERT INTO task_logs VALUES(62,'C102GEhTRdXyn0jhBGrG7','8SXiD8JQQG4JCHhlXPBep','status_changed','user','000000000000000000000','Ada','{"new_status":"todo","old_status":"in_review"}',1797872018183);
INSERT INTO task_logs VALUES(63,'FVpsBLvLTeNPf1CE6w1iI','8SXiD8JQQG4JCHhlXPBep','status_changed','system',NULL,'System','{"new_status":"in_progress","old_status":"todo"}',1797872018185);
INSERT INTO task_logs VALUES(64,'Q5W99ALGyNpMuPuVr8avt','8SXiD8JQQG4JCHhlXPBep','agent_started','agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','{"agent_name":"Tests"}',1797872018186);
INSERT INTO task_logs VALUES(65,'Zwx1Zpie5Nu0QnyEVwHMi','8SXiD8JQQG4JCHhlXPBep','agent_finished','agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','{"action_type":"skip","agent_name":"Tests"}',1797872018193);
INSERT INTO task_logs VALUES(66,'-TMvXXHHAg1zBT_aEb9gT','8SXiD8JQQG4JCHhlXPBep','status_changed','system',NULL,'System','{"new_status":"in_review","old_status":"in_progress"}',1797872018194);
CREATE TABLE task_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
INSERT INTO task_queue VALUES(1,'8jNmtP5CdLCilNH2KJi60','OiM900y4CRbretAXZGwbp','completed',1797872014235,1797872014303);
INSERT INTO task_queue VALUES(2,'pqiEWO79Cq_eGxdfWa4mk','OiM900y4CRbretAXZGwbp','completed',1797872014302,1797872014356);
INSERT INTO task_queue VALUES(3,'Fmj9ErUj3PMorYZjhTM1X','GKpJw5pnuzHZBFrO2hNkD','completed',1797872014379,1797872014442);
INSERT INTO task_queue VALUES(4,'m9-p023GNzx-sp4KwoWzr','8SXiD8JQQG4JCHhlXPBep','completed',1797872014582,1797872014602);
INSERT INTO task_queue VALUES(5,'Tp2xNFYH9LWiMSRUkgx4e','txCmF3uXKixWpPYxCf8Fq','completed',1797872014618,1797872014740);
INSERT INTO task_queue VALUES(6,'FwGKUUBC5nM0zM1W9V4sU','WHdpE3a8WWA3zBizYFFUE','completed',1797872014897,1797872015098);
INSERT INTO task_queue VALUES(7,'pKoRF9E9S5aoUxr1sYX2e','WHdpE3a8WWA3zBizYFFUE','completed',1797872015200,1797872015350);
INSERT INTO task_queue VALUES(8,'ABCbBm4K23AdrzhAHJj59','vRkueit6GmsMU5z37X-Ei','completed',1797872016203,1797872016484);
INSERT INTO task_queue VALUES(9,'7rVNOV8Ee0zfdkQaDyVQr','vRkueit6GmsMU5z37X-Ei','completed',1797872016484,1797872017315);
INSERT INTO task_queue VALUES(10,'4mLXrUH4KBe3t-wlNzFnm','vRkueit6GmsMU5z37X-Ei','queued',1797872017315,1797872017315);
INSERT INTO task_queue VALUES(11,'MDIOg4_h_q0TKVf7nJnUs','A-kplrJ-bWykhtac1AhcN','completed',1797872018089,1797872018165);
INSERT INTO task_queue VALUES(12,'1KFVXrCcTHdI9TlRF0e2p','A-kplrJ-bWykhtac1AhcN','queued',1797872018165,1797872018177);
INSERT INTO task_queue VALUES(13,'eS6x5ZYaseuMvRA2mVLTr','8SXiD8JQQG4JCHhlXPBep','completed',1797872018183,1797872018194);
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
INSERT INTO chats VALUES(1,'AhledzFkR3sOhPwqdJXOe','i1RAvJ_5AyCWiaFh6PCuD','FHubiRMdtDhoT-R_e_-Fi',NULL,'Untitled chat',0,NULL,NULL,1797872014484,1797872014549,NULL);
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
INSERT INTO chat_messages VALUES(1,'QgtWMlQewA2W5D36YYLoy','AhledzFkR3sOhPwqdJXOe','system',NULL,'System',NULL,1797872014487,NULL,'Attached notes é.txt (8 bytes), stored at /MACHINE/home/.malamar/workspaces/i1RAvJ_5AyCWiaFh6PCuD/AhledzFkR3sOhPwqdJXOe/attachments/notes é.txt');
INSERT INTO chat_messages VALUES(2,'u5T9di4nLUUSFN95dnCiw','AhledzFkR3sOhPwqdJXOe','user','000000000000000000000','Ada',NULL,1797872014489,NULL,'Read this');
INSERT INTO chat_messages VALUES(3,'-lyJYSJqlXTCLmSpw89jP','AhledzFkR3sOhPwqdJXOe','agent','FHubiRMdtDhoT-R_e_-Fi','Talker','lPOyvrJfcGo7aCqdgAGAV',1797872014549,NULL,'Hello');
CREATE TABLE chat_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
INSERT INTO chat_queue VALUES(1,'0_iGLuGKR0_ZBUBXtZ2eJ','AhledzFkR3sOhPwqdJXOe','completed',1797872014489,1797872014549);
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
INSERT INTO runs VALUES(1,'eWgq74uc8n07f3_gK9QRJ','i1RAvJ_5AyCWiaFh6PCuD','OiM900y4CRbretAXZGwbp',NULL,'F6725W_n-bjkugOG_Qi_p','Writer','claude',NULL,1,'succeeded','comment',NULL,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}',2,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872014238,1797872014302);
INSERT INTO runs VALUES(2,'uQAoHmbdj0rYgrYZjfFZB','i1RAvJ_5AyCWiaFh6PCuD','OiM900y4CRbretAXZGwbp',NULL,'F6725W_n-bjkugOG_Qi_p','Writer','claude',NULL,2,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872014305,1797872014355);
INSERT INTO runs VALUES(3,'MUK55YPh9ktbduWcIuR2A','i1RAvJ_5AyCWiaFh6PCuD','GKpJw5pnuzHZBFrO2hNkD',NULL,'F6725W_n-bjkugOG_Qi_p','Writer','claude',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872014383,1797872014441);
INSERT INTO runs VALUES(4,'lPOyvrJfcGo7aCqdgAGAV','i1RAvJ_5AyCWiaFh6PCuD',NULL,'AhledzFkR3sOhPwqdJXOe','FHubiRMdtDhoT-R_e_-Fi','Talker','claude','a-model',0,'succeeded',NULL,NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--permission-mode","acceptEdits","--add-dir","/MACHINE/tmp/malamar_run_lPOyvrJfcGo7aCqdgAGAV","--add-dir","/MACHINE/home/.malamar/workspaces/i1RAvJ_5AyCWiaFh6PCuD/AhledzFkR3sOhPwqdJXOe/attachments","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"title\":{\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"rename_chat\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":[\"array\",\"null\"]},\"message\":{\"type\":[\"string\",\"null\"]}},\"required\":[],\"type\":\"object\"}","--model","a-model"]',1797872014490,1797872014549);
INSERT INTO runs VALUES(5,'W8nWXAecLf9i6GtjtONCF','df2mhIt6Mx_o0572l5qiM','8SXiD8JQQG4JCHhlXPBep',NULL,'if9Q4S8qY-gsy8Ki0IfB8','Tests','shell',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/bin/sh","-c","(. \"$0\"); code=$?; if [ -s \"$MALAMAR_OUTPUT\" ]; then echo ''[malamar: the command wrote an answer]'' >&2; fi; exit $code","/MACHINE/tmp/malamar_run_W8nWXAecLf9i6GtjtONCF/command.sh"]',1797872014585,1797872014601);
INSERT INTO runs VALUES(6,'xjy-Z7iLLkmu7cmLiGAS3','ryWurGmg_Ae_EpatFLXYy','txCmF3uXKixWpPYxCf8Fq',NULL,'I6vLsRy8Hhb-YG26YNmQk','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872014621,1797872014740);
INSERT INTO runs VALUES(7,'qHwG4adjlPg7K9aDSFm5G','WbLH8Zw6SS7i3pDiayMzS','WHdpE3a8WWA3zBizYFFUE',NULL,'6s4ibXjwtbC7n5j25p0lk','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872014901,1797872015098);
INSERT INTO runs VALUES(8,'uUxAcvSPjB0Q0auCtjFMI','WbLH8Zw6SS7i3pDiayMzS','WHdpE3a8WWA3zBizYFFUE',NULL,'6s4ibXjwtbC7n5j25p0lk','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872015217,1797872015350);
INSERT INTO runs VALUES(9,'RhlvVxxixYfdx7DYAVydM','z-LDBpm6xKMkhUDTW-OxS','vRkueit6GmsMU5z37X-Ei',NULL,'DYT48Ek0TCmax2DdlRmpd','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872016209,1797872016484);
INSERT INTO runs VALUES(10,'KT2_qqTtvWHeeNDKFg7_E','z-LDBpm6xKMkhUDTW-OxS','vRkueit6GmsMU5z37X-Ei',NULL,'DYT48Ek0TCmax2DdlRmpd','Writer','claude',NULL,1,'succeeded','in_review',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872017183,1797872017315);
INSERT INTO runs VALUES(11,'ANmqikYPJ7o-RLcKkR6yM','D2SyBLwf6JEm7uGxWVvmH','A-kplrJ-bWykhtac1AhcN',NULL,'hNrOV3eu-neru2t4LaBxF','Limited','claude',NULL,1,'rate_limited',NULL,'Claude Code has reached a rate or usage limit. You''ve hit your limit','{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',2,'["/MACHINE/scripted/cli","-p","--output-format","stream-json","--verbose","--dangerously-skip-permissions","--json-schema","{\"additionalProperties\":false,\"properties\":{\"actions\":{\"items\":{\"additionalProperties\":false,\"properties\":{\"content\":{\"description\":\"Markdown, for a comment\",\"type\":[\"string\",\"null\"]},\"status\":{\"description\":\"\\\"in_review\\\", for change_status\",\"type\":[\"string\",\"null\"]},\"type\":{\"enum\":[\"skip\",\"comment\",\"change_status\"],\"type\":\"string\"}},\"required\":[\"type\"],\"type\":\"object\"},\"type\":\"array\"}},\"required\":[\"actions\"],\"type\":\"object\"}"]',1797872018093,1797872018159);
INSERT INTO runs VALUES(12,'nmRc61vnc92MB4mcUfu-3','df2mhIt6Mx_o0572l5qiM','8SXiD8JQQG4JCHhlXPBep',NULL,'if9Q4S8qY-gsy8Ki0IfB8','Tests','shell',NULL,1,'succeeded','skip',NULL,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}',0,'["/MACHINE/bin/sh","-c","(. \"$0\"); code=$?; if [ -s \"$MALAMAR_OUTPUT\" ]; then echo ''[malamar: the command wrote an answer]'' >&2; fi; exit $code","/MACHINE/tmp/malamar_run_nmRc61vnc92MB4mcUfu-3/command.sh"]',1797872018186,1797872018193);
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
INSERT INTO daily_usage VALUES('D2SyBLwf6JEm7uGxWVvmH','2026-12-21','Limited','claude',1,66,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('WbLH8Zw6SS7i3pDiayMzS','2026-12-21','Writer','claude',2,330,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('df2mhIt6Mx_o0572l5qiM','2026-12-21','Tests','shell',2,23,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('i1RAvJ_5AyCWiaFh6PCuD','2026-12-21','Talker','claude',1,59,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('i1RAvJ_5AyCWiaFh6PCuD','2026-12-21','Writer','claude',3,172,'{"inputTokens":100,"outputTokens":20,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":0.25}');
INSERT INTO daily_usage VALUES('ryWurGmg_Ae_EpatFLXYy','2026-12-21','Writer','claude',1,119,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
INSERT INTO daily_usage VALUES('z-LDBpm6xKMkhUDTW-OxS','2026-12-21','Writer','claude',2,407,'{"inputTokens":0,"outputTokens":0,"cacheReadTokens":0,"cacheWriteTokens":0,"costUsd":null}');
CREATE TABLE adapter_pauses (
    cli_type TEXT PRIMARY KEY,
    until INTEGER NOT NULL,
    -- Rate limits in a row, from which the next wait grows.
    strikes INTEGER NOT NULL
);
INSERT INTO adapter_pauses VALUES('claude',1797875618000,1);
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
INSERT INTO notification_queue VALUES(1,'8SXiD8JQQG4JCHhlXPBep','webhook',NULL,1,1797872019250,1797872018194,'{"reason":"finished","workspaceId":"df2mhIt6Mx_o0572l5qiM","workspaceTitle":"Gate","taskId":"8SXiD8JQQG4JCHhlXPBep","taskSummary":"Pass the gate","message":"Ada: Once more"}');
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
INSERT INTO audit_log VALUES(1,1797872013793,'user','000000000000000000000','User','settings.updated','settings',NULL,'Settings',NULL,'{"clis":["claude"]}');
INSERT INTO audit_log VALUES(2,1797872013929,'user','000000000000000000000','User','user.created','user','000000000000000000000','Ada',NULL,'{"isAdmin":true}');
INSERT INTO audit_log VALUES(3,1797872013997,'user','000000000000000000000','Ada','user.signed_in','user','000000000000000000000','Ada',NULL,'{"method":"password"}');
INSERT INTO audit_log VALUES(4,1797872014001,'user','000000000000000000000','Ada','token.created','token','Xps_Yer0wTPxGeS-3nzHi','Script',NULL,'{"userName":"Ada"}');
INSERT INTO audit_log VALUES(5,1797872014139,'user','000000000000000000000','Ada','user.created','user','tdzA4aHQu8x6WpvHIRAnN','Ben',NULL,'{"isAdmin":false}');
INSERT INTO audit_log VALUES(6,1797872014220,'user','tdzA4aHQu8x6WpvHIRAnN','Ben','user.signed_in','user','tdzA4aHQu8x6WpvHIRAnN','Ben',NULL,'{"method":"password"}');
INSERT INTO audit_log VALUES(7,1797872014229,'user','000000000000000000000','Ada','workspace.created','workspace','i1RAvJ_5AyCWiaFh6PCuD','Workshop','i1RAvJ_5AyCWiaFh6PCuD','{}');
INSERT INTO audit_log VALUES(8,1797872014233,'user','000000000000000000000','Ada','agent.created','agent','F6725W_n-bjkugOG_Qi_p','Writer','i1RAvJ_5AyCWiaFh6PCuD','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(9,1797872014235,'user','tdzA4aHQu8x6WpvHIRAnN','Ben','task.created','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{}');
INSERT INTO audit_log VALUES(10,1797872014236,'system',NULL,'System','task.status_changed','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(11,1797872014238,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_started','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"eWgq74uc8n07f3_gK9QRJ"}');
INSERT INTO audit_log VALUES(12,1797872014302,'agent','F6725W_n-bjkugOG_Qi_p','Writer','task.comment_added','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"authorName":"Writer","authorType":"agent","commentId":"dPS6rUPgb1ZipQENKocy-"}');
INSERT INTO audit_log VALUES(13,1797872014302,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_finished','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"actionType":"comment","agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"eWgq74uc8n07f3_gK9QRJ","status":"succeeded"}');
INSERT INTO audit_log VALUES(14,1797872014305,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_started','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"uQAoHmbdj0rYgrYZjfFZB"}');
INSERT INTO audit_log VALUES(15,1797872014356,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_finished','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"actionType":"skip","agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"uQAoHmbdj0rYgrYZjfFZB","status":"succeeded"}');
INSERT INTO audit_log VALUES(16,1797872014356,'system',NULL,'System','task.status_changed','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(17,1797872014376,'user','tdzA4aHQu8x6WpvHIRAnN','Ben','task.status_changed','task','OiM900y4CRbretAXZGwbp','Write the guide','i1RAvJ_5AyCWiaFh6PCuD','{"newStatus":"done","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(18,1797872014379,'user','000000000000000000000','Ada','task.created','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{}');
INSERT INTO audit_log VALUES(19,1797872014379,'user','000000000000000000000','Ada','task.updated','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{"dependsOn":["OiM900y4CRbretAXZGwbp"]}');
INSERT INTO audit_log VALUES(20,1797872014381,'system',NULL,'System','task.status_changed','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(21,1797872014383,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_started','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{"agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"MUK55YPh9ktbduWcIuR2A"}');
INSERT INTO audit_log VALUES(22,1797872014442,'agent','F6725W_n-bjkugOG_Qi_p','Writer','agent.execution_finished','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{"actionType":"skip","agentId":"F6725W_n-bjkugOG_Qi_p","agentName":"Writer","runId":"MUK55YPh9ktbduWcIuR2A","status":"succeeded"}');
INSERT INTO audit_log VALUES(23,1797872014442,'system',NULL,'System','task.status_changed','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(24,1797872014471,'user','000000000000000000000','Ada','task.prioritized','task','GKpJw5pnuzHZBFrO2hNkD','Check the guide','i1RAvJ_5AyCWiaFh6PCuD','{}');
INSERT INTO audit_log VALUES(25,1797872014475,'user','000000000000000000000','Ada','schedule.created','schedule','_PGfvUoRneOFvyEKd903M','Nightly','i1RAvJ_5AyCWiaFh6PCuD','{"cron":"0 3 * * *","isEnabled":false}');
INSERT INTO audit_log VALUES(26,1797872014481,'user','000000000000000000000','Ada','agent.created','agent','FHubiRMdtDhoT-R_e_-Fi','Talker','i1RAvJ_5AyCWiaFh6PCuD','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(27,1797872014484,'user','000000000000000000000','Ada','chat.created','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{}');
INSERT INTO audit_log VALUES(28,1797872014487,'system',NULL,'System','chat.message_added','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{"authorName":"System","authorType":"system","messageId":"QgtWMlQewA2W5D36YYLoy"}');
INSERT INTO audit_log VALUES(29,1797872014487,'user','000000000000000000000','Ada','chat.attachment_added','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{"name":"notes é.txt","size":8}');
INSERT INTO audit_log VALUES(30,1797872014489,'user','000000000000000000000','Ada','chat.message_added','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{"authorName":"Ada","authorType":"user","messageId":"u5T9di4nLUUSFN95dnCiw"}');
INSERT INTO audit_log VALUES(31,1797872014490,'system',NULL,'System','chat.processing_started','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{"agentName":"Talker","runId":"lPOyvrJfcGo7aCqdgAGAV"}');
INSERT INTO audit_log VALUES(32,1797872014549,'agent','FHubiRMdtDhoT-R_e_-Fi','Talker','chat.message_added','chat','AhledzFkR3sOhPwqdJXOe','Untitled chat','i1RAvJ_5AyCWiaFh6PCuD','{"authorName":"Talker","authorType":"agent","messageId":"-lyJYSJqlXTCLmSpw89jP"}');
INSERT INTO audit_log VALUES(33,1797872014577,'user','000000000000000000000','Ada','workspace.created','workspace','df2mhIt6Mx_o0572l5qiM','Gate','df2mhIt6Mx_o0572l5qiM','{}');
INSERT INTO audit_log VALUES(34,1797872014580,'user','000000000000000000000','Ada','agent.created','agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','df2mhIt6Mx_o0572l5qiM','{"cliType":"shell"}');
INSERT INTO audit_log VALUES(35,1797872014582,'user','000000000000000000000','Ada','task.created','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{}');
INSERT INTO audit_log VALUES(36,1797872014584,'system',NULL,'System','task.status_changed','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(37,1797872014585,'agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','agent.execution_started','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"agentId":"if9Q4S8qY-gsy8Ki0IfB8","agentName":"Tests","runId":"W8nWXAecLf9i6GtjtONCF"}');
INSERT INTO audit_log VALUES(38,1797872014601,'agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','agent.execution_finished','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"actionType":"skip","agentId":"if9Q4S8qY-gsy8Ki0IfB8","agentName":"Tests","runId":"W8nWXAecLf9i6GtjtONCF","status":"succeeded"}');
INSERT INTO audit_log VALUES(39,1797872014602,'system',NULL,'System','task.status_changed','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(40,1797872014612,'user','000000000000000000000','Ada','workspace.created','workspace','ryWurGmg_Ae_EpatFLXYy','Workshop','ryWurGmg_Ae_EpatFLXYy','{}');
INSERT INTO audit_log VALUES(41,1797872014616,'user','000000000000000000000','Ada','agent.created','agent','I6vLsRy8Hhb-YG26YNmQk','Writer','ryWurGmg_Ae_EpatFLXYy','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(42,1797872014618,'user','000000000000000000000','Ada','task.created','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{}');
INSERT INTO audit_log VALUES(43,1797872014620,'system',NULL,'System','task.status_changed','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(44,1797872014621,'agent','I6vLsRy8Hhb-YG26YNmQk','Writer','agent.execution_started','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"agentId":"I6vLsRy8Hhb-YG26YNmQk","agentName":"Writer","runId":"xjy-Z7iLLkmu7cmLiGAS3"}');
INSERT INTO audit_log VALUES(45,1797872014640,'system',NULL,'System','task.branch_created','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"branch":"malamar/merged-txCmF3uX"}');
INSERT INTO audit_log VALUES(46,1797872014740,'agent','I6vLsRy8Hhb-YG26YNmQk','Writer','agent.execution_finished','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"actionType":"in_review","agentId":"I6vLsRy8Hhb-YG26YNmQk","agentName":"Writer","runId":"xjy-Z7iLLkmu7cmLiGAS3","status":"succeeded"}');
INSERT INTO audit_log VALUES(47,1797872014740,'agent','I6vLsRy8Hhb-YG26YNmQk','Writer','task.status_changed','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(48,1797872014838,'user','000000000000000000000','Ada','task.merged','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"branch":"malamar/merged-txCmF3uX","commit":"3b2d0d075b689b55b258132f40010429889103bc"}');
INSERT INTO audit_log VALUES(49,1797872014838,'user','000000000000000000000','Ada','task.status_changed','task','txCmF3uXKixWpPYxCf8Fq','Merged','ryWurGmg_Ae_EpatFLXYy','{"newStatus":"done","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(50,1797872014889,'user','000000000000000000000','Ada','workspace.created','workspace','WbLH8Zw6SS7i3pDiayMzS','Workshop','WbLH8Zw6SS7i3pDiayMzS','{}');
INSERT INTO audit_log VALUES(51,1797872014894,'user','000000000000000000000','Ada','agent.created','agent','6s4ibXjwtbC7n5j25p0lk','Writer','WbLH8Zw6SS7i3pDiayMzS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(52,1797872014897,'user','000000000000000000000','Ada','task.created','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{}');
INSERT INTO audit_log VALUES(53,1797872014898,'system',NULL,'System','task.status_changed','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(54,1797872014901,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','agent.execution_started','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"agentId":"6s4ibXjwtbC7n5j25p0lk","agentName":"Writer","runId":"qHwG4adjlPg7K9aDSFm5G"}');
INSERT INTO audit_log VALUES(55,1797872014949,'system',NULL,'System','task.branch_created','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"branch":"malamar/unmerged-WHdpE3a8"}');
INSERT INTO audit_log VALUES(56,1797872015098,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','agent.execution_finished','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"actionType":"in_review","agentId":"6s4ibXjwtbC7n5j25p0lk","agentName":"Writer","runId":"qHwG4adjlPg7K9aDSFm5G","status":"succeeded"}');
INSERT INTO audit_log VALUES(57,1797872015098,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','task.status_changed','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(58,1797872015200,'user','000000000000000000000','Ada','task.comment_added','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"authorName":"Ada","authorType":"user","commentId":"Xk7ll_xnaP_ys8VT4tKc_"}');
INSERT INTO audit_log VALUES(59,1797872015200,'user','000000000000000000000','Ada','task.status_changed','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(60,1797872015206,'system',NULL,'System','task.status_changed','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(61,1797872015217,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','agent.execution_started','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"agentId":"6s4ibXjwtbC7n5j25p0lk","agentName":"Writer","runId":"uUxAcvSPjB0Q0auCtjFMI"}');
INSERT INTO audit_log VALUES(62,1797872015350,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','agent.execution_finished','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"actionType":"in_review","agentId":"6s4ibXjwtbC7n5j25p0lk","agentName":"Writer","runId":"uUxAcvSPjB0Q0auCtjFMI","status":"succeeded"}');
INSERT INTO audit_log VALUES(63,1797872015350,'agent','6s4ibXjwtbC7n5j25p0lk','Writer','task.status_changed','task','WHdpE3a8WWA3zBizYFFUE','Unmerged','WbLH8Zw6SS7i3pDiayMzS','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(64,1797872015360,'user','000000000000000000000','Ada','settings.updated','settings',NULL,'Settings',NULL,'{"clis":[]}');
INSERT INTO audit_log VALUES(65,1797872015541,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(66,1797872016160,'user','000000000000000000000','Ada','workspace.created','workspace','z-LDBpm6xKMkhUDTW-OxS','acme/shop-1001','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(67,1797872016160,'user','000000000000000000000','Ada','agent.created','agent','c750xhZwrJi3hWxg6wTvz','Planner','z-LDBpm6xKMkhUDTW-OxS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(68,1797872016160,'user','000000000000000000000','Ada','agent.created','agent','2p6NiRVNhYLZE_HdP-J8Y','Implementer','z-LDBpm6xKMkhUDTW-OxS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(69,1797872016160,'user','000000000000000000000','Ada','agent.created','agent','_66h_DKwFKJrjR0QXVCvt','Reviewer','z-LDBpm6xKMkhUDTW-OxS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(70,1797872016160,'user','000000000000000000000','Ada','agent.created','agent','70ZSjP3rvaAQwVXUbxifY','Approver','z-LDBpm6xKMkhUDTW-OxS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(71,1797872016184,'user','000000000000000000000','Ada','agent.deleted','agent','c750xhZwrJi3hWxg6wTvz','Planner','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(72,1797872016187,'user','000000000000000000000','Ada','agent.deleted','agent','2p6NiRVNhYLZE_HdP-J8Y','Implementer','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(73,1797872016189,'user','000000000000000000000','Ada','agent.deleted','agent','_66h_DKwFKJrjR0QXVCvt','Reviewer','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(74,1797872016190,'user','000000000000000000000','Ada','agent.deleted','agent','70ZSjP3rvaAQwVXUbxifY','Approver','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(75,1797872016193,'user','000000000000000000000','Ada','agent.created','agent','DYT48Ek0TCmax2DdlRmpd','Writer','z-LDBpm6xKMkhUDTW-OxS','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(76,1797872016196,'user','000000000000000000000','Ada','workspace.updated','workspace','z-LDBpm6xKMkhUDTW-OxS','acme/shop-1001','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(77,1797872016203,'user','000000000000000000000','Ada','task.created','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(78,1797872016203,'system',NULL,'System','task.status_changed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(79,1797872016209,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','agent.execution_started','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"agentId":"DYT48Ek0TCmax2DdlRmpd","agentName":"Writer","runId":"RhlvVxxixYfdx7DYAVydM"}');
INSERT INTO audit_log VALUES(80,1797872016333,'system',NULL,'System','task.branch_created','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"branch":"malamar/do-the-thing-vRkueit6"}');
INSERT INTO audit_log VALUES(81,1797872016484,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','task.comment_added','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"authorName":"Writer","authorType":"agent","commentId":"LpV3gHlrpAfZZHRVr7P8E"}');
INSERT INTO audit_log VALUES(82,1797872016484,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','agent.execution_finished','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"actionType":"in_review","agentId":"DYT48Ek0TCmax2DdlRmpd","agentName":"Writer","runId":"RhlvVxxixYfdx7DYAVydM","status":"succeeded"}');
INSERT INTO audit_log VALUES(83,1797872016484,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','task.status_changed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(84,1797872016716,'user','000000000000000000000','Ada','task.pushed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"branch":"malamar/do-the-thing-vRkueit6","commit":"4bd1fbffb5fbf558b1a471d44637babf4e28e15c"}');
INSERT INTO audit_log VALUES(85,1797872016801,'user','000000000000000000000','Ada','task.pull_request_opened','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"number":1,"url":"http://outside.invalid/acme/shop-1001/pull/1"}');
INSERT INTO audit_log VALUES(86,1797872017180,'user','github:maintainer','maintainer (GitHub)','task.comment_added','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"authorName":"maintainer (GitHub)","authorType":"user","commentId":"uvnQcle6gChvDtAeLRDSl"}');
INSERT INTO audit_log VALUES(87,1797872017180,'system',NULL,'System','task.status_changed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(88,1797872017182,'system',NULL,'System','task.status_changed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(89,1797872017183,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','agent.execution_started','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"agentId":"DYT48Ek0TCmax2DdlRmpd","agentName":"Writer","runId":"KT2_qqTtvWHeeNDKFg7_E"}');
INSERT INTO audit_log VALUES(90,1797872017315,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','task.comment_added','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"authorName":"Writer","authorType":"agent","commentId":"OjuJGAi8LPeNNVwBdEA9t"}');
INSERT INTO audit_log VALUES(91,1797872017315,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','agent.execution_finished','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"actionType":"in_review","agentId":"DYT48Ek0TCmax2DdlRmpd","agentName":"Writer","runId":"KT2_qqTtvWHeeNDKFg7_E","status":"succeeded"}');
INSERT INTO audit_log VALUES(92,1797872017315,'agent','DYT48Ek0TCmax2DdlRmpd','Writer','task.status_changed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(93,1797872017619,'system',NULL,'System','task.pushed','task','vRkueit6GmsMU5z37X-Ei','Do the thing','z-LDBpm6xKMkhUDTW-OxS','{"branch":"malamar/do-the-thing-vRkueit6","commit":"b398e3525cd00abf1ec214a924a2f099ee2da64d"}');
INSERT INTO audit_log VALUES(94,1797872018005,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(95,1797872018073,'user','000000000000000000000','Ada','settings.updated','settings',NULL,'Settings',NULL,'{"clis":[]}');
INSERT INTO audit_log VALUES(96,1797872018081,'user','000000000000000000000','Ada','workspace.created','workspace','D2SyBLwf6JEm7uGxWVvmH','Workshop','D2SyBLwf6JEm7uGxWVvmH','{}');
INSERT INTO audit_log VALUES(97,1797872018086,'user','000000000000000000000','Ada','agent.created','agent','hNrOV3eu-neru2t4LaBxF','Limited','D2SyBLwf6JEm7uGxWVvmH','{"cliType":"claude"}');
INSERT INTO audit_log VALUES(98,1797872018089,'user','000000000000000000000','Ada','task.created','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{}');
INSERT INTO audit_log VALUES(99,1797872018090,'system',NULL,'System','task.status_changed','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(100,1797872018093,'agent','hNrOV3eu-neru2t4LaBxF','Limited','agent.execution_started','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{"agentId":"hNrOV3eu-neru2t4LaBxF","agentName":"Limited","runId":"ANmqikYPJ7o-RLcKkR6yM"}');
INSERT INTO audit_log VALUES(101,1797872018165,'agent','hNrOV3eu-neru2t4LaBxF','Limited','agent.execution_finished','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{"actionType":null,"agentId":"hNrOV3eu-neru2t4LaBxF","agentName":"Limited","runId":"ANmqikYPJ7o-RLcKkR6yM","status":"rate_limited"}');
INSERT INTO audit_log VALUES(102,1797872018165,'system',NULL,'System','adapter.paused','adapter','claude','claude',NULL,'{"until":"2026-12-21T17:53:38.000Z"}');
INSERT INTO audit_log VALUES(103,1797872018177,'user','000000000000000000000','Ada','task.cancelled','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{}');
INSERT INTO audit_log VALUES(104,1797872018177,'system',NULL,'System','task.comment_added','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{"authorName":"System","authorType":"system","commentId":"VKeYOLJCsHKw3mLeD6yvS"}');
INSERT INTO audit_log VALUES(105,1797872018177,'user','000000000000000000000','Ada','task.status_changed','task','A-kplrJ-bWykhtac1AhcN','Do the thing','D2SyBLwf6JEm7uGxWVvmH','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(106,1797872018179,'user','000000000000000000000','Ada','github.sync_requested','github',NULL,'GitHub',NULL,'{}');
INSERT INTO audit_log VALUES(107,1797872018183,'user','000000000000000000000','Ada','task.comment_added','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"authorName":"Ada","authorType":"user","commentId":"OWDJKEJDzmST2XMURC-EM"}');
INSERT INTO audit_log VALUES(108,1797872018183,'user','000000000000000000000','Ada','task.status_changed','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"newStatus":"todo","oldStatus":"in_review"}');
INSERT INTO audit_log VALUES(109,1797872018185,'system',NULL,'System','task.status_changed','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"newStatus":"in_progress","oldStatus":"todo"}');
INSERT INTO audit_log VALUES(110,1797872018186,'agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','agent.execution_started','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"agentId":"if9Q4S8qY-gsy8Ki0IfB8","agentName":"Tests","runId":"nmRc61vnc92MB4mcUfu-3"}');
INSERT INTO audit_log VALUES(111,1797872018193,'agent','if9Q4S8qY-gsy8Ki0IfB8','Tests','agent.execution_finished','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"actionType":"skip","agentId":"if9Q4S8qY-gsy8Ki0IfB8","agentName":"Tests","runId":"nmRc61vnc92MB4mcUfu-3","status":"succeeded"}');
INSERT INTO audit_log VALUES(112,1797872018194,'system',NULL,'System','task.status_changed','task','8SXiD8JQQG4JCHhlXPBep','Pass the gate','df2mhIt6Mx_o0572l5qiM','{"newStatus":"in_review","oldStatus":"in_progress"}');
INSERT INTO audit_log VALUES(113,1797872018256,'user','000000000000000000000','Ada','workspace.updated','workspace','df2mhIt6Mx_o0572l5qiM','Gate','df2mhIt6Mx_o0572l5qiM','{}');
INSERT INTO audit_log VALUES(114,1797872018260,'user','000000000000000000000','Ada','workspace.updated','workspace','D2SyBLwf6JEm7uGxWVvmH','Workshop','D2SyBLwf6JEm7uGxWVvmH','{}');
INSERT INTO audit_log VALUES(115,1797872018264,'user','000000000000000000000','Ada','workspace.updated','workspace','z-LDBpm6xKMkhUDTW-OxS','acme/shop-1001','z-LDBpm6xKMkhUDTW-OxS','{}');
INSERT INTO audit_log VALUES(116,1797872018268,'user','000000000000000000000','Ada','workspace.updated','workspace','WbLH8Zw6SS7i3pDiayMzS','Workshop','WbLH8Zw6SS7i3pDiayMzS','{}');
INSERT INTO audit_log VALUES(117,1797872018271,'user','000000000000000000000','Ada','workspace.updated','workspace','ryWurGmg_Ae_EpatFLXYy','Workshop','ryWurGmg_Ae_EpatFLXYy','{}');
INSERT INTO audit_log VALUES(118,1797872018275,'user','000000000000000000000','Ada','workspace.updated','workspace','i1RAvJ_5AyCWiaFh6PCuD','Workshop','i1RAvJ_5AyCWiaFh6PCuD','{}');
CREATE TABLE task_dependencies (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    depends_on_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    PRIMARY KEY (task_id, depends_on_id)
) WITHOUT ROWID;
INSERT INTO task_dependencies VALUES('GKpJw5pnuzHZBFrO2hNkD','OiM900y4CRbretAXZGwbp');
CREATE TABLE task_branches (
    task_id TEXT PRIMARY KEY,
    is_abandoned INTEGER NOT NULL DEFAULT 0,
    has_operation INTEGER NOT NULL DEFAULT 0,
    json TEXT NOT NULL
);
INSERT INTO task_branches VALUES('txCmF3uXKixWpPYxCf8Fq',0,0,'{"name":"malamar/merged-txCmF3uX","base_branch":"trunk","repository":"/MACHINE/my répo 1","repository_url":null,"sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":{"commit":"3b2d0d075b689b55b258132f40010429889103bc","from":"e8785293b0d8ce393780bcba4e35b92ec679945c","head":"694928160440b97b3b9085eb24e5023981cc5f1e"},"caught_up_commit":null,"pushed_commit":null,"unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
INSERT INTO task_branches VALUES('WHdpE3a8WWA3zBizYFFUE',0,0,'{"name":"malamar/unmerged-WHdpE3a8","base_branch":"trunk","repository":"/MACHINE/my répo 1","repository_url":null,"sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":null,"caught_up_commit":null,"pushed_commit":null,"unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
INSERT INTO task_branches VALUES('vRkueit6GmsMU5z37X-Ei',0,0,'{"name":"malamar/do-the-thing-vRkueit6","base_branch":"main","repository":"/MACHINE/home/.malamar/repositories/shop1001-65e1138a72d35463","repository_url":"http://outside.invalid/acme/shop-1001.git","sandbox":"local","start_reference":null,"remote_branch":null,"hold":null,"is_set_up":true,"operation":null,"conflict_files":[],"merged":null,"caught_up_commit":null,"pushed_commit":"b398e3525cd00abf1ec214a924a2f099ee2da64d","unconfirmed_push":null,"problems":[],"left_out":[],"commit_error":null}');
CREATE TABLE run_commits (
    seq INTEGER PRIMARY KEY,
    run_id TEXT NOT NULL UNIQUE,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    agent_name TEXT NOT NULL,
    commit_before TEXT NOT NULL,
    commit_after TEXT NOT NULL,
    created_at INTEGER NOT NULL
);
INSERT INTO run_commits VALUES(1,'xjy-Z7iLLkmu7cmLiGAS3','txCmF3uXKixWpPYxCf8Fq','Writer','e8785293b0d8ce393780bcba4e35b92ec679945c','694928160440b97b3b9085eb24e5023981cc5f1e',1797872014740);
INSERT INTO run_commits VALUES(2,'qHwG4adjlPg7K9aDSFm5G','WHdpE3a8WWA3zBizYFFUE','Writer','3b2d0d075b689b55b258132f40010429889103bc','a5317e31aea3e48a8396e9952c9ab0090da9e890',1797872015097);
INSERT INTO run_commits VALUES(3,'uUxAcvSPjB0Q0auCtjFMI','WHdpE3a8WWA3zBizYFFUE','Writer','a5317e31aea3e48a8396e9952c9ab0090da9e890','723efefe90f750808a618e8c38ba090dd57a84d9',1797872015349);
INSERT INTO run_commits VALUES(4,'RhlvVxxixYfdx7DYAVydM','vRkueit6GmsMU5z37X-Ei','Writer','d34d88462ec63add64b5a5ee00622beebff986be','4bd1fbffb5fbf558b1a471d44637babf4e28e15c',1797872016483);
INSERT INTO run_commits VALUES(5,'KT2_qqTtvWHeeNDKFg7_E','vRkueit6GmsMU5z37X-Ei','Writer','4bd1fbffb5fbf558b1a471d44637babf4e28e15c','b398e3525cd00abf1ec214a924a2f099ee2da64d',1797872017315);
CREATE TABLE line_comments (
    seq INTEGER PRIMARY KEY,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    json TEXT NOT NULL
);
INSERT INTO line_comments VALUES(1,'WHdpE3a8WWA3zBizYFFUE','{"id":"Xk7ll_xnaP_ys8VT4tKc_","path":"a.txt","line":4,"side":"new","commit":"a5317e31aea3e48a8396e9952c9ab0090da9e890","content":"Why four?","authorName":"Ada","createdAt":"2026-12-21T16:53:35.200Z"}');
INSERT INTO line_comments VALUES(2,'vRkueit6GmsMU5z37X-Ei','{"id":"uvnQcle6gChvDtAeLRDSl","path":"a.txt","line":4,"side":"new","commit":"4bd1fbffb5fbf558b1a471d44637babf4e28e15c","content":"Please reword this","authorName":"maintainer (GitHub)","createdAt":"2026-12-21T16:53:37.180Z"}');
CREATE TABLE task_sandboxes (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    provider TEXT NOT NULL,
    directory TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    ended_at INTEGER
);
INSERT INTO task_sandboxes VALUES(1,'ZvP7i1wYnDs7ly9Z4ik5V','OiM900y4CRbretAXZGwbp','local','/MACHINE/tmp/malamar_task_OiM900y4CRbretAXZGwbp',1797872014238,NULL);
INSERT INTO task_sandboxes VALUES(2,'bhY8kwxjZ_Gtv6lGfh8Aw','GKpJw5pnuzHZBFrO2hNkD','local','/MACHINE/tmp/malamar_task_GKpJw5pnuzHZBFrO2hNkD',1797872014383,NULL);
INSERT INTO task_sandboxes VALUES(3,'nq72NkPT0I-DXLZC-HcZn','8SXiD8JQQG4JCHhlXPBep','local','/MACHINE/tmp/malamar_task_8SXiD8JQQG4JCHhlXPBep',1797872014585,NULL);
INSERT INTO task_sandboxes VALUES(4,'Fy-QaN-6Ns3EiLzX5c5hk','txCmF3uXKixWpPYxCf8Fq','local','/MACHINE/home/.malamar/worktrees/malamar_task_txCmF3uXKixWpPYxCf8Fq',1797872014661,1797872014861);
INSERT INTO task_sandboxes VALUES(5,'lIaxwbvQf7tRWodBIe8uJ','WHdpE3a8WWA3zBizYFFUE','local','/MACHINE/home/.malamar/worktrees/malamar_task_WHdpE3a8WWA3zBizYFFUE',1797872014981,NULL);
INSERT INTO task_sandboxes VALUES(6,'HA9dFpUuYGMYeE1aTaQ0M','vRkueit6GmsMU5z37X-Ei','local','/MACHINE/home/.malamar/worktrees/malamar_task_vRkueit6GmsMU5z37X-Ei',1797872016374,NULL);
INSERT INTO task_sandboxes VALUES(7,'SY4_ADAkMxoP_fMniAzr4','A-kplrJ-bWykhtac1AhcN','local','/MACHINE/tmp/malamar_task_A-kplrJ-bWykhtac1AhcN',1797872018093,NULL);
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
INSERT INTO credentials VALUES(1,'qrOmLY2Ebyf9JFi6GjG6e','000000000000000000000','session','password','610530e6aa508bc4dcc7f210b5df058d0d8de58b60100e5bc95f45e88541e9c7',1797872013997,1797872014002);
INSERT INTO credentials VALUES(2,'Xps_Yer0wTPxGeS-3nzHi','000000000000000000000','token','Script','f61a04da24cf1b787e4e04c9caf9141f92355b84b1f8b702d6992c2d8b15fc2c',1797872014001,1797872014041);
INSERT INTO credentials VALUES(3,'a4spD9En_KjdhU1JqwP_o','tdzA4aHQu8x6WpvHIRAnN','session','password','062cd45b08fca11a8ef0ff42171db2b81e0919b5e1ea2b0fd0c5aca13550762a',1797872014220,1797872014242);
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
INSERT INTO feed VALUES('8SXiD8JQQG4JCHhlXPBep','000000000000000000000',1797872018194000,1);
INSERT INTO feed VALUES('A-kplrJ-bWykhtac1AhcN','000000000000000000000',1797872018089000,0);
INSERT INTO feed VALUES('GKpJw5pnuzHZBFrO2hNkD','000000000000000000000',1797872014442000,0);
INSERT INTO feed VALUES('OiM900y4CRbretAXZGwbp','tdzA4aHQu8x6WpvHIRAnN',1797872014356000,0);
INSERT INTO feed VALUES('WHdpE3a8WWA3zBizYFFUE','000000000000000000000',1797872015350000,1);
INSERT INTO feed VALUES('txCmF3uXKixWpPYxCf8Fq','000000000000000000000',1797872014740000,0);
INSERT INTO feed VALUES('vRkueit6GmsMU5z37X-Ei','000000000000000000000',1797872017315002,0);
CREATE TABLE chat_marks (
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- The chat's task, or else its workspace. The open chat is the one last opened there.
    place_id TEXT NOT NULL,
    opened_at INTEGER NOT NULL,
    seen_message INTEGER NOT NULL,
    PRIMARY KEY (chat_id, user_id)
) WITHOUT ROWID;
INSERT INTO chat_marks VALUES('AhledzFkR3sOhPwqdJXOe','000000000000000000000','i1RAvJ_5AyCWiaFh6PCuD',1797872014573000,3);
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
INSERT INTO notifications VALUES(1,'4cSYp4oCcgajJ45bH-QGO','tdzA4aHQu8x6WpvHIRAnN','OiM900y4CRbretAXZGwbp','finished',1797872014356,NULL,'Writer: Drafted the ünïcode section');
INSERT INTO notifications VALUES(2,'At1hQNPxYuB59cEQF0eLf','000000000000000000000','GKpJw5pnuzHZBFrO2hNkD','finished',1797872014442,NULL,'');
INSERT INTO notifications VALUES(4,'p1PQ8ex7-x1S7mHG4QzgH','000000000000000000000','txCmF3uXKixWpPYxCf8Fq','finished',1797872014740,NULL,'');
INSERT INTO notifications VALUES(6,'zKVr3dnEIzgBJDcqKPx0z','000000000000000000000','WHdpE3a8WWA3zBizYFFUE','finished',1797872015350,NULL,replace('Ada: On `a.txt`, line 4:\n\n```\nfour\n```\n\nWhy four?','\n',char(10)));
INSERT INTO notifications VALUES(8,'C25rUPgGTwZvvPLGPn2LI','000000000000000000000','vRkueit6GmsMU5z37X-Ei','pull_request_comment',1797872017180,NULL,'maintainer: Please reword this');
INSERT INTO notifications VALUES(9,'UwkW4psHKY295jhJxQb7A','000000000000000000000','vRkueit6GmsMU5z37X-Ei','finished',1797872017315,NULL,'Writer: Added a line');
INSERT INTO notifications VALUES(10,'bHM0s2DGNiTHcrwkFwpyo','000000000000000000000','8SXiD8JQQG4JCHhlXPBep','finished',1797872018194,NULL,'Ada: Once more');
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
INSERT INTO drafts VALUES('000000000000000000000','GKpJw5pnuzHZBFrO2hNkD',NULL,'GKpJw5pnuzHZBFrO2hNkD',NULL,'comment','Not sent yet');
CREATE TABLE github_connection (
    -- The server whose repositories these are.
    api_url TEXT NOT NULL DEFAULT '',
    json TEXT NOT NULL
);
INSERT INTO github_connection VALUES('http://outside.invalid/api/v3','{"login":"octocat","syncedAt":"2026-12-21T16:53:38.020Z","pause":null}');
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
INSERT INTO github_repositories VALUES(1002,'acme/shop-1001','z-LDBpm6xKMkhUDTW-OxS',2,1797872018058,NULL,'{"id":1002,"fullName":"acme/shop-1001","description":"This your first repo!","url":"http://outside.invalid/acme/shop-1001","cloneUrl":"http://outside.invalid/acme/shop-1001.git","defaultBranch":"main","isPrivate":true,"isArchived":false}');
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
INSERT INTO github_pull_requests VALUES(1003,1002,'vRkueit6GmsMU5z37X-Ei','open',1797868420000,1,'Do the thing','{"id":1003,"repositoryId":1002,"number":1,"title":"Do the thing","url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","isDraft":false,"author":"octocat","baseBranch":"main","headBranch":"malamar/do-the-thing-vRkueit6","headCommit":"b398e3525cd00abf1ec214a924a2f099ee2da64d","isFork":false,"requestedReviewers":[],"mergeCommit":null,"updatedAt":"2026-12-21T15:53:40.000Z"}','{"checks":[],"reviews":[],"has_unread_history":false,"can_push":true,"wakes":1,"owes_push":false,"owes_reply":false}');
INSERT INTO github_pull_requests VALUES(1007,1002,NULL,'open',1797868422000,2,'Change 2','{"id":1007,"repositoryId":1002,"number":2,"title":"Change 2","url":"http://outside.invalid/acme/shop-1001/pull/2","state":"open","isDraft":false,"author":"maintainer","baseBranch":"main","headBranch":"topic-2","headCommit":"2036c56fcb05ae2de6c490d16c6da03f96c48af1","isFork":false,"requestedReviewers":[],"mergeCommit":null,"updatedAt":"2026-12-21T15:53:42.000Z"}',NULL);
CREATE TABLE github_seen (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    PRIMARY KEY (task_id, key)
) WITHOUT ROWID;
INSERT INTO github_seen VALUES('vRkueit6GmsMU5z37X-Ei','code:1005');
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
INSERT INTO github_jobs VALUES('catalogue',0,0,1797872018179000,0,NULL);
INSERT INTO github_jobs VALUES('pull_request',1003,0,1797872018179001,0,NULL);
INSERT INTO github_jobs VALUES('repository',1002,0,1797872018179001,0,NULL);
CREATE TABLE github_replies (
    path TEXT PRIMARY KEY,
    saved_at INTEGER NOT NULL,
    etag TEXT NOT NULL,
    has_next INTEGER NOT NULL,
    json TEXT NOT NULL
);
INSERT INTO github_replies VALUES('/user',1797872015621,'W/"1838fdbf3539ba0c89d48ebb958ba47174551ac9"',0,'{"login":"octocat"}');
INSERT INTO github_replies VALUES('/user/repos?sort=full_name&per_page=100&page=1',1797872015750,'W/"d41952aaced237091360eac96277c20e5c1842f9"',0,'[{"id":1002,"full_name":"acme/shop-1001","description":"This your first repo!","html_url":"http://outside.invalid/acme/shop-1001","clone_url":"http://outside.invalid/acme/shop-1001.git","default_branch":"main","private":true,"archived":false}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/4bd1fbffb5fbf558b1a471d44637babf4e28e15c/check-runs?per_page=100&page=1',1797872016989,'W/"308f07725412cd96c0255976c716eb1b096bdafa"',0,'{"check_runs":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/4bd1fbffb5fbf558b1a471d44637babf4e28e15c/status?per_page=100&page=1',1797872017091,'W/"92e44f63dfda46c857613e407f916689bcefed9f"',0,'{"statuses":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1/reviews?per_page=100&page=1',1797872017162,'W/"50a3b6dbb3a397a47467e75bba1f823ac0c5e0ed"',0,'[{"id":1004,"user":{"login":"maintainer"},"body":"","state":"COMMENTED","author_association":"COLLABORATOR","submitted_at":"2026-12-21T15:53:37.000Z"}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/collaborators/maintainer/permission',1797872017174,'W/"78da41c461feec854a80caa78aae8a5265648b4e"',0,'{"permission":"write"}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1',1797872017632,'W/"149d1b78ad9edc46874109d094c1e0e3ab116b10"',0,'{"id":1003,"number":1,"title":"Do the thing","html_url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","draft":false,"user":{"login":"octocat"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"malamar/do-the-thing-vRkueit6","sha":"b398e3525cd00abf1ec214a924a2f099ee2da64d","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T15:53:40.000Z","body":"## What the agents say\n\n**Writer**\n\nAdded a line"}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/issues/1/comments?per_page=100&page=1',1797872017634,'W/"62b37876d6d2a58bd901909f08799f72a212d73b"',0,'[{"id":1006,"user":{"login":"octocat"},"body":"<!-- malamar OjuJGAi8LPeNNVwBdEA9t -->\n**Writer**\n\nAdded a line\n\nPushed b398e3525cd00abf1ec214a924a2f099ee2da64d.","created_at":"2026-12-21T15:53:40.000Z","pull_request_review_id":null,"path":null,"diff_hunk":null,"original_line":null,"original_commit_id":null,"side":null,"subject_type":null}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls/1/comments?per_page=100&page=1',1797872017639,'W/"8217c4c1e6a0774c5c56515819597db2a8011791"',0,'[{"id":1005,"user":{"login":"maintainer"},"body":"Please reword this","created_at":"2026-12-21T15:53:38.000Z","pull_request_review_id":1004,"path":"a.txt","diff_hunk":"@@ -0,0 +1,4 @@\n+one\n+two\n+three\n+more","original_line":4,"original_commit_id":"4bd1fbffb5fbf558b1a471d44637babf4e28e15c","side":"RIGHT","subject_type":null}]');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/b398e3525cd00abf1ec214a924a2f099ee2da64d/check-runs?per_page=100&page=1',1797872017642,'W/"308f07725412cd96c0255976c716eb1b096bdafa"',0,'{"check_runs":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/commits/b398e3525cd00abf1ec214a924a2f099ee2da64d/status?per_page=100&page=1',1797872017644,'W/"d12098875027d14cdd35cc5043283ceb58e009d1"',0,'{"statuses":[]}');
INSERT INTO github_replies VALUES('/repos/acme/shop-1001/pulls?state=open&sort=created&direction=asc&per_page=100&page=1',1797872018033,'W/"55a2b288a5e1fe654a3a8faff57a2358b79e473d"',0,'[{"id":1003,"number":1,"title":"Do the thing","html_url":"http://outside.invalid/acme/shop-1001/pull/1","state":"open","draft":false,"user":{"login":"octocat"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"malamar/do-the-thing-vRkueit6","sha":"b398e3525cd00abf1ec214a924a2f099ee2da64d","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T15:53:40.000Z"},{"id":1007,"number":2,"title":"Change 2","html_url":"http://outside.invalid/acme/shop-1001/pull/2","state":"open","draft":false,"user":{"login":"maintainer"},"base":{"ref":"main","sha":"6dcb09b5b57875f334f61aebed695e2e4193db5e","repo":{"id":1002}},"head":{"ref":"topic-2","sha":"2036c56fcb05ae2de6c490d16c6da03f96c48af1","repo":{"id":1002}},"requested_reviewers":[],"requested_teams":[],"merged_at":null,"merge_commit_sha":"e5bd3914e2e596debea16f433f57875b5b90bcd6","updated_at":"2026-12-21T15:53:42.000Z"}]');
CREATE TABLE github_deliveries (
    id TEXT PRIMARY KEY,
    received_at INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO github_deliveries VALUES('82a2d55b-68de-4f43-9f84-2dc395f94a2f',1797872017128);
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
INSERT INTO schedules VALUES(1,'_PGfvUoRneOFvyEKd903M','i1RAvJ_5AyCWiaFh6PCuD','Nightly','0 3 * * *','Europe/Paris',0,NULL,NULL,NULL,NULL,NULL,'000000000000000000000',1797872014475,1797872014475,'');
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
