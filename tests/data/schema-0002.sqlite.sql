BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE assignments (
	balance_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	station INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id), 
	CONSTRAINT assignments_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "assignments" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218','1',1,1);
INSERT INTO "assignments" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218','4',1,2);
INSERT INTO "assignments" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218','2',2,1);
INSERT INTO "assignments" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218','3',2,2);
INSERT INTO "assignments" VALUES('18f2c1bd1c003ca76cee63cb17add6c1','1',1,1);
INSERT INTO "assignments" VALUES('18f2c1bd1c003ca76cee63cb17add6c1','3',1,2);
INSERT INTO "assignments" VALUES('18f2c1bd1c003ca76cee63cb17add6c1','2',2,1);
INSERT INTO "assignments" VALUES('18f2c1bd1c003ca76cee63cb17add6c1','4',2,2);
INSERT INTO "assignments" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc','1',1,1);
INSERT INTO "assignments" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc','2',1,2);
INSERT INTO "assignments" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc','3',2,1);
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
INSERT INTO "balances" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218','18f2c1bd133739da9fcb711580c3850d','2026-12-19 20:30:19.121655',8.0,'18f2c1bd133a3fd2f7c2207183026083','{"id":"18f2c1bd151edb8dcb6f4d4eef7d4218","line_id":"18f2c1bd133739da9fcb711580c3850d","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO "balances" VALUES('18f2c1bd1c003ca76cee63cb17add6c1','18f2c1bd163d9afa983a296adea37bfb','2026-12-19 20:30:19.237052',7.5,'18f2c1bd1644ec67dc8bcb52de0bf253','{"id":"18f2c1bd1c003ca76cee63cb17add6c1","line_id":"18f2c1bd163d9afa983a296adea37bfb","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO "balances" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc','18f2c1bd133739da9fcb711580c3850d','2026-12-19 20:30:19.300994',8.33333333333333392545e+00,NULL,'{"id":"18f2c1bd1fd01b0f6275921b0c54a1bc","line_id":"18f2c1bd133739da9fcb711580c3850d","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}');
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
INSERT INTO "jobs" VALUES('18f2c1bd133a3fd2f7c2207183026083','completed','18f2c1bd133739da9fcb711580c3850d',0,'2026-12-19 20:30:19.092759',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 20:30:19.099650',NULL,'2026-12-19 20:30:19.118802',NULL,'{"line_id":"18f2c1bd133739da9fcb711580c3850d","objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2c1bd1644ec67dc8bcb52de0bf253','completed','18f2c1bd163d9afa983a296adea37bfb',0,'2026-12-19 20:30:19.142508',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 20:30:19.146661',NULL,'2026-12-19 20:30:19.236272',NULL,'{"line_id":"18f2c1bd163d9afa983a296adea37bfb","objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2c1bd1d4138b57550dcd2a2a680eb','completed','18f2c1bd1d3f736b788c628ee9a08d24',0,'2026-12-19 20:30:19.258926',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 20:30:19.261265',NULL,'2026-12-19 20:30:19.269326',NULL,'{"line_id":"18f2c1bd1d3f736b788c628ee9a08d24","cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
INSERT INTO "jobs" VALUES('18f2c1bdcfcfd446926677453e07bfc7','queued','18f2c1bd133739da9fcb711580c3850d',0,'2026-12-19 20:30:22.255108',1,0,0,NULL,'first','1b558bf050481d0a059728c60d8c7971c5d873181ca82f10d5294e0f7263d853',NULL,NULL,NULL,NULL,NULL,'{"line_id":"18f2c1bd133739da9fcb711580c3850d","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}',NULL);
CREATE TABLE lines (
	id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	is_inline BOOLEAN NOT NULL, 
	name TEXT, 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, 
	CONSTRAINT lines_pk PRIMARY KEY (id)
);
INSERT INTO "lines" VALUES('18f2c1bd133739da9fcb711580c3850d','2026-12-19 20:30:19.089640',1,'Łódź','{"id":"18f2c1bd133739da9fcb711580c3850d","name":"Łódź","time_unit":null,"created_at":"2026-12-19T20:30:19.089640Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO "lines" VALUES('18f2c1bd163d9afa983a296adea37bfb','2026-12-19 20:30:19.140402',1,'Łódź','{"id":"18f2c1bd163d9afa983a296adea37bfb","name":"Łódź","time_unit":null,"created_at":"2026-12-19T20:30:19.140402Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}','{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO "lines" VALUES('18f2c1bd1d3f736b788c628ee9a08d24','2026-12-19 20:30:19.257942',1,NULL,'{"id":"18f2c1bd1d3f736b788c628ee9a08d24","name":null,"time_unit":null,"created_at":"2026-12-19T20:30:19.257942Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}','{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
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
INSERT INTO "results" VALUES('18f2c1bd133a3fd2f7c2207183026083','optimal','rebalance','auto',1.0,1.0,'18f2c1bd151edb8dcb6f4d4eef7d4218','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0107,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2c1bd151edb8dcb6f4d4eef7d4218","line_id":"18f2c1bd133739da9fcb711580c3850d","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}','{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0107,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00348,"value":2},{"seconds":0.00758,"value":1}],"balance":{"id":"18f2c1bd151edb8dcb6f4d4eef7d4218","line_id":"18f2c1bd133739da9fcb711580c3850d","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}',2);
INSERT INTO "results" VALUES('18f2c1bd1644ec67dc8bcb52de0bf253','feasible','mixed_model','auto',1.19271023332670672578e-01,1.19271023332670672578e-01,'18f2c1bd1c003ca76cee63cb17add6c1','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0829,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2c1bd1c003ca76cee63cb17add6c1","line_id":"18f2c1bd163d9afa983a296adea37bfb","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0829,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.0812,"value":0.11927102333267067}],"balance":{"id":"18f2c1bd1c003ca76cee63cb17add6c1","line_id":"18f2c1bd163d9afa983a296adea37bfb","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}',2);
INSERT INTO "results" VALUES('18f2c1bd1d4138b57550dcd2a2a680eb','infeasible','smoothness','auto',NULL,NULL,NULL,'{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0037,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}','{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0037,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3}}',2);
CREATE TABLE stations (
	balance_id VARCHAR(32) NOT NULL, 
	number INTEGER NOT NULL, 
	load DOUBLE NOT NULL, 
	idle DOUBLE NOT NULL, 
	CONSTRAINT stations_pk PRIMARY KEY (balance_id, number), 
	CONSTRAINT stations_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "stations" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218',1,5.83333333333333392545e+00,2.16666666666666651863e+00);
INSERT INTO "stations" VALUES('18f2c1bd151edb8dcb6f4d4eef7d4218',2,8.0,0.0);
INSERT INTO "stations" VALUES('18f2c1bd1c003ca76cee63cb17add6c1',1,6.33333333333333392545e+00,1.16666666666666674068e+00);
INSERT INTO "stations" VALUES('18f2c1bd1c003ca76cee63cb17add6c1',2,7.5,0.0);
INSERT INTO "stations" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc',1,8.33333333333333392545e+00,0.0);
INSERT INTO "stations" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc',2,3.0,5.33333333333333303727e+00);
INSERT INTO "stations" VALUES('18f2c1bd1fd01b0f6275921b0c54a1bc',3,0.0,8.33333333333333392545e+00);
CREATE TABLE tallies (
	name VARCHAR(64) NOT NULL, 
	label VARCHAR(64) NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT tallies_pk PRIMARY KEY (name, label)
);
INSERT INTO "tallies" VALUES('ended','completed optimal',1.0);
INSERT INTO "tallies" VALUES('solving','0.05',1.0);
INSERT INTO "tallies" VALUES('solving','sum',0.116824);
INSERT INTO "tallies" VALUES('waiting','0.01',3.0);
INSERT INTO "tallies" VALUES('waiting','sum',1.33829999999999990634e-02);
INSERT INTO "tallies" VALUES('ended','completed feasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.1',1.0);
INSERT INTO "tallies" VALUES('ended','completed infeasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.01',1.0);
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
