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
    request text NOT NULL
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
    document text NOT NULL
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
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.assignments VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', '1', 1, 1);
INSERT INTO public.assignments VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', '2', 1, 2);
INSERT INTO public.assignments VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', '3', 1, 3);
INSERT INTO public.assignments VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', '4', 2, 1);
INSERT INTO public.assignments VALUES ('18f27faa0e707d79251c8efd1223abb6', '1', 1, 1);
INSERT INTO public.assignments VALUES ('18f27faa0e707d79251c8efd1223abb6', '2', 1, 2);
INSERT INTO public.assignments VALUES ('18f27faa0e707d79251c8efd1223abb6', '3', 1, 3);
INSERT INTO public.assignments VALUES ('18f27faa0e707d79251c8efd1223abb6', '4', 2, 1);
INSERT INTO public.balances VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', '18f27fa9aaf793f9b82aa511427a53f0', '2026-12-19 00:19:27.977419+00', 7, NULL, '{"id":"18f27fa9ab7aa93c3c6a285e3bc4f27f","line_id":"18f27fa9aaf793f9b82aa511427a53f0","cycle_time":7,"violations":[{"code":"cycle_time","detail":"station 1 has a load of 9.166666666666666, over the cycle time 7","tasks":["1","2","3"],"station":1}],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":1.0833333333333333,"balance_delay":-0.08333333333333333,"idle_time":-1.1666666666666667,"sum_squared_loads":120.02777777777777,"squared_idle_time":5.694444444444445,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.9999926565761631},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":-2.1666666666666665,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.9999926565761631},{"number":2,"tasks":["4"],"load":6,"idle":1,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]}');
INSERT INTO public.balances VALUES ('18f27faa0e707d79251c8efd1223abb6', '18f27fa9aaf793f9b82aa511427a53f0', '2026-12-19 00:19:29.637709+00', 9.166666666666666, '18f27fa9abfa07b014b46bb5a245696c', '{"id":"18f27faa0e707d79251c8efd1223abb6","line_id":"18f27fa9aaf793f9b82aa511427a53f0","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":0,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.5},{"number":2,"tasks":["4"],"load":6,"idle":3.1666666666666665,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]}');
INSERT INTO public.jobs VALUES ('18f27fa9abfa07b014b46bb5a245696c', 'completed', '18f27fa9aaf793f9b82aa511427a53f0', false, '2026-12-19 00:19:27.987377+00', 3, 1, 0, 'order-7', NULL, NULL, NULL, '2026-12-19 00:19:29.576556+00', NULL, '2026-12-19 00:19:29.635765+00', NULL, '{"line_id":"18f27fa9aaf793f9b82aa511427a53f0","objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"external_id":"order-7","metadata":{"shift":2}}');
INSERT INTO public.jobs VALUES ('18f27faa0f3e7ce1d67cd183f478d7ee', 'completed', '18f27faa0f3cf28ce9a97ea309b5ad54', false, '2026-12-19 00:19:29.65279+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 00:19:29.656093+00', NULL, '2026-12-19 00:19:29.664876+00', NULL, '{"line_id":"18f27faa0f3cf28ce9a97ea309b5ad54","cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}');
INSERT INTO public.jobs VALUES ('18f27faa95e1cce170b6714eb2a4391b', 'stopped', '18f27fa9aaf793f9b82aa511427a53f0', false, '2026-12-19 00:19:31.91177+00', 2, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-19 00:19:31.920395+00', NULL, '{"line_id":"18f27fa9aaf793f9b82aa511427a53f0","objective":"rebalance","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}');
INSERT INTO public.jobs VALUES ('18f27faa999199fa9ae5ceb9aecf11b9', 'queued', '18f27fa9aaf793f9b82aa511427a53f0', false, '2026-12-19 00:19:31.972958+00', 1, 0, 0, NULL, 'first', '15dd4c18fe8e78a491d2efbe4d2679990467794b4cb724e74ddad41556bd30c0', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f27fa9aaf793f9b82aa511427a53f0","objective":"rebalance","cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}');
INSERT INTO public.lines VALUES ('18f27fa9aaf793f9b82aa511427a53f0', '2026-12-19 00:19:27.968816+00', false, 'Ölpumpe 泵', '{"id":"18f27fa9aaf793f9b82aa511427a53f0","name":"Ölpumpe 泵","time_unit":"s","created_at":"2026-12-19T00:19:27.968816Z","summary":{"tasks":4,"arcs":1,"total_time":15.166666666666666,"longest_task":6,"models":2,"restrictions":3,"current_stations":2},"warnings":[]}', '{"name":"Ölpumpe 泵","time_unit":"s","tasks":[{"id":"1","times":{"y":5.5},"allowed_stations":[1],"current_station":1},{"id":"2","time":4,"current_station":1,"time_sd":0.5},{"id":"3","times":{"x":5},"current_station":1},{"id":"4","time":6,"predecessors":["1"],"current_station":2}],"models":[{"name":"x","share":2},{"name":"y"}],"together":[["2"]],"apart":[["1","4"]]}');
INSERT INTO public.lines VALUES ('18f27faa0f3cf28ce9a97ea309b5ad54', '2026-12-19 00:19:29.651082+00', true, NULL, '{"id":"18f27faa0f3cf28ce9a97ea309b5ad54","name":null,"time_unit":null,"created_at":"2026-12-19T00:19:29.651082Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
INSERT INTO public.results VALUES ('18f27fa9abfa07b014b46bb5a245696c', 'feasible', 'mixed_model', 'auto', 0.2952753591768001, 0.2952753591768001, '18f27faa0e707d79251c8efd1223abb6', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.2952753591768001,"lower_bound":0.2952753591768001,"gap":0,"seconds":0.049,"message":"2 stations, heaviest load 9.166666667. Ranked first of 1 non-dominated balances.","warnings":[],"balance":{"id":"18f27faa0e707d79251c8efd1223abb6","line_id":"18f27fa9aaf793f9b82aa511427a53f0","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.2952753591768001,"lower_bound":0.2952753591768001,"gap":0,"seconds":0.049,"message":"2 stations, heaviest load 9.166666667. Ranked first of 1 non-dominated balances.","warnings":[],"history":[{"seconds":0.0479,"value":0.2952753591768001}],"balance":{"id":"18f27faa0e707d79251c8efd1223abb6","line_id":"18f27fa9aaf793f9b82aa511427a53f0","cycle_time":9.166666666666666,"violations":[],"metrics":{"stations":2,"total_time":15.166666666666666,"max_load":9.166666666666666,"min_load":6,"mean_load":7.583333333333333,"efficiency":0.8272727272727273,"balance_delay":0.17272727272727273,"idle_time":3.1666666666666665,"sum_squared_loads":120.02777777777777,"squared_idle_time":10.027777777777779,"smoothness_index":3.1666666666666665,"mad":1.5833333333333333,"variance":2.5069444444444446,"range":3.1666666666666665,"cumulative_difference":1.5833333333333333,"balance_index":0.2952753591768001,"sorted_loads":[9.166666666666666,6],"model_spread":0.11785113019775792,"peak_load":9.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2","3"],"load":9.166666666666666,"idle":0,"model_loads":{"x":9,"y":9.5},"overrun_probability":0.5},{"number":2,"tasks":["4"],"load":6,"idle":3.1666666666666665,"model_loads":{"x":6,"y":6},"overrun_probability":0.0}]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}');
INSERT INTO public.results VALUES ('18f27faa0f3e7ce1d67cd183f478d7ee', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0039,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0039,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3}}');
INSERT INTO public.stations VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', 1, 9.166666666666666, -2.1666666666666665);
INSERT INTO public.stations VALUES ('18f27fa9ab7aa93c3c6a285e3bc4f27f', 2, 6, 1);
INSERT INTO public.stations VALUES ('18f27faa0e707d79251c8efd1223abb6', 1, 9.166666666666666, 0);
INSERT INTO public.stations VALUES ('18f27faa0e707d79251c8efd1223abb6', 2, 6, 3.1666666666666665);
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.1', 1);
INSERT INTO public.tallies VALUES ('waiting', '5.0', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.01', 1);
INSERT INTO public.tallies VALUES ('solving', 'sum', 0.067992);
INSERT INTO public.tallies VALUES ('waiting', '0.01', 1);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 1.592482);
INSERT INTO public.tallies VALUES ('ended', 'stopped none', 1);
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
