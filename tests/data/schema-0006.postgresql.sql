CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.assignments (
    balance_id character varying(32) NOT NULL,
    task_id character varying(200) NOT NULL,
    station integer NOT NULL,
    "position" integer NOT NULL,
    is_return boolean
);
CREATE TABLE public.balances (
    id character varying(32) NOT NULL,
    line_id character varying(32) NOT NULL,
    created_at timestamp with time zone NOT NULL,
    cycle_time double precision NOT NULL,
    job_id character varying(32),
    document text NOT NULL,
    workspace character varying(64) DEFAULT 'default'::character varying NOT NULL,
    name character varying(200)
);
CREATE TABLE public.deliveries (
    id character varying(32) NOT NULL,
    subject character varying(16) NOT NULL,
    subject_id character varying(32) NOT NULL,
    origin text NOT NULL,
    url text NOT NULL,
    payload text NOT NULL,
    attempts integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    due_at timestamp with time zone NOT NULL,
    workspace character varying(64)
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
    requeued_at timestamp with time zone,
    workspace character varying(64) DEFAULT 'default'::character varying NOT NULL,
    name character varying(200),
    callback_url text,
    callback text,
    variant integer,
    turn bigint DEFAULT '0'::bigint NOT NULL,
    study_id character varying(32)
);
CREATE TABLE public.lines (
    id character varying(32) NOT NULL,
    created_at timestamp with time zone NOT NULL,
    is_inline boolean NOT NULL,
    name text,
    overview text NOT NULL,
    document text NOT NULL,
    workspace character varying(64) DEFAULT 'default'::character varying NOT NULL,
    external_id character varying(200),
    revision character varying(200)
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
CREATE TABLE public.schedules (
    balance_id character varying(32) NOT NULL,
    task_id character varying(200) NOT NULL,
    operator integer NOT NULL,
    station integer NOT NULL,
    side character varying(8),
    start_time double precision NOT NULL,
    end_time double precision NOT NULL
);
CREATE TABLE public.station_equipment (
    balance_id character varying(32) NOT NULL,
    station integer NOT NULL,
    kind character varying(200) NOT NULL
);
CREATE TABLE public.station_uses (
    balance_id character varying(32) NOT NULL,
    station integer NOT NULL,
    name character varying(200) NOT NULL,
    amount double precision NOT NULL
);
CREATE TABLE public.stations (
    balance_id character varying(32) NOT NULL,
    number integer NOT NULL,
    load double precision NOT NULL,
    idle double precision NOT NULL,
    name character varying(200),
    operators integer DEFAULT 1 NOT NULL,
    operator character varying(200),
    cycle double precision
);
CREATE TABLE public.studies (
    id character varying(32) NOT NULL,
    workspace character varying(64) DEFAULT 'default'::character varying NOT NULL,
    status character varying(16) NOT NULL,
    line_id character varying(32) NOT NULL,
    name character varying(200),
    external_id character varying(200),
    idempotency_key character varying(255),
    fingerprint character varying(64),
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    callback_url text,
    callback text,
    request text NOT NULL,
    shared_start text,
    shared_metadata text
);
CREATE TABLE public.tallies (
    name character varying(64) NOT NULL,
    label character varying(64) NOT NULL,
    total double precision NOT NULL
);
CREATE TABLE public.task_attributes (
    line_id character varying(32) NOT NULL,
    task_id character varying(200) NOT NULL,
    name character varying(200) NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.tasks (
    line_id character varying(32) NOT NULL,
    task_id character varying(200) NOT NULL,
    name text,
    category character varying(200)
);
CREATE TABLE public.workers (
    id character varying(32) NOT NULL,
    host text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0006');
INSERT INTO public.assignments VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', '4', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', '3', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', '3', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', '4', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', '1', 1, 1, false);
INSERT INTO public.assignments VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', '3', 1, 2, true);
INSERT INTO public.assignments VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', '2', 2, 1, false);
INSERT INTO public.assignments VALUES ('18f2e8ac2d2c18382a688038db790c5d', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac2d2c18382a688038db790c5d', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac2d2c18382a688038db790c5d', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3431326d0707797b2fbbe807', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3431326d0707797b2fbbe807', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3431326d0707797b2fbbe807', '3', 1, 3, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', '3', 3, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', '4', 3, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac411db0971f2ddcd6e236094d', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac411db0971f2ddcd6e236094d', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac43258edc4914ede6f5b5af53', '2', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2e8ac43258edc4914ede6f5b5af53', '1', 2, 1, NULL);
INSERT INTO public.balances VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', '18f2e8ac086d04588abf9db20aa97bb4', '2026-12-20 08:23:46.947409+00', 8, '18f2e8ac08d3f1d5bf0b2434f1fb4467', '{"id":"18f2e8ac0e5e171ccd98595544a1e1af","name":null,"line_id":"18f2e8ac086d04588abf9db20aa97bb4","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', '18f2e8ac11c8ef4e2e6a78a830bf4507', '2026-12-20 08:23:47.193635+00', 7.5, '18f2e8ac11f6c9e0630a454e8f86f7c5', '{"id":"18f2e8ac1d0b56f0c8460f4cc64f9a0a","name":null,"line_id":"18f2e8ac11c8ef4e2e6a78a830bf4507","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', '18f2e8ac22867fb5294fb8f44e07f70d', '2026-12-20 08:23:47.355092+00', 10, '18f2e8ac22bca06b8071730890845098', '{"id":"18f2e8ac26ab12e8d48d92a73deedcc8","name":null,"line_id":"18f2e8ac22867fb5294fb8f44e07f70d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac2d2c18382a688038db790c5d', '18f2e8ac29046f641e1321efb076c402', '2026-12-20 08:23:47.464218+00', 11.5, '18f2e8ac2938fbd5cff7de1ba5a62951', '{"id":"18f2e8ac2d2c18382a688038db790c5d","name":null,"line_id":"18f2e8ac29046f641e1321efb076c402","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac3431326d0707797b2fbbe807', '18f2e8ac2f7e5a9452667985818afe3e', '2026-12-20 08:23:47.581983+00', 9, '18f2e8ac2fb2083a2a67e37d9575ae89', '{"id":"18f2e8ac3431326d0707797b2fbbe807","name":null,"line_id":"18f2e8ac2f7e5a9452667985818afe3e","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac411db0971f2ddcd6e236094d', '18f2e8ac3e0ac1ac5be4d8eff10c89eb', '2026-12-20 08:23:47.79903+00', 9, '18f2e8ac3e987a042acc9a5a4ff01cd5', '{"id":"18f2e8ac411db0971f2ddcd6e236094d","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.balances VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', '18f2e8ac35fb83e729d4b8d52127d80f', '2026-12-20 08:23:47.665393+00', 6, '18f2e8ac362e45d0ec5526273ee44e9c', '{"id":"18f2e8ac392a02d458ecb78dbd22d9e9","name":null,"line_id":"18f2e8ac35fb83e729d4b8d52127d80f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', '18f2e8ac086d04588abf9db20aa97bb4', '2026-12-20 08:23:47.728763+00', 8.333333333333334, NULL, '{"id":"18f2e8ac3cf110eaeedeac7d6e30f005","name":null,"line_id":"18f2e8ac086d04588abf9db20aa97bb4","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2e8ac43258edc4914ede6f5b5af53', '18f2e8ac3e0ac1ac5be4d8eff10c89eb', '2026-12-20 08:23:47.832866+00', 5, '18f2e8ac3e98dd9482a6da9f145f1927', '{"id":"18f2e8ac43258edc4914ede6f5b5af53","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.jobs VALUES ('18f2e8ac08d3f1d5bf0b2434f1fb4467', 'completed', '18f2e8ac086d04588abf9db20aa97bb4', false, '2026-12-20 08:23:46.854693+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:46.873074+00', NULL, '2026-12-20 08:23:46.927295+00', NULL, '{"line_id":"18f2e8ac086d04588abf9db20aa97bb4","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac362e45d0ec5526273ee44e9c', 'completed', '18f2e8ac35fb83e729d4b8d52127d80f', false, '2026-12-20 08:23:47.615533+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.630175+00', NULL, '2026-12-20 08:23:47.654967+00', NULL, '{"line_id":"18f2e8ac35fb83e729d4b8d52127d80f","layout":"straight","limits":{},"objective":"rebalance","cycle_time":6,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":true}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac11f6c9e0630a454e8f86f7c5', 'completed', '18f2e8ac11c8ef4e2e6a78a830bf4507', false, '2026-12-20 08:23:47.007896+00', 4, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.015312+00', NULL, '2026-12-20 08:23:47.189057+00', NULL, '{"line_id":"18f2e8ac11c8ef4e2e6a78a830bf4507","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac1ee63460b5f11b19b9318eb1', 'completed', '18f2e8ac1eadd217711d4a05f21225c1', false, '2026-12-20 08:23:47.224934+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.237186+00', NULL, '2026-12-20 08:23:47.255682+00', NULL, '{"line_id":"18f2e8ac1eadd217711d4a05f21225c1","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac22bca06b8071730890845098', 'completed', '18f2e8ac22867fb5294fb8f44e07f70d', false, '2026-12-20 08:23:47.289398+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.302658+00', NULL, '2026-12-20 08:23:47.348934+00', NULL, '{"line_id":"18f2e8ac22867fb5294fb8f44e07f70d","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac2938fbd5cff7de1ba5a62951', 'completed', '18f2e8ac29046f641e1321efb076c402', false, '2026-12-20 08:23:47.398134+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.410676+00', NULL, '2026-12-20 08:23:47.458815+00', NULL, '{"line_id":"18f2e8ac29046f641e1321efb076c402","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac2fb2083a2a67e37d9575ae89', 'completed', '18f2e8ac2f7e5a9452667985818afe3e', false, '2026-12-20 08:23:47.506791+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.516799+00', NULL, '2026-12-20 08:23:47.577898+00', NULL, '{"line_id":"18f2e8ac2f7e5a9452667985818afe3e","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2e8ac3e987a042acc9a5a4ff01cd5', 'completed', '18f2e8ac3e0ac1ac5be4d8eff10c89eb', false, '2026-12-20 08:23:47.752694+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.769977+00', NULL, '2026-12-20 08:23:47.795213+00', NULL, '{"line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared","metadata":"shared"}', NULL, 'default', 'Options', NULL, NULL, 0, 0, '18f2e8ac3e5a40810ba5c25d491a73b6');
INSERT INTO public.jobs VALUES ('18f2e8ac3e98dd9482a6da9f145f1927', 'completed', '18f2e8ac3e0ac1ac5be4d8eff10c89eb', false, '2026-12-20 08:23:47.752694+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:23:47.814815+00', NULL, '2026-12-20 08:23:47.829257+00', NULL, '{"line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared"}', NULL, 'default', 'Options', NULL, NULL, 1, 1, '18f2e8ac3e5a40810ba5c25d491a73b6');
INSERT INTO public.jobs VALUES ('18f2e8ad563729878b5bdf5a9ded65ef', 'queued', '18f2e8ac086d04588abf9db20aa97bb4', false, '2026-12-20 08:23:52.447991+00', 1, 0, 0, NULL, 'first', '9f70f99a6249866573a3a0e449313fcb00616713f5b1b026d184ad243a452b0e', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f2e8ac086d04588abf9db20aa97bb4","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac086d04588abf9db20aa97bb4', '2026-12-20 08:23:46.847679+00', true, 'Łódź', '{"id":"18f2e8ac086d04588abf9db20aa97bb4","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:46.847679Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac11c8ef4e2e6a78a830bf4507', '2026-12-20 08:23:47.004686+00', true, 'Łódź', '{"id":"18f2e8ac11c8ef4e2e6a78a830bf4507","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.004686Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac1eadd217711d4a05f21225c1', '2026-12-20 08:23:47.221021+00', true, NULL, '{"id":"18f2e8ac1eadd217711d4a05f21225c1","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.221021Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac22867fb5294fb8f44e07f70d', '2026-12-20 08:23:47.285554+00', true, NULL, '{"id":"18f2e8ac22867fb5294fb8f44e07f70d","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.285554Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac29046f641e1321efb076c402', '2026-12-20 08:23:47.394469+00', true, NULL, '{"id":"18f2e8ac29046f641e1321efb076c402","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.394469Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac2f7e5a9452667985818afe3e', '2026-12-20 08:23:47.503144+00', true, NULL, '{"id":"18f2e8ac2f7e5a9452667985818afe3e","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.503144Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}', '{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac35fb83e729d4b8d52127d80f', '2026-12-20 08:23:47.611984+00', true, 'Łódź', '{"id":"18f2e8ac35fb83e729d4b8d52127d80f","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:23:47.611984Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2e8ac3e0ac1ac5be4d8eff10c89eb', '2026-12-20 08:23:47.747199+00', true, NULL, '{"id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","name":null,"external_id":"L4","revision":"C","time_unit":null,"created_at":"2026-12-20T08:23:47.747199Z","summary":{"tasks":2,"arcs":0,"total_time":9,"longest_task":5,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"external_id":"L4","revision":"C","tasks":[{"id":"1","time":4,"category":"VA","attributes":{"Part":"007"}},{"id":"2","time":5}]}', 'default', 'L4', 'C');
INSERT INTO public.results VALUES ('18f2e8ac08d3f1d5bf0b2434f1fb4467', 'optimal', 'rebalance', 'auto', 1, 1, '18f2e8ac0e5e171ccd98595544a1e1af', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2e8ac0e5e171ccd98595544a1e1af","name":null,"line_id":"18f2e8ac086d04588abf9db20aa97bb4","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00446,"value":2},{"seconds":0.0097,"value":1}],"balance":{"id":"18f2e8ac0e5e171ccd98595544a1e1af","name":null,"line_id":"18f2e8ac086d04588abf9db20aa97bb4","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac11f6c9e0630a454e8f86f7c5', 'feasible', 'mixed_model', 'auto', 0.11927102333267067, 0.11927102333267067, '18f2e8ac1d0b56f0c8460f4cc64f9a0a', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1547,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2e8ac1d0b56f0c8460f4cc64f9a0a","name":null,"line_id":"18f2e8ac11c8ef4e2e6a78a830bf4507","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1547,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.1521,"value":0.11927102333267067}],"balance":{"id":"18f2e8ac1d0b56f0c8460f4cc64f9a0a","name":null,"line_id":"18f2e8ac11c8ef4e2e6a78a830bf4507","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac1ee63460b5f11b19b9318eb1', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0081,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0081,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}', 5);
INSERT INTO public.results VALUES ('18f2e8ac22bca06b8071730890845098', 'optimal', 'min_operators', 'auto', 3, 3, '18f2e8ac26ab12e8d48d92a73deedcc8', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0185,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac26ab12e8d48d92a73deedcc8","name":null,"line_id":"18f2e8ac22867fb5294fb8f44e07f70d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0185,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00395,"value":3}],"balance":{"id":"18f2e8ac26ab12e8d48d92a73deedcc8","name":null,"line_id":"18f2e8ac22867fb5294fb8f44e07f70d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac2938fbd5cff7de1ba5a62951', 'optimal', 'min_cycle_time', 'auto', 11.5, 11.5, '18f2e8ac2d2c18382a688038db790c5d', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0246,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac2d2c18382a688038db790c5d","name":null,"line_id":"18f2e8ac29046f641e1321efb076c402","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0246,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.01401,"value":15},{"seconds":0.01434,"value":11.5}],"balance":{"id":"18f2e8ac2d2c18382a688038db790c5d","name":null,"line_id":"18f2e8ac29046f641e1321efb076c402","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac362e45d0ec5526273ee44e9c', 'optimal', 'rebalance', 'auto', 1, 1, '18f2e8ac392a02d458ecb78dbd22d9e9', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0111,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac392a02d458ecb78dbd22d9e9","name":null,"line_id":"18f2e8ac35fb83e729d4b8d52127d80f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0111,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"history":[{"seconds":0.00607,"value":1}],"balance":{"id":"18f2e8ac392a02d458ecb78dbd22d9e9","name":null,"line_id":"18f2e8ac35fb83e729d4b8d52127d80f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":3}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac2fb2083a2a67e37d9575ae89', 'optimal', 'min_stations', 'auto', 1, 1, '18f2e8ac3431326d0707797b2fbbe807', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.04,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac3431326d0707797b2fbbe807","name":null,"line_id":"18f2e8ac2f7e5a9452667985818afe3e","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.04,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00792,"value":1}],"balance":{"id":"18f2e8ac3431326d0707797b2fbbe807","name":null,"line_id":"18f2e8ac2f7e5a9452667985818afe3e","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac3e987a042acc9a5a4ff01cd5', 'optimal', 'min_cycle_time', 'auto', 9, 9, '18f2e8ac411db0971f2ddcd6e236094d', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0038,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac411db0971f2ddcd6e236094d","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0038,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00121,"value":9}],"balance":{"id":"18f2e8ac411db0971f2ddcd6e236094d","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2e8ac3e98dd9482a6da9f145f1927', 'optimal', 'min_cycle_time', 'auto', 5, 5, '18f2e8ac43258edc4914ede6f5b5af53', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0036,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"balance":{"id":"18f2e8ac43258edc4914ede6f5b5af53","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0036,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"history":[{"seconds":0.00123,"value":9},{"seconds":0.0019,"value":5}],"balance":{"id":"18f2e8ac43258edc4914ede6f5b5af53","name":"Options","line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"1","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.schedules VALUES ('18f2e8ac3431326d0707797b2fbbe807', '1', 1, 1, 'left', 0, 2);
INSERT INTO public.schedules VALUES ('18f2e8ac3431326d0707797b2fbbe807', '2', 1, 1, 'left', 2, 6);
INSERT INTO public.schedules VALUES ('18f2e8ac3431326d0707797b2fbbe807', '1', 2, 1, 'right', 0, 2);
INSERT INTO public.schedules VALUES ('18f2e8ac3431326d0707797b2fbbe807', '3', 2, 1, 'right', 6, 9);
INSERT INTO public.station_equipment VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 2, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2e8ac2d2c18382a688038db790c5d', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2e8ac2d2c18382a688038db790c5d', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2e8ac2d2c18382a688038db790c5d', 2, 'saw');
INSERT INTO public.station_uses VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 1, 'space', 3.5);
INSERT INTO public.station_uses VALUES ('18f2e8ac2d2c18382a688038db790c5d', 1, 'space', 1.5);
INSERT INTO public.station_uses VALUES ('18f2e8ac2d2c18382a688038db790c5d', 2, 'space', 2);
INSERT INTO public.stations VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', 1, 5.833333333333334, 2.1666666666666665, NULL, 1, NULL, 5.833333333333334);
INSERT INTO public.stations VALUES ('18f2e8ac0e5e171ccd98595544a1e1af', 2, 8, 0, NULL, 1, NULL, 8);
INSERT INTO public.stations VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', 1, 6.333333333333334, 1.1666666666666667, NULL, 1, NULL, 6.333333333333334);
INSERT INTO public.stations VALUES ('18f2e8ac1d0b56f0c8460f4cc64f9a0a', 2, 7.5, 0, NULL, 1, NULL, 7.5);
INSERT INTO public.stations VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 1, 10, 0, '=ST<010>', 1, NULL, 10);
INSERT INTO public.stations VALUES ('18f2e8ac26ab12e8d48d92a73deedcc8', 2, 20, 0, NULL, 2, NULL, 10);
INSERT INTO public.stations VALUES ('18f2e8ac2d2c18382a688038db790c5d', 1, 11.5, 0, '=ST<010>', 1, 'A', 11.5);
INSERT INTO public.stations VALUES ('18f2e8ac2d2c18382a688038db790c5d', 2, 7, 4.5, NULL, 1, '<B>', 7);
INSERT INTO public.stations VALUES ('18f2e8ac3431326d0707797b2fbbe807', 1, 11, 7, NULL, 2, NULL, 9);
INSERT INTO public.stations VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', 1, 3.3333333333333335, 2.6666666666666665, NULL, 1, NULL, 3.3333333333333335);
INSERT INTO public.stations VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', 2, 5, 1, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2e8ac392a02d458ecb78dbd22d9e9', 3, 5.5, 0.5, NULL, 1, NULL, 5.5);
INSERT INTO public.stations VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', 1, 8.333333333333334, 0, NULL, 1, NULL, 8.333333333333334);
INSERT INTO public.stations VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', 2, 3, 5.333333333333333, NULL, 1, NULL, 3);
INSERT INTO public.stations VALUES ('18f2e8ac3cf110eaeedeac7d6e30f005', 3, 0, 8.333333333333334, NULL, 1, NULL, 0);
INSERT INTO public.stations VALUES ('18f2e8ac411db0971f2ddcd6e236094d', 1, 9, 0, NULL, 1, NULL, 9);
INSERT INTO public.stations VALUES ('18f2e8ac43258edc4914ede6f5b5af53', 1, 5, 0, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2e8ac43258edc4914ede6f5b5af53', 2, 4, 1, NULL, 1, NULL, 4);
INSERT INTO public.studies VALUES ('18f2e8ac3e5a40810ba5c25d491a73b6', 'default', 'completed', '18f2e8ac3e0ac1ac5be4d8eff10c89eb', 'Options', NULL, NULL, NULL, 3, '2026-12-20 08:23:47.752694+00', '2026-12-20 08:23:47.769977+00', '2026-12-20 08:23:47.829257+00', NULL, NULL, '{"line_id":"18f2e8ac3e0ac1ac5be4d8eff10c89eb","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"start":{"1":1,"2":1},"insert_stations":false,"metadata":{"order":"\u0141\u00f3d\u017a 7"},"variants":[{"stations":1},{"stations":2,"metadata":null}]}', '{"1":1,"2":1}', '{"order":"\u0141\u00f3d\u017a 7"}');
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.5', 1);
INSERT INTO public.tallies VALUES ('waiting', '0.01', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.1', 2);
INSERT INTO public.tallies VALUES ('waiting', '0.05', 7);
INSERT INTO public.tallies VALUES ('ended', 'completed optimal', 7);
INSERT INTO public.tallies VALUES ('solving', '0.05', 6);
INSERT INTO public.tallies VALUES ('solving', 'sum', 0.46644599999999997);
INSERT INTO public.tallies VALUES ('waiting', '0.1', 1);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 0.16790500000000003);
INSERT INTO public.task_attributes VALUES ('18f2e8ac3e0ac1ac5be4d8eff10c89eb', '1', 'Part', '007');
INSERT INTO public.tasks VALUES ('18f2e8ac086d04588abf9db20aa97bb4', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac086d04588abf9db20aa97bb4', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac086d04588abf9db20aa97bb4', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac086d04588abf9db20aa97bb4', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac11c8ef4e2e6a78a830bf4507', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac11c8ef4e2e6a78a830bf4507', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac11c8ef4e2e6a78a830bf4507', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac11c8ef4e2e6a78a830bf4507', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac1eadd217711d4a05f21225c1', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac1eadd217711d4a05f21225c1', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac1eadd217711d4a05f21225c1', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac22867fb5294fb8f44e07f70d', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac22867fb5294fb8f44e07f70d', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac22867fb5294fb8f44e07f70d', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac29046f641e1321efb076c402', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac29046f641e1321efb076c402', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac29046f641e1321efb076c402', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac2f7e5a9452667985818afe3e', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac2f7e5a9452667985818afe3e', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac2f7e5a9452667985818afe3e', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac35fb83e729d4b8d52127d80f', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac35fb83e729d4b8d52127d80f', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac35fb83e729d4b8d52127d80f', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac35fb83e729d4b8d52127d80f', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2e8ac3e0ac1ac5be4d8eff10c89eb', '1', NULL, 'VA');
INSERT INTO public.tasks VALUES ('18f2e8ac3e0ac1ac5be4d8eff10c89eb', '2', NULL, NULL);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_pk PRIMARY KEY (balance_id, task_id);
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_idempotency_key_uq UNIQUE (idempotency_key);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lines_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_pk PRIMARY KEY (job_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_pk PRIMARY KEY (balance_id, task_id, operator);
ALTER TABLE ONLY public.station_equipment
    ADD CONSTRAINT station_equipment_pk PRIMARY KEY (balance_id, station, kind);
ALTER TABLE ONLY public.station_uses
    ADD CONSTRAINT station_uses_pk PRIMARY KEY (balance_id, station, name);
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT stations_pk PRIMARY KEY (balance_id, number);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT studies_idempotency_key_uq UNIQUE (idempotency_key);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT studies_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pk PRIMARY KEY (name, label);
ALTER TABLE ONLY public.task_attributes
    ADD CONSTRAINT task_attributes_pk PRIMARY KEY (line_id, task_id, name);
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT tasks_pk PRIMARY KEY (line_id, task_id);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pk PRIMARY KEY (id);
CREATE INDEX balances_by_job ON public.balances USING btree (job_id, workspace, id);
CREATE INDEX balances_by_line ON public.balances USING btree (line_id, workspace, id);
CREATE INDEX balances_by_workspace ON public.balances USING btree (workspace, id);
CREATE INDEX deliveries_by_due ON public.deliveries USING btree (due_at);
CREATE INDEX jobs_by_external_id ON public.jobs USING btree (external_id, workspace, id);
CREATE INDEX jobs_by_finish ON public.jobs USING btree (finished_at);
CREATE INDEX jobs_by_line ON public.jobs USING btree (line_id, workspace, id);
CREATE INDEX jobs_by_publication ON public.jobs USING btree (status, published_at);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, workspace, id);
CREATE INDEX jobs_by_study ON public.jobs USING btree (study_id, workspace, id);
CREATE INDEX jobs_by_turn ON public.jobs USING btree (status, turn, id);
CREATE INDEX jobs_by_workspace ON public.jobs USING btree (workspace, id);
CREATE INDEX lines_by_external_id ON public.lines USING btree (external_id, workspace, id);
CREATE INDEX lines_by_workspace ON public.lines USING btree (workspace, id);
CREATE INDEX studies_by_external_id ON public.studies USING btree (external_id, workspace, id);
CREATE INDEX studies_by_finish ON public.studies USING btree (finished_at);
CREATE INDEX studies_by_line ON public.studies USING btree (line_id, workspace, id);
CREATE INDEX studies_by_workspace ON public.studies USING btree (workspace, id);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_job_id_fk FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_study_id_fk FOREIGN KEY (study_id) REFERENCES public.studies(id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_job_id_fk FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.station_equipment
    ADD CONSTRAINT station_equipment_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.station_uses
    ADD CONSTRAINT station_uses_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT stations_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT studies_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id);
ALTER TABLE ONLY public.task_attributes
    ADD CONSTRAINT task_attributes_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT tasks_line_id_fk FOREIGN KEY (line_id) REFERENCES public.lines(id) ON DELETE CASCADE;
