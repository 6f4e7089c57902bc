CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.assignments (
    balance_id character varying(32) NOT NULL,
    task_id character varying(200) NOT NULL,
    station integer NOT NULL,
    "position" integer NOT NULL
);
CREATE TABLE public.balances (
    id character varying(32) NOT NULL,
    line_id character varying(32) NOT NULL,
    created_at timestamp with time zone NOT NULL,
    cycle_time double precision NOT NULL,
    job_id character varying(32),
    document text NOT NULL
);
CREATE TABLE public.jobs (
    id character varying(32) NOT NULL,
    status character varying(16) NOT NULL,
    line_id character varying(32) NOT NULL,
    stop_requested boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    version integer NOT NULL,
    attempts integer NOT NULL,
    crashes integer NOT NULL,
    external_id character varying(200),
    idempotency_key character varying(255),
    fingerprint character varying(64),
    published_at timestamp with time zone,
    started_at timestamp with time zone,
    lease_expires_at timestamp with time zone,
    finished_at timestamp with time zone,
    error text,
    request text NOT NULL,
    requeued_at timestamp with time zone
);
CREATE TABLE public.lines (
    id character varying(32) NOT NULL,
    created_at timestamp with time zone NOT NULL,
    is_inline boolean NOT NULL,
    name text,
    overview text NOT NULL,
    document text NOT NULL
);
CREATE TABLE public.results (
    job_id character varying(32) NOT NULL,
    outcome character varying(16) NOT NULL,
    objective character varying(32) NOT NULL,
    method character varying(32) NOT NULL,
    value double precision,
    lower_bound double precision,
    balance_id character varying(32),
    overview text NOT NULL,
    document text NOT NULL,
    format integer
);
CREATE TABLE public.stations (
    balance_id character varying(32) NOT NULL,
    number integer NOT NULL,
    load double precision NOT NULL,
    idle double precision NOT NULL
);
CREATE TABLE public.tallies (
    name character varying(64) NOT NULL,
    label character varying(64) NOT NULL,
    total double precision NOT NULL
);
CREATE TABLE public.workers (
    id character varying(32) NOT NULL,
    host text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.assignments VALUES ('18f2c1bf14dbaaa364b077532a216394', '1', 1, 1);
INSERT INTO public.assignments VALUES ('18f2c1bf14dbaaa364b077532a216394', '4', 1, 2);
INSERT INTO public.assignments VALUES ('18f2c1bf14dbaaa364b077532a216394', '2', 2, 1);
INSERT INTO public.assignments VALUES ('18f2c1bf14dbaaa364b077532a216394', '3', 2, 2);
INSERT INTO public.assignments VALUES ('18f2c1bf1e603d51fac0663136cd6d23', '1', 1, 1);
INSERT INTO public.assignments VALUES ('18f2c1bf1e603d51fac0663136cd6d23', '3', 1, 2);
INSERT INTO public.assignments VALUES ('18f2c1bf1e603d51fac0663136cd6d23', '2', 2, 1);
INSERT INTO public.assignments VALUES ('18f2c1bf1e603d51fac0663136cd6d23', '4', 2, 2);
INSERT INTO public.assignments VALUES ('18f2c1bf22131614a6ffad0c0e024d93', '1', 1, 1);
INSERT INTO public.assignments VALUES ('18f2c1bf22131614a6ffad0c0e024d93', '2', 1, 2);
INSERT INTO public.assignments VALUES ('18f2c1bf22131614a6ffad0c0e024d93', '3', 2, 1);
INSERT INTO public.balances VALUES ('18f2c1bf14dbaaa364b077532a216394', '18f2c1bf11782b6f0947b9506de21c63', '2026-12-19 20:30:27.70716+00', 8, '18f2c1bf117be13f3ed868eb873986ff', '{"id":"18f2c1bf14dbaaa364b077532a216394","line_id":"18f2c1bf11782b6f0947b9506de21c63","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.balances VALUES ('18f2c1bf1e603d51fac0663136cd6d23', '18f2c1bf178b55df32500b851023d8e0', '2026-12-19 20:30:27.866838+00', 7.5, '18f2c1bf178f8510954055a15629ef1f', '{"id":"18f2c1bf1e603d51fac0663136cd6d23","line_id":"18f2c1bf178b55df32500b851023d8e0","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.balances VALUES ('18f2c1bf22131614a6ffad0c0e024d93', '18f2c1bf11782b6f0947b9506de21c63', '2026-12-19 20:30:27.92888+00', 8.333333333333334, NULL, '{"id":"18f2c1bf22131614a6ffad0c0e024d93","line_id":"18f2c1bf11782b6f0947b9506de21c63","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.jobs VALUES ('18f2c1bf117be13f3ed868eb873986ff', 'completed', '18f2c1bf11782b6f0947b9506de21c63', false, '2026-12-19 20:30:27.656099+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 20:30:27.67034+00', NULL, '2026-12-19 20:30:27.702664+00', NULL, '{"line_id":"18f2c1bf11782b6f0947b9506de21c63","objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2c1bf178f8510954055a15629ef1f', 'completed', '18f2c1bf178b55df32500b851023d8e0', false, '2026-12-19 20:30:27.754907+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 20:30:27.761042+00', NULL, '2026-12-19 20:30:27.864997+00', NULL, '{"line_id":"18f2c1bf178b55df32500b851023d8e0","objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2c1bf1f2f30d5e81521fe8ae60876', 'completed', '18f2c1bf1f2d2f1d09f0ec2a5cda0605', false, '2026-12-19 20:30:27.882764+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 20:30:27.889696+00', NULL, '2026-12-19 20:30:27.90362+00', NULL, '{"line_id":"18f2c1bf1f2d2f1d09f0ec2a5cda0605","cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2c1bfc4fe187cd28d641253f5533a', 'queued', '18f2c1bf11782b6f0947b9506de21c63', false, '2026-12-19 20:30:30.6647+00', 1, 0, 0, NULL, 'first', '215e868b0df0970b8864815d8f7068f20b1e08857952cb8b77a2e99e60a7f259', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f2c1bf11782b6f0947b9506de21c63","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.lines VALUES ('18f2c1bf11782b6f0947b9506de21c63', '2026-12-19 20:30:27.650281+00', true, 'Łódź', '{"id":"18f2c1bf11782b6f0947b9506de21c63","name":"Łódź","time_unit":null,"created_at":"2026-12-19T20:30:27.650281Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO public.lines VALUES ('18f2c1bf178b55df32500b851023d8e0', '2026-12-19 20:30:27.752191+00', true, 'Łódź', '{"id":"18f2c1bf178b55df32500b851023d8e0","name":"Łódź","time_unit":null,"created_at":"2026-12-19T20:30:27.752191Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO public.lines VALUES ('18f2c1bf1f2d2f1d09f0ec2a5cda0605', '2026-12-19 20:30:27.88024+00', true, NULL, '{"id":"18f2c1bf1f2d2f1d09f0ec2a5cda0605","name":null,"time_unit":null,"created_at":"2026-12-19T20:30:27.880240Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
INSERT INTO public.results VALUES ('18f2c1bf117be13f3ed868eb873986ff', 'optimal', 'rebalance', 'auto', 1, 1, '18f2c1bf14dbaaa364b077532a216394', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0124,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2c1bf14dbaaa364b077532a216394","line_id":"18f2c1bf11782b6f0947b9506de21c63","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0124,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.0039,"value":2},{"seconds":0.0082,"value":1}],"balance":{"id":"18f2c1bf14dbaaa364b077532a216394","line_id":"18f2c1bf11782b6f0947b9506de21c63","cycle_time":8,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}', 2);
INSERT INTO public.results VALUES ('18f2c1bf178f8510954055a15629ef1f', 'feasible', 'mixed_model', 'auto', 0.11927102333267067, 0.11927102333267067, '18f2c1bf1e603d51fac0663136cd6d23', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0941,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2c1bf1e603d51fac0663136cd6d23","line_id":"18f2c1bf178b55df32500b851023d8e0","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0941,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.0915,"value":0.11927102333267067}],"balance":{"id":"18f2c1bf1e603d51fac0663136cd6d23","line_id":"18f2c1bf178b55df32500b851023d8e0","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}', 2);
INSERT INTO public.results VALUES ('18f2c1bf1f2f30d5e81521fe8ae60876', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0052,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0052,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3}}', 2);
INSERT INTO public.stations VALUES ('18f2c1bf14dbaaa364b077532a216394', 1, 5.833333333333334, 2.1666666666666665);
INSERT INTO public.stations VALUES ('18f2c1bf14dbaaa364b077532a216394', 2, 8, 0);
INSERT INTO public.stations VALUES ('18f2c1bf1e603d51fac0663136cd6d23', 1, 6.333333333333334, 1.1666666666666667);
INSERT INTO public.stations VALUES ('18f2c1bf1e603d51fac0663136cd6d23', 2, 7.5, 0);
INSERT INTO public.stations VALUES ('18f2c1bf22131614a6ffad0c0e024d93', 1, 8.333333333333334, 0);
INSERT INTO public.stations VALUES ('18f2c1bf22131614a6ffad0c0e024d93', 2, 3, 5.333333333333333);
INSERT INTO public.stations VALUES ('18f2c1bf22131614a6ffad0c0e024d93', 3, 0, 8.333333333333334);
INSERT INTO public.tallies VALUES ('ended', 'completed optimal', 1);
INSERT INTO public.tallies VALUES ('waiting', '0.05', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.5', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.05', 2);
INSERT INTO public.tallies VALUES ('solving', 'sum', 0.150203);
INSERT INTO public.tallies VALUES ('waiting', '0.01', 2);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 0.027308);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id);
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_idempotency_key_uq UNIQUE (idempotency_key);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lines_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_pk PRIMARY KEY (job_id);
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT stations_pk PRIMARY KEY (balance_id, number);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pk PRIMARY KEY (name, label);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pk PRIMARY KEY (id);
CREATE INDEX balances_by_job ON public.balances USING btree (job_id);
CREATE INDEX balances_by_line ON public.balances USING btree (line_id);
CREATE INDEX jobs_by_external_id ON public.jobs USING btree (external_id, id);
CREATE INDEX jobs_by_finish ON public.jobs USING btree (finished_at);
CREATE INDEX jobs_by_line ON public.jobs USING btree (line_id, id);
CREATE INDEX jobs_by_publication ON public.jobs USING btree (status, published_at);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, id);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_job_id_fk FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_job_id_fk FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT stations_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
