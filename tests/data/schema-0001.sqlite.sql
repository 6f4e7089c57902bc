BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE assignments (
	balance_id VARCHAR(32) NOT NULL, 
	task_id VARCHAR(200) NOT NULL, 
	station INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id), 
	CONSTRAINT assignments_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "assignments" VALUES('18f27fa80e8fc0e9e34018afeb913e06','1',1,1);
INSERT INTO "assignments" VALUES('18f27fa80e8fc0e9e34018afeb913e06','2',1,2);
INSERT INTO "assignments" VALUES('18f27fa80e8fc0e9e34018afeb913e06','3',1,3);
INSERT INTO "assignments" VALUES('18f27fa80e8fc0e9e34018afeb913e06','4',2,1);
INSERT INTO "assignments" VALUES('18f27fa874ae4e5d37f9e2013877ef50','1',1,1);
INSERT INTO "assignments" VALUES('18f27fa874ae4e5d37f9e2013877ef50','2',1,2);
INSERT INTO "assignments" VALUES('18f27fa874ae4e5d37f9e2013877ef50','3',1,3);
INSERT INTO "assignments" VALUES('18f27fa874ae4e5d37f9e2013877ef50','4',2,1);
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
INSERT INTO "balances" VALUES('18f27fa80e8fc0e9e34018afeb913e06','18f27fa80e161e72e6c4d3150c395be9','2026-12-19 00:19:21.049814',7.0,NULL,'{"id":"18f27fa80e8fc0e9e34018afeb913e06","line_id":"18f27fa80e161e72e6c4d3150c395be9","cycle_time":7,"violations":[{"code":"cycle_time","detail":"station 1 has a load of 9.166666666666666, over the cycle time 7","tasks":["1","2","3"],"station":1}],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":1.0833333333333333,"balance_delay":-0.08333333333333333,"idle_time":-1.1666666666666667,"sum_squared_loads":120.02777777777777,"squared_idle_time":5.694444444444445,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.9999926565761631},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":-2.1666666666666665,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.9999926565761631},{"number":2,"tasks":["4"],"load":6,"idle":1,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]}');
INSERT INTO "balances" VALUES('18f27fa874ae4e5d37f9e2013877ef50','18f27fa80e161e72e6c4d3150c395be9','2026-12-19 00:19:22.763102',9.16666666666666607454e+00,'18f27fa80ef11cd5a5efb887fcdaaecf','{"id":"18f27fa874ae4e5d37f9e2013877ef50","line_id":"18f27fa80e161e72e6c4d3150c395be9","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":0,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.5},{"number":2,"tasks":["4"],"load":6,"idle":3.1666666666666665,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]}');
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
	request TEXT NOT NULL, 
	CONSTRAINT jobs_pk PRIMARY KEY (id), 
	CONSTRAINT jobs_line_id_fk FOREIGN KEY(line_id) REFERENCES lines (id), 
	CONSTRAINT jobs_idempotency_key_uq UNIQUE (idempotency_key)
);
INSERT INTO "jobs" VALUES('18f27fa80ef11cd5a5efb887fcdaaecf','completed','18f27fa80e161e72e6c4d3150c395be9',0,'2026-12-19 00:19:21.057154',3,1,0,'order-7',NULL,NULL,NULL,'2026-12-19 00:19:22.686866',NULL,'2026-12-19 00:19:22.761085',NULL,'{"line_id":"18f27fa80e161e72e6c4d3150c395be9","objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"external_id":"order-7","metadata":{"shift":2}}');
INSERT INTO "jobs" VALUES('18f27fa8757b05d0029511c196ede3f7','completed','18f27fa8757980193f785b95394f75f7',0,'2026-12-19 00:19:22.777077',3,1,0,NULL,NULL,NULL,NULL,'2026-12-19 00:19:22.778778',NULL,'2026-12-19 00:19:22.786498',NULL,'{"line_id":"18f27fa8757980193f785b95394f75f7","cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}');
INSERT INTO "jobs" VALUES('18f27fa9021e4ab401d55c881d7640c0','stopped','18f27fa80e161e72e6c4d3150c395be9',0,'2026-12-19 00:19:25.137574',2,0,0,NULL,NULL,NULL,NULL,NULL,NULL,'2026-12-19 00:19:25.147383',NULL,'{"line_id":"18f27fa80e161e72e6c4d3150c395be9","objective":"rebalance","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}');
INSERT INTO "jobs" VALUES('18f27fa90576a1ba3160714a8f672ba8','queued','18f27fa80e161e72e6c4d3150c395be9',0,'2026-12-19 00:19:25.192659',1,0,0,NULL,'first','358ead4f7d8f6073071c7e8fd0bb96aba58fcf10c3f51c4f20fe38c2a6154f38',NULL,NULL,NULL,NULL,NULL,'{"line_id":"18f27fa80e161e72e6c4d3150c395be9","objective":"rebalance","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}');
CREATE TABLE lines (
	id VARCHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	is_inline BOOLEAN NOT NULL, 
	name TEXT, 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, 
	CONSTRAINT lines_pk PRIMARY KEY (id)
);
INSERT INTO "lines" VALUES('18f27fa80e161e72e6c4d3150c395be9','2026-12-19 00:19:21.041835',0,'Ölpumpe 泵','{"id":"18f27fa80e161e72e6c4d3150c395be9","name":"Ölpumpe 泵","time_unit":"s","created_at":"2026-12-19T00:19:21.041835Z","summary":{"tasks":4,"arcs":1,"total_time":15.166666666666666,"longest_task":6,"models":2,"restrictions":3,"current_stations":2},"warnings":[]}','{"name":"Ölpumpe 泵","time_unit":"s","tasks":[{"id":"1","times":{"y":5.5},"allowed_stations":[1],"current_station":1},{"id":"2","time":4,"current_station":1,"time_sd":0.5},{"id":"3","times":{"x":5},"current_station":1},{"id":"4","time":6,"predecessors":["1"],"current_station":2}],"models":[{"name":"x","share":2},{"name":"y"}],"together":[["2"]],"apart":[["1","4"]]}');
INSERT INTO "lines" VALUES('18f27fa8757980193f785b95394f75f7','2026-12-19 00:19:22.776390',1,NULL,'{"id":"18f27fa8757980193f785b95394f75f7","name":null,"time_unit":null,"created_at":"2026-12-19T00:19:22.776390Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}','{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
CREATE TABLE results (
	job_id VARCHAR(32) NOT NULL, 
	outcome VARCHAR(16) NOT NULL, 
	objective VARCHAR(32) NOT NULL, 
	method VARCHAR(32) NOT NULL, 
	value DOUBLE, 
	lower_bound DOUBLE, 
	balance_id VARCHAR(32), 
	overview TEXT NOT NULL, 
	document TEXT NOT NULL, 
	CONSTRAINT results_pk PRIMARY KEY (job_id), 
	CONSTRAINT results_job_id_fk FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('18f27fa80ef11cd5a5efb887fcdaaecf','feasible','mixed_model','auto',2.95275359176800089588e-01,2.95275359176800089588e-01,'18f27fa874ae4e5d37f9e2013877ef50','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.2952753591768001,"lower_bound":0.2952753591768001,"gap":0,"seconds":0.0668,"message":"2 stations, heaviest load 9.166666667. Ranked first of 1 non-dominated balances.","warnings":[],"balance":{"id":"18f27fa874ae4e5d37f9e2013877ef50","line_id":"18f27fa80e161e72e6c4d3150c395be9","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5}}}','{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.2952753591768001,"lower_bound":0.2952753591768001,"gap":0,"seconds":0.0668,"message":"2 stations, heaviest load 9.166666667. Ranked first of 1 non-dominated balances.","warnings":[],"history":[{"seconds":0.0656,"value":0.2952753591768001}],"balance":{"id":"18f27fa874ae4e5d37f9e2013877ef50","line_id":"18f27fa80e161e72e6c4d3150c395be9","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":0,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.5},{"number":2,"tasks":["4"],"load":6,"idle":3.1666666666666665,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}');
INSERT INTO "results" VALUES('18f27fa8757b05d0029511c196ede3f7','infeasible','smoothness','auto',NULL,NULL,NULL,'{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0045,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}','{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0045,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3}}');
CREATE TABLE stations (
	balance_id VARCHAR(32) NOT NULL, 
	number INTEGER NOT NULL, 
	load DOUBLE NOT NULL, 
	idle DOUBLE NOT NULL, 
	CONSTRAINT stations_pk PRIMARY KEY (balance_id, number), 
	CONSTRAINT stations_balance_id_fk FOREIGN KEY(balance_id) REFERENCES balances (id) ON DELETE CASCADE
);
INSERT INTO "stations" VALUES('18f27fa80e8fc0e9e34018afeb913e06',1,9.16666666666666607454e+00,-2.16666666666666651863e+00);
INSERT INTO "stations" VALUES('18f27fa80e8fc0e9e34018afeb913e06',2,6.0,1.0);
INSERT INTO "stations" VALUES('18f27fa874ae4e5d37f9e2013877ef50',1,9.16666666666666607454e+00,0.0);
INSERT INTO "stations" VALUES('18f27fa874ae4e5d37f9e2013877ef50',2,6.0,3.16666666666666651863e+00);
CREATE TABLE tallies (
	name VARCHAR(64) NOT NULL, 
	label VARCHAR(64) NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT tallies_pk PRIMARY KEY (name, label)
);
INSERT INTO "tallies" VALUES('ended','completed feasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.1',1.0);
INSERT INTO "tallies" VALUES('solving','sum',0.081939);
INSERT INTO "tallies" VALUES('waiting','5.0',1.0);
INSERT INTO "tallies" VALUES('waiting','sum',1.631413);
INSERT INTO "tallies" VALUES('ended','completed infeasible',1.0);
INSERT INTO "tallies" VALUES('solving','0.01',1.0);
INSERT INTO "tallies" VALUES('waiting','0.01',1.0);
INSERT INTO "tallies" VALUES('ended','stopped none',1.0);
CREATE INDEX jobs_by_status ON jobs (status, id);
CREATE INDEX jobs_by_line ON jobs (line_id, id);
CREATE INDEX jobs_by_external_id ON jobs (external_id, id);
CREATE INDEX jobs_by_publication ON jobs (status, published_at);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE INDEX balances_by_line ON balances (line_id);
CREATE INDEX balances_by_job ON balances (job_id);
COMMIT;
