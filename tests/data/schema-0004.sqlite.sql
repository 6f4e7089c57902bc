BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0004');
CREATE TABLE assignments (
	balance_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	station INTEGER NOT NULL, 
	position INTEGER NOT NULL, is_return BOOLEAN, 
	CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id), 
	CONSTRAINT assignments_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "assignments" VALUES('18f2cb083e0a7c8832fe8d70086ced92','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb083e0a7c8832fe8d70086ced92','4',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb083e0a7c8832fe8d70086ced92','2',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb083e0a7c8832fe8d70086ced92','3',2,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb08447974f55e8eb7b26dd174fc','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb08447974f55e8eb7b26dd174fc','3',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb08447974f55e8eb7b26dd174fc','2',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb08447974f55e8eb7b26dd174fc','4',2,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb084a71a4bb2857542007cc37a8','1',1,1,0);
INSERT INTO "assignments" VALUES('18f2cb084a71a4bb2857542007cc37a8','3',1,2,1);
INSERT INTO "assignments" VALUES('18f2cb084a71a4bb2857542007cc37a8','2',2,1,0);
INSERT INTO "assignments" VALUES('18f2cb084d119e726060983f764f1b63','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb084d119e726060983f764f1b63','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb084d119e726060983f764f1b63','3',2,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb084fc401dc9d329287c3bb8412','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb084fc401dc9d329287c3bb8412','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb084fc401dc9d329287c3bb8412','3',1,3,NULL);
INSERT INTO "assignments" VALUES('18f2cb0850f41226f1dba5f3f989612e','1',1,1,NULL);
INSERT INTO "assignments" VALUES('18f2cb0850f41226f1dba5f3f989612e','2',1,2,NULL);
INSERT INTO "assignments" VALUES('18f2cb0850f41226f1dba5f3f989612e','3',2,1,NULL);
CREATE TABLE balances (
	id VARCHAR(32) NOT NULL, 
	line_id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	cycle_time DOUBLE NOT NULL, 
	job_id VARCHAR(32), 
	document TEXT NOT NULL, 
	CONSTRAINT balances_pk PRIMARY KEY (id), 
	CONSTRAINT balances_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id) ON DELETE CASCADE, 
	CONSTRAINT balances_job_id_fk FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "balances" VALUES('18f2cb083e0a7c8832fe8d70086ced92','18f2cb083c1873c24ac074ae3045d7bc','2026-12-19 23:20:37.535351',8.0,'18f2cb083c1aa8ef5b05e2625cc2b93c','{"id":"18f2cb083e0a7c8832fe8d70086ced92","line_id":"18f2cb083c1873c24ac074ae3045d7bc","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO "balances" VALUES('18f2cb08447974f55e8eb7b26dd174fc','18f2cb083f0b2b4e2e1dd077bfbede0c','2026-12-19 23:20:37.643284',7.5,'18f2cb083f0d604826f4b6740c8ba882','{"id":"18f2cb08447974f55e8eb7b26dd174fc","line_id":"18f2cb083f0b2b4e2e1dd077bfbede0c","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO "balances" VALUES('18f2cb084a71a4bb2857542007cc37a8','18f2cb0848b363fd627e570975265c30','2026-12-19 23:20:37.743449',10.0,'18f2cb0848b6a08f2ccfeb29140785f7','{"id":"18f2cb084a71a4bb2857542007cc37a8","line_id":"18f2cb0848b363fd627e570975265c30","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"equipment":["saw"],"uses":{}}],"warnings":[]}');
INSERT INTO "balances" VALUES('18f2cb084d119e726060983f764f1b63','18f2cb084b724cf9d504c56511e2120a','2026-12-19 23:20:37.787476',11.5,'18f2cb084b75108193ff931b869837d8','{"id":"18f2cb084d119e726060983f764f1b63","line_id":"18f2cb084b724cf9d504c56511e2120a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}');
INSERT INTO "balances" VALUES('18f2cb084fc401dc9d329287c3bb8412','18f2cb084e1ab704ea9443fb7d410d7b','2026-12-19 23:20:37.832718',9.0,'18f2cb084e1e4cf0cbb30806f6150213','{"id":"18f2cb084fc401dc9d329287c3bb8412","line_id":"18f2cb084e1ab704ea9443fb7d410d7b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"equipment":[],"uses":{}}],"warnings":[]}');
INSERT INTO "balances" VALUES('18f2cb0850f41226f1dba5f3f989612e','18f2cb083c1873c24ac074ae3045d7bc','2026-12-19 23:20:37.852637',8.33333333333333392545e+00,NULL,'{"id":"18f2cb0850f41226f1dba5f3f989612e","line_id":"18f2cb083c1873c24ac074ae3045d7bc","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}');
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
	request TEXT NOT NULL, requeued_at DATETIME, 
	CONSTRAINT jobs_pk PRIMARY KEY (id), 
	CONSTRAINT jobs_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id), 
	CONSTRAINT jobs_idempotency_key_uq UNIQUE (idempotency_key)
);
INSERT INTO "jobs" VALUES('18f2cb083c1aa8ef5b05e2625cc2b93c','completed','18f2cb083c1873c24ac074ae3045d7bc',0,'2026-12-19 23:20:37.504987',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.511906',NULL,'2026-12-19 23:20:37.532998',NULL,'{"line_id":"18f2cb083c1873c24ac074ae3045d7bc","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb083f0d604826f4b6740c8ba882','completed','18f2cb083f0b2b4e2e1dd077bfbede0c',0,'2026-12-19 23:20:37.553183',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.557050',NULL,'2026-12-19 23:20:37.642406',NULL,'{"line_id":"18f2cb083f0b2b4e2e1dd077bfbede0c","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb0845f78c81a0562176698e105f','completed','18f2cb0845f5d809321697636f508067',0,'2026-12-19 23:20:37.669186',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.672311',NULL,'2026-12-19 23:20:37.684822',NULL,'{"line_id":"18f2cb0845f5d809321697636f508067","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb0848b6a08f2ccfeb29140785f7','completed','18f2cb0848b363fd627e570975265c30',0,'2026-12-19 23:20:37.715680',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.718463',NULL,'2026-12-19 23:20:37.742474',NULL,'{"line_id":"18f2cb0848b363fd627e570975265c30","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb084b75108193ff931b869837d8','completed','18f2cb084b724cf9d504c56511e2120a',0,'2026-12-19 23:20:37.761806',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.765861',NULL,'2026-12-19 23:20:37.786530',NULL,'{"line_id":"18f2cb084b724cf9d504c56511e2120a","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb084e1e4cf0cbb30806f6150213','completed','18f2cb084e1ab704ea9443fb7d410d7b',0,'2026-12-19 23:20:37.806466',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 23:20:37.809857',NULL,'2026-12-19 23:20:37.831801',NULL,'{"line_id":"18f2cb084e1ab704ea9443fb7d410d7b","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2cb0914334f4e89ec419cc87762ce','queued','18f2cb083c1873c24ac074ae3045d7bc',0,'2026-12-19 23:20:41.128951',1,0,0,NULL,'first','de386264556aa6c00d317f9064743003a9838f2e1b44741eed2284cbb747110b',NULL,NULL,NULL,NULL,NULL,'{"line_id":"18f2cb083c1873c24ac074ae3045d7bc","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
CREATE TABLE lines (
	id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	is_inline BOOLEAN NOT NULL, 
	name TEXT, 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, 
	CONSTRAINT lines_pk PRIMARY KEY (id)
);
INSERT INTO "lines" VALUES('18f2cb083c1873c24ac074ae3045d7bc','2026-12-19 23:20:37.502681',1,'Łódź','{"id":"18f2cb083c1873c24ac074ae3045d7bc","name":"Łódź","time_unit":null,"created_at":"2026-12-19T23:20:37.502681Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO "lines" VALUES('18f2cb083f0b2b4e2e1dd077bfbede0c','2026-12-19 23:20:37.552139',1,'Łódź','{"id":"18f2cb083f0b2b4e2e1dd077bfbede0c","name":"Łódź","time_unit":null,"created_at":"2026-12-19T23:20:37.552139Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO "lines" VALUES('18f2cb0845f5d809321697636f508067','2026-12-19 23:20:37.668179',1,NULL,'{"id":"18f2cb0845f5d809321697636f508067","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:37.668179Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}','{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
INSERT INTO "lines" VALUES('18f2cb0848b363fd627e570975265c30','2026-12-19 23:20:37.714167',1,NULL,'{"id":"18f2cb0848b363fd627e570975265c30","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:37.714167Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}','{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}');
INSERT INTO "lines" VALUES('18f2cb084b724cf9d504c56511e2120a','2026-12-19 23:20:37.760226',1,NULL,'{"id":"18f2cb084b724cf9d504c56511e2120a","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:37.760226Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}','{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}');
INSERT INTO "lines" VALUES('18f2cb084e1ab704ea9443fb7d410d7b','2026-12-19 23:20:37.804830',1,NULL,'{"id":"18f2cb084e1ab704ea9443fb7d410d7b","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:37.804830Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}','{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}');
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
INSERT INTO "results" VALUES('18f2cb083c1aa8ef5b05e2625cc2b93c','optimal','rebalance','auto',1.0,1.0,'18f2cb083e0a7c8832fe8d70086ced92','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0115,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cb083e0a7c8832fe8d70086ced92","line_id":"18f2cb083c1873c24ac074ae3045d7bc","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0115,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00425,"value":2},{"seconds":0.00781,"value":1}],"balance":{"id":"18f2cb083e0a7c8832fe8d70086ced92","line_id":"18f2cb083c1873c24ac074ae3045d7bc","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}',4);
INSERT INTO "results" VALUES('18f2cb083f0d604826f4b6740c8ba882','feasible','mixed_model','auto',1.19271023332670672578e-01,1.19271023332670672578e-01,'18f2cb08447974f55e8eb7b26dd174fc','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0785,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cb08447974f55e8eb7b26dd174fc","line_id":"18f2cb083f0b2b4e2e1dd077bfbede0c","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0785,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.0763,"value":0.11927102333267067}],"balance":{"id":"18f2cb08447974f55e8eb7b26dd174fc","line_id":"18f2cb083f0b2b4e2e1dd077bfbede0c","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}',4);
INSERT INTO "results" VALUES('18f2cb0845f78c81a0562176698e105f','infeasible','smoothness','auto',NULL,NULL,NULL,'{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0054,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}','{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0054,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}',4);
INSERT INTO "results" VALUES('18f2cb0848b6a08f2ccfeb29140785f7','optimal','min_operators','auto',3.0,3.0,'18f2cb084a71a4bb2857542007cc37a8','{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0166,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2cb084a71a4bb2857542007cc37a8","line_id":"18f2cb0848b363fd627e570975265c30","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0166,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00189,"value":3}],"balance":{"id":"18f2cb084a71a4bb2857542007cc37a8","line_id":"18f2cb0848b363fd627e570975265c30","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}',4);
INSERT INTO "results" VALUES('18f2cb084b75108193ff931b869837d8','optimal','min_cycle_time','auto',11.5,11.5,'18f2cb084d119e726060983f764f1b63','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0143,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2cb084d119e726060983f764f1b63","line_id":"18f2cb084b724cf9d504c56511e2120a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0143,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00412,"value":15},{"seconds":0.00442,"value":11.5}],"balance":{"id":"18f2cb084d119e726060983f764f1b63","line_id":"18f2cb084b724cf9d504c56511e2120a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}',4);
INSERT INTO "results" VALUES('18f2cb084e1e4cf0cbb30806f6150213','optimal','min_stations','auto',1.0,1.0,'18f2cb084fc401dc9d329287c3bb8412','{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2cb084fc401dc9d329287c3bb8412","line_id":"18f2cb084e1ab704ea9443fb7d410d7b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}','{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.0062,"value":1}],"balance":{"id":"18f2cb084fc401dc9d329287c3bb8412","line_id":"18f2cb084e1ab704ea9443fb7d410d7b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}',4);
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
INSERT INTO "schedules" VALUES('18f2cb084fc401dc9d329287c3bb8412','1',1,1,'left',0.0,2.0);
INSERT INTO "schedules" VALUES('18f2cb084fc401dc9d329287c3bb8412','2',1,1,'left',2.0,6.0);
INSERT INTO "schedules" VALUES('18f2cb084fc401dc9d329287c3bb8412','1',2,1,'right',0.0,2.0);
INSERT INTO "schedules" VALUES('18f2cb084fc401dc9d329287c3bb8412','3',2,1,'right',6.0,9.0);
CREATE TABLE station_equipment (
	balance_id VARCHAR(32) NOT NULL, 
	station INTEGER NOT NULL, 
	kind VARCHAR(200) NOT NULL, 
	CONSTRAINT station_equipment_pk PRIMARY KEY (balance_id, station, kind), 
	CONSTRAINT station_equipment_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "station_equipment" VALUES('18f2cb084a71a4bb2857542007cc37a8',1,'press');
INSERT INTO "station_equipment" VALUES('18f2cb084a71a4bb2857542007cc37a8',1,'saw');
INSERT INTO "station_equipment" VALUES('18f2cb084a71a4bb2857542007cc37a8',2,'saw');
INSERT INTO "station_equipment" VALUES('18f2cb084d119e726060983f764f1b63',1,'press');
INSERT INTO "station_equipment" VALUES('18f2cb084d119e726060983f764f1b63',1,'saw');
INSERT INTO "station_equipment" VALUES('18f2cb084d119e726060983f764f1b63',2,'saw');
CREATE TABLE station_uses (
	balance_id VARCHAR(32) NOT NULL, 
	station INTEGER NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT station_uses_pk PRIMARY KEY (balance_id, station, name), 
	CONSTRAINT station_uses_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "station_uses" VALUES('18f2cb084a71a4bb2857542007cc37a8',1,'space',3.5);
INSERT INTO "station_uses" VALUES('18f2cb084d119e726060983f764f1b63',1,'space',1.5);
INSERT INTO "station_uses" VALUES('18f2cb084d119e726060983f764f1b63',2,'space',2.0);
CREATE TABLE stations (
	balance_id VARCHAR(32) NOT NULL, 
	number INTEGER NOT NULL, 
	load DOUBLE NOT NULL, 
	idle DOUBLE NOT NULL, name VARCHAR(200), operators INTEGER DEFAULT '1' NOT NULL, operator VARCHAR(200), cycle DOUBLE, 
	CONSTRAINT stations_pk PRIMARY KEY (balance_id, number), 
	CONSTRAINT stations_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "stations" VALUES('18f2cb083e0a7c8832fe8d70086ced92',1,5.83333333333333392545e+00,2.16666666666666651863e+00,NULL,1,NULL,5.83333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2cb083e0a7c8832fe8d70086ced92',2,8.0,0.0,NULL,1,NULL,8.0);
INSERT INTO "stations" VALUES('18f2cb08447974f55e8eb7b26dd174fc',1,6.33333333333333392545e+00,1.16666666666666674068e+00,NULL,1,NULL,6.33333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2cb08447974f55e8eb7b26dd174fc',2,7.5,0.0,NULL,1,NULL,7.5);
INSERT INTO "stations" VALUES('18f2cb084a71a4bb2857542007cc37a8',1,10.0,0.0,'=ST<010>',1,NULL,10.0);
INSERT INTO "stations" VALUES('18f2cb084a71a4bb2857542007cc37a8',2,20.0,0.0,NULL,2,NULL,10.0);
INSERT INTO "stations" VALUES('18f2cb084d119e726060983f764f1b63',1,11.5,0.0,'=ST<010>',1,'A',11.5);
INSERT INTO "stations" VALUES('18f2cb084d119e726060983f764f1b63',2,7.0,4.5,NULL,1,'<B>',7.0);
INSERT INTO "stations" VALUES('18f2cb084fc401dc9d329287c3bb8412',1,11.0,7.0,NULL,2,NULL,9.0);
INSERT INTO "stations" VALUES('18f2cb0850f41226f1dba5f3f989612e',1,8.33333333333333392545e+00,0.0,NULL,1,NULL,8.33333333333333392545e+00);
INSERT INTO "stations" VALUES('18f2cb0850f41226f1dba5f3f989612e',2,3.0,5.33333333333333303727e+00,NULL,1,NULL,3.0);
INSERT INTO "stations" VALUES('18f2cb0850f41226f1dba5f3f989612e',3,0.0,8.33333333333333392545e+00,NULL,1,NULL,0.0);
CREATE TABLE tallies (
	name VARCHAR(64) NOT NULL, 
	label VARCHAR(64) NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT tallies_pk PRIMARY KEY (name, label)
);
INSERT INTO "tallies" VALUES('ended','completed optimal',4.0);
INSERT INTO "tallies" VALUES('solving','0.05',5.0);
INSERT INTO "tallies" VALUES('solving','sum',1.85582999999999970208e-01);
INSERT INTO "tallies" VALUES('waiting','0.01',6.0);
INSERT INTO "tallies" VALUES('waiting','sum',0.02414);
INSERT INTO "tallies" VALUES('ended','completed feasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.1',1.0);
INSERT INTO "tallies" VALUES('ended','completed infeasible',1.0);
CREATE TABLE workers (
	id VARCHAR(32) NOT NULL, 
	host TEXT NOT NULL, 
	started_at DATETIME NOT NULL, 
	alive_until DATETIME NOT NULL, 
	CONSTRAINT workers_pk PRIMARY KEY (id)
);
CREATE INDEX jobs_by_status ON jobs (status, id);
CREATE INDEX jobs_by_line ON jobs (line_id, id);
CREATE INDEX jobs_by_external_id ON jobs (external_id, id);
CREATE INDEX jobs_by_publication ON jobs (status, published_at);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE INDEX balances_by_line ON balances (line_id);
CREATE INDEX balances_by_job ON balances (job_id);
COMMIT;
