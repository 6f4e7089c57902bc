BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0006');
CREATE TABLE assignments (
	balance_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	station INTEGER NOT NULL, 
	position INTEGER NOT NULL, is_return BOOLEAN, 
	CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id), 
	CONSTRAINT assignments_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "assignments" VALUES('18f2ea5efa2276153d7761a949a13b8f','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5efa2276153d7761a949a13b8f','4',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5efa2276153d7761a949a13b8f','2',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5efa2276153d7761a949a13b8f','3',2,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6','3',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6','2',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6','4',2,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7','1',1,1,0);
INSERT INTO "assignments" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7','3',1,2,1);
INSERT INTO "assignments" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7','2',2,1,0);
INSERT INTO "assignments" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373','3',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','3',1,3,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c','2',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c','3',3,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c','4',3,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1c539b12927b5c095314e1b6','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1c539b12927b5c095314e1b6','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1c539b12927b5c095314e1b6','3',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1f8ae11e32892d3d735df7fc','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f1f8ae11e32892d3d735df7fc','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f20ee7e6aaba715a47e163e99','2',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2ea5f20ee7e6aaba715a47e163e99','1',2,1,NULL);
CREATE TABLE balances (
	id VARCHAR(32) NOT NULL, 
	line_id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	cycle_time DOUBLE NOT NULL, 
	job_id VARCHAR(32), 
	document TEXT NOT NULL, workspace VARCHAR(64) DEFAULT 'default' NOT NULL, name VARCHAR(200), 
	CONSTRAINT balances_pk PRIMARY KEY (id), 
	CONSTRAINT balances_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id) ON DELETE CASCADE, 
	CONSTRAINT balances_job_id_fk FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "balances" VALUES('18f2ea5efa2276153d7761a949a13b8f','18f2ea5ef791237bfa7ca6cc123393af','2026-12-20 08:54:54.918695',8.0,'18f2ea5ef7b879ff1e69ed5b6ef828bf','{"id":"18f2ea5efa2276153d7761a949a13b8f","name":null,"line_id":"18f2ea5ef791237bfa7ca6cc123393af","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6','18f2ea5efd5645e0228ac09d67d900fe','2026-12-20 08:54:55.112901',7.5,'18f2ea5efd68b966fbd2ace6e3815b79','{"id":"18f2ea5f05b5d36765c13cfef7ae72a6","name":null,"line_id":"18f2ea5efd5645e0228ac09d67d900fe","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7','18f2ea5f0a9db7349c4860e3971ba6ee','2026-12-20 08:54:55.231891',10.0,'18f2ea5f0aadc8233fc8239f0bcd2eb6','{"id":"18f2ea5f0ccd5e65b0e85b96551c19f7","name":null,"line_id":"18f2ea5f0a9db7349c4860e3971ba6ee","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373','18f2ea5f0dbb291116de78d11a8f6e67','2026-12-20 08:54:55.282119',11.5,'18f2ea5f0dc8428e3c27cfe428cf3190','{"id":"18f2ea5f0fcbc3d0d075e925a42bb373","name":null,"line_id":"18f2ea5f0dbb291116de78d11a8f6e67","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','18f2ea5f12f735d1c1460a9490d2fe81','2026-12-20 08:54:55.381007',9.0,'18f2ea5f13040c1821d1933bc060ff77','{"id":"18f2ea5f15b0d854053f4c2ef48c059d","name":null,"line_id":"18f2ea5f12f735d1c1460a9490d2fe81","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c','18f2ea5f188685f53483b95d6e35f2b7','2026-12-20 08:54:55.460893',6.0,'18f2ea5f1892a7cf89885f3b1067b818','{"id":"18f2ea5f1a73b4b1967ecc37f1909a8c","name":null,"line_id":"18f2ea5f188685f53483b95d6e35f2b7","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f1c539b12927b5c095314e1b6','18f2ea5ef791237bfa7ca6cc123393af','2026-12-20 08:54:55.492346',8.33333333333333392545e+00,NULL,'{"id":"18f2ea5f1c539b12927b5c095314e1b6","name":null,"line_id":"18f2ea5ef791237bfa7ca6cc123393af","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}','default',NULL);
INSERT INTO "balances" VALUES('18f2ea5f1f8ae11e32892d3d735df7fc','18f2ea5f1d7b28e1df72fb98e3659ea2','2026-12-20 08:54:55.546296',9.0,'18f2ea5f1dc22888a9be20a9f2d78e80','{"id":"18f2ea5f1f8ae11e32892d3d735df7fc","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}','default','Options');
INSERT INTO "balances" VALUES('18f2ea5f20ee7e6aaba715a47e163e99','18f2ea5f1d7b28e1df72fb98e3659ea2','2026-12-20 08:54:55.569596',5.0,'18f2ea5f1dc26b8cb04ca4f0aa1ba9ad','{"id":"18f2ea5f20ee7e6aaba715a47e163e99","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}','default','Options');
CREATE TABLE deliveries (
	id VARCHAR(32) NOT NULL, 
	subject VARCHAR(16) NOT NULL, 
	subject_id VARCHAR(32) NOT NULL, 
	origin TEXT NOT NULL, 
	url TEXT NOT NULL, 
	payload TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, workspace VARCHAR(64), 
	CONSTRAINT deliveries_pk PRIMARY KEY (id)
);
CREATE TABLE jobs (
	id VARCHAR(32) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	line_id VARCHAR(32) NOT NULL, 
	stop_requested BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	version INTEGER NOT NULL, 
	attempts INTEGER NOT NULL, 
	crashes INTEGER NOT NULL, 
	external_id VARCHAR(200), 
	idempotency_key VARCHAR(255), 
	fingerprint VARCHAR(64), 
	published_at DATETIME, 
	started_at DATETIME, 
	lease_expires_at DATETIME, 
	finished_at DATETIME, 
	error TEXT, 
	request TEXT NOT NULL, requeued_at DATETIME, workspace VARCHAR(64) DEFAULT 'default' NOT NULL, name VARCHAR(200), callback_url TEXT, callback TEXT, variant INTEGER, turn BIGINT DEFAULT '0' NOT NULL, study_id VARCHAR(32) CONSTRAINT jobs_study_id_fk REFERENCES studies (id), request_summary TEXT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id), 
	CONSTRAINT jobs_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id), 
	CONSTRAINT jobs_idempotency_key_uq UNIQUE (idempotency_key)
);
INSERT INTO "jobs" VALUES('18f2ea5ef7b879ff1e69ed5b6ef828bf','completed','18f2ea5ef791237bfa7ca6cc123393af',0,'2026-12-20 08:54:54.878159',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:54.886186',NULL,'2026-12-20 08:54:54.914939',NULL,'{"line_id":"18f2ea5ef791237bfa7ca6cc123393af","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5efd68b966fbd2ace6e3815b79','completed','18f2ea5efd5645e0228ac09d67d900fe',0,'2026-12-20 08:54:54.973601',4,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:54.980379',NULL,'2026-12-20 08:54:55.111550',NULL,'{"line_id":"18f2ea5efd5645e0228ac09d67d900fe","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f078a4d91de9cbc25073366c4','completed','18f2ea5f07798bed0822c7e01f417c70',0,'2026-12-20 08:54:55.143569',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.147545',NULL,'2026-12-20 08:54:55.162540',NULL,'{"line_id":"18f2ea5f07798bed0822c7e01f417c70","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f0aadc8233fc8239f0bcd2eb6','completed','18f2ea5f0a9db7349c4860e3971ba6ee',0,'2026-12-20 08:54:55.196227',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.204161',NULL,'2026-12-20 08:54:55.230241',NULL,'{"line_id":"18f2ea5f0a9db7349c4860e3971ba6ee","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f0dc8428e3c27cfe428cf3190','completed','18f2ea5f0dbb291116de78d11a8f6e67',0,'2026-12-20 08:54:55.248288',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.251898',NULL,'2026-12-20 08:54:55.280494',NULL,'{"line_id":"18f2ea5f0dbb291116de78d11a8f6e67","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f13040c1821d1933bc060ff77','completed','18f2ea5f12f735d1c1460a9490d2fe81',0,'2026-12-20 08:54:55.336091',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.339786',NULL,'2026-12-20 08:54:55.379658',NULL,'{"line_id":"18f2ea5f12f735d1c1460a9490d2fe81","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f1892a7cf89885f3b1067b818','completed','18f2ea5f188685f53483b95d6e35f2b7',0,'2026-12-20 08:54:55.429321',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.433506',NULL,'2026-12-20 08:54:55.456210',NULL,'{"line_id":"18f2ea5f188685f53483b95d6e35f2b7","layout":"straight","limits":{},"objective":"rebalance","cycle_time":6,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":true}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
INSERT INTO "jobs" VALUES('18f2ea5f1dc22888a9be20a9f2d78e80','completed','18f2ea5f1d7b28e1df72fb98e3659ea2',0,'2026-12-20 08:54:55.514690',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.525705',NULL,'2026-12-20 08:54:55.544551',NULL,'{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared","metadata":"shared"}',NULL,'default','Options',NULL,NULL,0,0,'18f2ea5f1da923ec91f3284610963078','{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}');
INSERT INTO "jobs" VALUES('18f2ea5f1dc26b8cb04ca4f0aa1ba9ad','completed','18f2ea5f1d7b28e1df72fb98e3659ea2',0,'2026-12-20 08:54:55.514690',3,1,0,NULL,NULL,NULL,NULL,'2026-12-20 08:54:55.556215',NULL,'2026-12-20 08:54:55.568335',NULL,'{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared"}',NULL,'default','Options',NULL,NULL,1,1,'18f2ea5f1da923ec91f3284610963078','{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}');
INSERT INTO "jobs" VALUES('18f2ea600f202f032b9b62d1d108f513','queued','18f2ea5ef791237bfa7ca6cc123393af',0,'2026-12-20 08:54:59.565819',1,0,0,NULL,'first','b70d3596de5c94e68238b87129a7a32d240463b1810cddcfd387cb433d3b385e',NULL,NULL,NULL,NULL,NULL,'{"line_id":"18f2ea5ef791237bfa7ca6cc123393af","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}',NULL,'default',NULL,NULL,NULL,NULL,0,NULL,NULL);
CREATE TABLE lines (
	id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	is_inline BOOLEAN NOT NULL, 
	name TEXT, 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, workspace VARCHAR(64) DEFAULT 'default' NOT NULL, external_id VARCHAR(200), revision VARCHAR(200), 
	CONSTRAINT lines_pk PRIMARY KEY (id)
);
INSERT INTO "lines" VALUES('18f2ea5ef791237bfa7ca6cc123393af','2026-12-20 08:54:54.875593',1,'Łódź','{"id":"18f2ea5ef791237bfa7ca6cc123393af","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:54.875593Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5efd5645e0228ac09d67d900fe','2026-12-20 08:54:54.972404',1,'Łódź','{"id":"18f2ea5efd5645e0228ac09d67d900fe","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:54.972404Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f07798bed0822c7e01f417c70','2026-12-20 08:54:55.142479',1,NULL,'{"id":"18f2ea5f07798bed0822c7e01f417c70","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:55.142479Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}','{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f0a9db7349c4860e3971ba6ee','2026-12-20 08:54:55.195183',1,NULL,'{"id":"18f2ea5f0a9db7349c4860e3971ba6ee","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:55.195183Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}','{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f0dbb291116de78d11a8f6e67','2026-12-20 08:54:55.247440',1,NULL,'{"id":"18f2ea5f0dbb291116de78d11a8f6e67","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:55.247440Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}','{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f12f735d1c1460a9490d2fe81','2026-12-20 08:54:55.335261',1,NULL,'{"id":"18f2ea5f12f735d1c1460a9490d2fe81","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:55.335261Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}','{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f188685f53483b95d6e35f2b7','2026-12-20 08:54:55.428538',1,'Łódź','{"id":"18f2ea5f188685f53483b95d6e35f2b7","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:54:55.428538Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}','default',NULL,NULL);
INSERT INTO "lines" VALUES('18f2ea5f1d7b28e1df72fb98e3659ea2','2026-12-20 08:54:55.511694',1,NULL,'{"id":"18f2ea5f1d7b28e1df72fb98e3659ea2","name":null,"external_id":"L4","revision":"C","time_unit":null,"created_at":"2026-12-20T08:54:55.511694Z","summary":{"tasks":2,"arcs":0,"total_time":9,"longest_task":5,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}','{"external_id":"L4","revision":"C","tasks":[{"id":"1","time":4,"category":"VA","attributes":{"Part":"007"}},{"id":"2","time":5}]}','default','L4','C');
CREATE TABLE results (
	job_id VARCHAR(32) NOT NULL, 
	outcome VARCHAR(16) NOT NULL, 
	objective VARCHAR(32) NOT NULL, 
	method VARCHAR(32) NOT NULL, 
	value DOUBLE, 
	lower_bound DOUBLE, 
	balance_id VARCHAR(32), 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, format INTEGER, 
	CONSTRAINT results_pk PRIMARY KEY (job_id), 
	CONSTRAINT results_job_id_fk FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('18f2ea5ef7b879ff1e69ed5b6ef828bf','optimal','rebalance','auto',1.0,1.0,'18f2ea5efa2276153d7761a949a13b8f','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2ea5efa2276153d7761a949a13b8f","name":null,"line_id":"18f2ea5ef791237bfa7ca6cc123393af","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00546,"value":2},{"seconds":0.01067,"value":1}],"balance":{"id":"18f2ea5efa2276153d7761a949a13b8f","name":null,"line_id":"18f2ea5ef791237bfa7ca6cc123393af","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5efd68b966fbd2ace6e3815b79','feasible','mixed_model','auto',1.19271023332670672578e-01,1.19271023332670672578e-01,'18f2ea5f05b5d36765c13cfef7ae72a6','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1202,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2ea5f05b5d36765c13cfef7ae72a6","name":null,"line_id":"18f2ea5efd5645e0228ac09d67d900fe","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1202,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.1172,"value":0.11927102333267067}],"balance":{"id":"18f2ea5f05b5d36765c13cfef7ae72a6","name":null,"line_id":"18f2ea5efd5645e0228ac09d67d900fe","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f078a4d91de9cbc25073366c4','infeasible','smoothness','auto',NULL,NULL,NULL,'{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0066,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}','{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0066,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}',5);
INSERT INTO "results" VALUES('18f2ea5f0aadc8233fc8239f0bcd2eb6','optimal','min_operators','auto',3.0,3.0,'18f2ea5f0ccd5e65b0e85b96551c19f7','{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0189,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f0ccd5e65b0e85b96551c19f7","name":null,"line_id":"18f2ea5f0a9db7349c4860e3971ba6ee","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0189,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00251,"value":3}],"balance":{"id":"18f2ea5f0ccd5e65b0e85b96551c19f7","name":null,"line_id":"18f2ea5f0a9db7349c4860e3971ba6ee","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f0dc8428e3c27cfe428cf3190','optimal','min_cycle_time','auto',11.5,11.5,'18f2ea5f0fcbc3d0d075e925a42bb373','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0193,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f0fcbc3d0d075e925a42bb373","name":null,"line_id":"18f2ea5f0dbb291116de78d11a8f6e67","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0193,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00937,"value":15},{"seconds":0.00967,"value":11.5}],"balance":{"id":"18f2ea5f0fcbc3d0d075e925a42bb373","name":null,"line_id":"18f2ea5f0dbb291116de78d11a8f6e67","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f13040c1821d1933bc060ff77','optimal','min_stations','auto',1.0,1.0,'18f2ea5f15b0d854053f4c2ef48c059d','{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0266,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f15b0d854053f4c2ef48c059d","name":null,"line_id":"18f2ea5f12f735d1c1460a9490d2fe81","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0266,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.01089,"value":1}],"balance":{"id":"18f2ea5f15b0d854053f4c2ef48c059d","name":null,"line_id":"18f2ea5f12f735d1c1460a9490d2fe81","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f1892a7cf89885f3b1067b818','optimal','rebalance','auto',1.0,1.0,'18f2ea5f1a73b4b1967ecc37f1909a8c','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0131,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f1a73b4b1967ecc37f1909a8c","name":null,"line_id":"18f2ea5f188685f53483b95d6e35f2b7","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707}}}','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0131,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"history":[{"seconds":0.00641,"value":1}],"balance":{"id":"18f2ea5f1a73b4b1967ecc37f1909a8c","name":null,"line_id":"18f2ea5f188685f53483b95d6e35f2b7","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":3}],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f1dc22888a9be20a9f2d78e80','optimal','min_cycle_time','auto',9.0,9.0,'18f2ea5f1f8ae11e32892d3d735df7fc','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0071,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f1f8ae11e32892d3d735df7fc","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0071,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00446,"value":9}],"balance":{"id":"18f2ea5f1f8ae11e32892d3d735df7fc","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}',5);
INSERT INTO "results" VALUES('18f2ea5f1dc26b8cb04ca4f0aa1ba9ad','optimal','min_cycle_time','auto',5.0,5.0,'18f2ea5f20ee7e6aaba715a47e163e99','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0063,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"balance":{"id":"18f2ea5f20ee7e6aaba715a47e163e99","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0063,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"history":[{"seconds":0.00234,"value":9},{"seconds":0.00296,"value":5}],"balance":{"id":"18f2ea5f20ee7e6aaba715a47e163e99","name":"Options","line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"1","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}',5);
CREATE TABLE schedules (
	balance_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	operator INTEGER NOT NULL, 
	station INTEGER NOT NULL, 
	side VARCHAR(8), 
	start_time DOUBLE NOT NULL, 
	end_time DOUBLE NOT NULL, 
	CONSTRAINT schedules_pk PRIMARY KEY (balance_id, task_id, operator), 
	CONSTRAINT schedules_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "schedules" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','1',1,1,'left',0.0,2.0);
INSERT INTO "schedules" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','2',1,1,'left',2.0,6.0);
INSERT INTO "schedules" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','1',2,1,'right',0.0,2.0);
INSERT INTO "schedules" VALUES('18f2ea5f15b0d854053f4c2ef48c059d','3',2,1,'right',6.0,9.0);
CREATE TABLE station_equipment (
	balance_id VARCHAR(32) NOT NULL, 
	station INTEGER NOT NULL, 
	kind VARCHAR(200) NOT NULL, 
	CONSTRAINT station_equipment_pk PRIMARY KEY (balance_id, station, kind), 
	CONSTRAINT station_equipment_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "station_equipment" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',1,'press');
INSERT INTO "station_equipment" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',1,'saw');
INSERT INTO "station_equipment" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',2,'saw');
INSERT INTO "station_equipment" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',1,'press');
INSERT INTO "station_equipment" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',1,'saw');
INSERT INTO "station_equipment" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',2,'saw');
CREATE TABLE station_uses (
	balance_id VARCHAR(32) NOT NULL, 
	station INTEGER NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT station_uses_pk PRIMARY KEY (balance_id, station, name), 
	CONSTRAINT station_uses_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "station_uses" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',1,'space',3.5);
INSERT INTO "station_uses" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',1,'space',1.5);
INSERT INTO "station_uses" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',2,'space',2.0);
CREATE TABLE stations (
	balance_id VARCHAR(32) NOT NULL, 
	number INTEGER NOT NULL, 
	load DOUBLE NOT NULL, 
	idle DOUBLE NOT NULL, name VARCHAR(200), operators INTEGER DEFAULT '1' NOT NULL, operator VARCHAR(200), cycle DOUBLE, 
	CONSTRAINT stations_pk PRIMARY KEY (balance_id, number), 
	CONSTRAINT stations_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "stations" VALUES('18f2ea5efa2276153d7761a949a13b8f',1,5.83333333333333392545e+00,2.16666666666666651863e+00,NULL,1,NULL,5.83333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2ea5efa2276153d7761a949a13b8f',2,8.0,0.0,NULL,1,NULL,8.0);
INSERT INTO "stations" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6',1,6.33333333333333392545e+00,1.16666666666666674068e+00,NULL,1,NULL,6.33333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2ea5f05b5d36765c13cfef7ae72a6',2,7.5,0.0,NULL,1,NULL,7.5);
INSERT INTO "stations" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',1,10.0,0.0,'=ST<010>',1,NULL,10.0);
INSERT INTO "stations" VALUES('18f2ea5f0ccd5e65b0e85b96551c19f7',2,20.0,0.0,NULL,2,NULL,10.0);
INSERT INTO "stations" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',1,11.5,0.0,'=ST<010>',1,'A',11.5);
INSERT INTO "stations" VALUES('18f2ea5f0fcbc3d0d075e925a42bb373',2,7.0,4.5,NULL,1,'<B>',7.0);
INSERT INTO "stations" VALUES('18f2ea5f15b0d854053f4c2ef48c059d',1,11.0,7.0,NULL,2,NULL,9.0);
INSERT INTO "stations" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c',1,3.33333333333333348136e+00,2.66666666666666651863e+00,NULL,1,NULL,3.33333333333333348136e+00);
INSERT INTO "stations" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c',2,5.0,1.0,NULL,1,NULL,5.0);
INSERT INTO "stations" VALUES('18f2ea5f1a73b4b1967ecc37f1909a8c',3,5.5,0.5,NULL,1,NULL,5.5);
INSERT INTO "stations" VALUES('18f2ea5f1c539b12927b5c095314e1b6',1,8.33333333333333392545e+00,0.0,NULL,1,NULL,8.33333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2ea5f1c539b12927b5c095314e1b6',2,3.0,5.33333333333333303727e+00,NULL,1,NULL,3.0);
INSERT INTO "stations" VALUES('18f2ea5f1c539b12927b5c095314e1b6',3,0.0,8.33333333333333392545e+00,NULL,1,NULL,0.0);
INSERT INTO "stations" VALUES('18f2ea5f1f8ae11e32892d3d735df7fc',1,9.0,0.0,NULL,1,NULL,9.0);
INSERT INTO "stations" VALUES('18f2ea5f20ee7e6aaba715a47e163e99',1,5.0,0.0,NULL,1,NULL,5.0);
INSERT INTO "stations" VALUES('18f2ea5f20ee7e6aaba715a47e163e99',2,4.0,1.0,NULL,1,NULL,4.0);
CREATE TABLE studies (
	id VARCHAR(32) NOT NULL, 
	workspace VARCHAR(64) DEFAULT 'default' NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	line_id VARCHAR(32) NOT NULL, 
	name VARCHAR(200), 
	external_id VARCHAR(200), 
	idempotency_key VARCHAR(255), 
	fingerprint VARCHAR(64), 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	finished_at DATETIME, 
	callback_url TEXT, 
	callback TEXT, 
	request TEXT NOT NULL, shared_start TEXT, shared_metadata TEXT, request_summary TEXT, 
	CONSTRAINT studies_pk PRIMARY KEY (id), 
	CONSTRAINT studies_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id), 
	CONSTRAINT studies_idempotency_key_uq UNIQUE (idempotency_key)
);
INSERT INTO "studies" VALUES('18f2ea5f1da923ec91f3284610963078','default','completed','18f2ea5f1d7b28e1df72fb98e3659ea2','Options',NULL,NULL,NULL,3,'2026-12-20 08:54:55.514690','2026-12-20 08:54:55.525705','2026-12-20 08:54:55.568335',NULL,NULL,'{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"start":{"1":1,"2":1},"insert_stations":false,"metadata":{"order":"\u0141\u00f3d\u017a 7"},"variants":[{"stations":1},{"stations":2,"metadata":null}]}','{"1":1,"2":1}','{"order":"\u0141\u00f3d\u017a 7"}','{"line_id":"18f2ea5f1d7b28e1df72fb98e3659ea2","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"variants":[{"stations":1},{"stations":2}]}');
CREATE TABLE tallies (
	name VARCHAR(64) NOT NULL, 
	label VARCHAR(64) NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT tallies_pk PRIMARY KEY (name, label)
);
INSERT INTO "tallies" VALUES('ended','completed optimal',7.0);
INSERT INTO "tallies" VALUES('solving','0.05',8.0);
INSERT INTO "tallies" VALUES('solving','sum',0.323137);
INSERT INTO "tallies" VALUES('waiting','0.01',7.0);
INSERT INTO "tallies" VALUES('waiting','sum',9.0744999999999992335e-02);
INSERT INTO "tallies" VALUES('ended','completed feasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.5',1.0);
INSERT INTO "tallies" VALUES('ended','completed infeasible',1.0);
INSERT INTO "tallies" VALUES('waiting','0.05',2.0);
CREATE TABLE task_attributes (
	line_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT task_attributes_pk PRIMARY KEY (line_id, task_id, name), 
	CONSTRAINT task_attributes_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id) ON DELETE CASCADE
);
INSERT INTO "task_attributes" VALUES('18f2ea5f1d7b28e1df72fb98e3659ea2','1','Part','007');
CREATE TABLE tasks (
	line_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	name TEXT, 
	category VARCHAR(200), 
	CONSTRAINT tasks_pk PRIMARY KEY (line_id, task_id), 
	CONSTRAINT tasks_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id) ON DELETE CASCADE
);
INSERT INTO "tasks" VALUES('18f2ea5ef791237bfa7ca6cc123393af','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5ef791237bfa7ca6cc123393af','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5ef791237bfa7ca6cc123393af','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5ef791237bfa7ca6cc123393af','4',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5efd5645e0228ac09d67d900fe','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5efd5645e0228ac09d67d900fe','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5efd5645e0228ac09d67d900fe','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5efd5645e0228ac09d67d900fe','4',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f07798bed0822c7e01f417c70','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f07798bed0822c7e01f417c70','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f07798bed0822c7e01f417c70','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0a9db7349c4860e3971ba6ee','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0a9db7349c4860e3971ba6ee','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0a9db7349c4860e3971ba6ee','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0dbb291116de78d11a8f6e67','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0dbb291116de78d11a8f6e67','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f0dbb291116de78d11a8f6e67','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f12f735d1c1460a9490d2fe81','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f12f735d1c1460a9490d2fe81','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f12f735d1c1460a9490d2fe81','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f188685f53483b95d6e35f2b7','1',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f188685f53483b95d6e35f2b7','2',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f188685f53483b95d6e35f2b7','3',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f188685f53483b95d6e35f2b7','4',NULL,NULL);
INSERT INTO "tasks" VALUES('18f2ea5f1d7b28e1df72fb98e3659ea2','1',NULL,'VA');
INSERT INTO "tasks" VALUES('18f2ea5f1d7b28e1df72fb98e3659ea2','2',NULL,NULL);
CREATE TABLE workers (
	id VARCHAR(32) NOT NULL, 
	host TEXT NOT NULL, 
	started_at DATETIME NOT NULL, 
	alive_until DATETIME NOT NULL, 
	CONSTRAINT workers_pk PRIMARY KEY (id)
);
CREATE INDEX jobs_by_publication ON jobs (status, published_at);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE INDEX studies_by_finish ON studies (finished_at);
CREATE INDEX deliveries_by_due ON deliveries (due_at);
CREATE INDEX jobs_by_status ON jobs (status, workspace, id);
CREATE INDEX jobs_by_line ON jobs (line_id, workspace, id);
CREATE INDEX jobs_by_external_id ON jobs (external_id, workspace, id);
CREATE INDEX balances_by_line ON balances (line_id, workspace, id);
CREATE INDEX balances_by_job ON balances (job_id, workspace, id);
CREATE INDEX lines_by_external_id ON lines (external_id, workspace, id);
CREATE INDEX jobs_by_study ON jobs (study_id, workspace, id);
CREATE INDEX studies_by_line ON studies (line_id, workspace, id);
CREATE INDEX studies_by_external_id ON studies (external_id, workspace, id);
CREATE INDEX lines_by_workspace ON lines (workspace, id);
CREATE INDEX jobs_by_workspace ON jobs (workspace, id);
CREATE INDEX studies_by_workspace ON studies (workspace, id);
CREATE INDEX balances_by_workspace ON balances (workspace, id);
CREATE INDEX jobs_by_turn ON jobs (status, turn, id);
COMMIT;
