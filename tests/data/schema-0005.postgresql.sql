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
    due_at timestamp with time zone NOT NULL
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
    request text NOT NULL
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
INSERT INTO public.alembic_version VALUES ('0005');
INSERT INTO public.assignments VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', '4', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', '3', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1179b211ab417013c623c2606', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1179b211ab417013c623c2606', '3', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1179b211ab417013c623c2606', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1179b211ab417013c623c2606', '4', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', '1', 1, 1, false);
INSERT INTO public.assignments VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', '3', 1, 2, true);
INSERT INTO public.assignments VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', '2', 2, 1, false);
INSERT INTO public.assignments VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '3', 1, 3, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', '3', 3, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', '4', 3, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb189aefed4d68fe7725e649513', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb189aefed4d68fe7725e649513', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb189aefed4d68fe7725e649513', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb18e8247e5beb3ee542e11fe7f', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb18e8247e5beb3ee542e11fe7f', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb18fe8b3cd7599eb65519caf3b', '2', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cfb18fe8b3cd7599eb65519caf3b', '1', 2, 1, NULL);
INSERT INTO public.balances VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', '18f2cfb0a1eb899e288d47bff8cdbb9c', '2026-12-20 00:45:59.486231+00', 8, '18f2cfb0aa37c4459d00bad98cc61fe3', '{"id":"18f2cfb0ca1a0181ab4accb036d551a7","name":null,"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb1179b211ab417013c623c2606', '18f2cfb0e8c34f2c490f715ebd9da7e8', '2026-12-20 00:46:00.786525+00', 7.5, '18f2cfb0f2959ca27d484c185423070b', '{"id":"18f2cfb1179b211ab417013c623c2606","name":null,"line_id":"18f2cfb0e8c34f2c490f715ebd9da7e8","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', '18f2cfb13b3a590fa18499fcb301e34a', '2026-12-20 00:46:01.54868+00', 10, '18f2cfb13cbef8a86b4e3ad4cb1a7fa0', '{"id":"18f2cfb14508bfdbb2abe62c45c4fda0","name":null,"line_id":"18f2cfb13b3a590fa18499fcb301e34a","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', '18f2cfb1477535ce39bfe8c99000347a', '2026-12-20 00:46:01.770428+00', 11.5, '18f2cfb14a6d890dca005686b2d01227', '{"id":"18f2cfb152405198cbeefe7abf3f2e5e","name":null,"line_id":"18f2cfb1477535ce39bfe8c99000347a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '18f2cfb15ad097296297b00668841174', '2026-12-20 00:46:02.289942+00', 9, '18f2cfb15b5e5e61c92f2ce74db1bc4b', '{"id":"18f2cfb1713720adcbdf0e946f2a57c0","name":null,"line_id":"18f2cfb15ad097296297b00668841174","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb18e8247e5beb3ee542e11fe7f', '18f2cfb18a6cecb66580b04229a1aa88', '2026-12-20 00:46:02.78136+00', 9, '18f2cfb18afa458977b8968dca07e36a', '{"id":"18f2cfb18e8247e5beb3ee542e11fe7f","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.balances VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', '18f2cfb17b9f09d0cdc5267d91b93c9f', '2026-12-20 00:46:02.64812+00', 6, '18f2cfb17d73e44793b7f45cffce442f', '{"id":"18f2cfb186912e0b830c9bb2fe33ef67","name":null,"line_id":"18f2cfb17b9f09d0cdc5267d91b93c9f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb189aefed4d68fe7725e649513', '18f2cfb0a1eb899e288d47bff8cdbb9c', '2026-12-20 00:46:02.700411+00', 8.333333333333334, NULL, '{"id":"18f2cfb189aefed4d68fe7725e649513","name":null,"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2cfb18fe8b3cd7599eb65519caf3b', '18f2cfb18a6cecb66580b04229a1aa88', '2026-12-20 00:46:02.804849+00', 5, '18f2cfb18afa5c2fd1556fb39b80b159', '{"id":"18f2cfb18fe8b3cd7599eb65519caf3b","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.jobs VALUES ('18f2cfb0aa37c4459d00bad98cc61fe3', 'completed', '18f2cfb0a1eb899e288d47bff8cdbb9c', false, '2026-12-20 00:45:58.950797+00', 4, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:45:59.220375+00', NULL, '2026-12-20 00:45:59.466798+00', NULL, '{"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb0f2959ca27d484c185423070b', 'completed', '18f2cfb0e8c34f2c490f715ebd9da7e8', false, '2026-12-20 00:46:00.16492+00', 4, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:00.193718+00', NULL, '2026-12-20 00:46:00.774119+00', NULL, '{"line_id":"18f2cfb0e8c34f2c490f715ebd9da7e8","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb1270bf310be0b795af0bc6222', 'completed', '18f2cfb12219cfd042959830951625c6', false, '2026-12-20 00:46:01.041923+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:01.197831+00', NULL, '2026-12-20 00:46:01.281876+00', NULL, '{"line_id":"18f2cfb12219cfd042959830951625c6","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb13cbef8a86b4e3ad4cb1a7fa0', 'completed', '18f2cfb13b3a590fa18499fcb301e34a', false, '2026-12-20 00:46:01.409266+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:01.498882+00', NULL, '2026-12-20 00:46:01.540403+00', NULL, '{"line_id":"18f2cfb13b3a590fa18499fcb301e34a","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb14a6d890dca005686b2d01227', 'completed', '18f2cfb1477535ce39bfe8c99000347a', false, '2026-12-20 00:46:01.638922+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:01.709758+00', NULL, '2026-12-20 00:46:01.763845+00', NULL, '{"line_id":"18f2cfb1477535ce39bfe8c99000347a","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb15b5e5e61c92f2ce74db1bc4b', 'completed', '18f2cfb15ad097296297b00668841174', false, '2026-12-20 00:46:01.923149+00', 4, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:01.936024+00', NULL, '2026-12-20 00:46:02.285098+00', NULL, '{"line_id":"18f2cfb15ad097296297b00668841174","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb17d73e44793b7f45cffce442f', 'completed', '18f2cfb17b9f09d0cdc5267d91b93c9f', false, '2026-12-20 00:46:02.493025+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:02.549973+00', NULL, '2026-12-20 00:46:02.64579+00', NULL, '{"line_id":"18f2cfb17b9f09d0cdc5267d91b93c9f","layout":"straight","limits":{},"objective":"rebalance","cycle_time":6,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":true}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.jobs VALUES ('18f2cfb18afa458977b8968dca07e36a', 'completed', '18f2cfb18a6cecb66580b04229a1aa88', false, '2026-12-20 00:46:02.721855+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:02.746308+00', NULL, '2026-12-20 00:46:02.77976+00', NULL, '{"line_id":"18f2cfb18a6cecb66580b04229a1aa88","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', 'Options', NULL, NULL, 0, 0, '18f2cfb18af9cf001b68eed165442c8b');
INSERT INTO public.jobs VALUES ('18f2cfb18afa5c2fd1556fb39b80b159', 'completed', '18f2cfb18a6cecb66580b04229a1aa88', false, '2026-12-20 00:46:02.721855+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 00:46:02.791095+00', NULL, '2026-12-20 00:46:02.803084+00', NULL, '{"line_id":"18f2cfb18a6cecb66580b04229a1aa88","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', 'Options', NULL, NULL, 1, 1, '18f2cfb18af9cf001b68eed165442c8b');
INSERT INTO public.jobs VALUES ('18f2cfb295f457ee184c7ce4bd5d65c3', 'queued', '18f2cfb0a1eb899e288d47bff8cdbb9c', false, '2026-12-20 00:46:07.201051+00', 1, 0, 0, NULL, 'first', 'bb41ef9991b76f514afdc933407fb11eb71eab302baf6e9fe83a0f4f41a04dd2', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.lines VALUES ('18f2cfb0a1eb899e288d47bff8cdbb9c', '2026-12-20 00:45:58.812046+00', true, 'Łódź', '{"id":"18f2cfb0a1eb899e288d47bff8cdbb9c","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:45:58.812046Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb0e8c34f2c490f715ebd9da7e8', '2026-12-20 00:46:00.000584+00', true, 'Łódź', '{"id":"18f2cfb0e8c34f2c490f715ebd9da7e8","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:00.000584Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb12219cfd042959830951625c6', '2026-12-20 00:46:00.962559+00', true, NULL, '{"id":"18f2cfb12219cfd042959830951625c6","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:00.962559Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb13b3a590fa18499fcb301e34a', '2026-12-20 00:46:01.38412+00', true, NULL, '{"id":"18f2cfb13b3a590fa18499fcb301e34a","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:01.384120Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb1477535ce39bfe8c99000347a', '2026-12-20 00:46:01.589295+00', true, NULL, '{"id":"18f2cfb1477535ce39bfe8c99000347a","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:01.589295Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb15ad097296297b00668841174', '2026-12-20 00:46:01.914056+00', true, NULL, '{"id":"18f2cfb15ad097296297b00668841174","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:01.914056Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}', '{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb17b9f09d0cdc5267d91b93c9f', '2026-12-20 00:46:02.464826+00', true, 'Łódź', '{"id":"18f2cfb17b9f09d0cdc5267d91b93c9f","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T00:46:02.464826Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2cfb18a6cecb66580b04229a1aa88', '2026-12-20 00:46:02.712831+00', true, NULL, '{"id":"18f2cfb18a6cecb66580b04229a1aa88","name":null,"external_id":"L4","revision":"C","time_unit":null,"created_at":"2026-12-20T00:46:02.712831Z","summary":{"tasks":2,"arcs":0,"total_time":9,"longest_task":5,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"external_id":"L4","revision":"C","tasks":[{"id":"1","time":4,"category":"VA","attributes":{"Part":"007"}},{"id":"2","time":5}]}', 'default', 'L4', 'C');
INSERT INTO public.results VALUES ('18f2cfb0aa37c4459d00bad98cc61fe3', 'optimal', 'rebalance', 'auto', 1, 1, '18f2cfb0ca1a0181ab4accb036d551a7', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.091,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cfb0ca1a0181ab4accb036d551a7","name":null,"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.091,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00586,"value":2},{"seconds":0.03404,"value":1}],"balance":{"id":"18f2cfb0ca1a0181ab4accb036d551a7","name":null,"line_id":"18f2cfb0a1eb899e288d47bff8cdbb9c","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb0f2959ca27d484c185423070b', 'feasible', 'mixed_model', 'auto', 0.11927102333267067, 0.11927102333267067, '18f2cfb1179b211ab417013c623c2606', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.3743,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cfb1179b211ab417013c623c2606","name":null,"line_id":"18f2cfb0e8c34f2c490f715ebd9da7e8","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.3743,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.2711,"value":0.11927102333267067}],"balance":{"id":"18f2cfb1179b211ab417013c623c2606","name":null,"line_id":"18f2cfb0e8c34f2c490f715ebd9da7e8","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb1270bf310be0b795af0bc6222', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0392,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0392,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}', 5);
INSERT INTO public.results VALUES ('18f2cfb13cbef8a86b4e3ad4cb1a7fa0', 'optimal', 'min_operators', 'auto', 3, 3, '18f2cfb14508bfdbb2abe62c45c4fda0', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0203,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb14508bfdbb2abe62c45c4fda0","name":null,"line_id":"18f2cfb13b3a590fa18499fcb301e34a","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0203,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00653,"value":3}],"balance":{"id":"18f2cfb14508bfdbb2abe62c45c4fda0","name":null,"line_id":"18f2cfb13b3a590fa18499fcb301e34a","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb15b5e5e61c92f2ce74db1bc4b', 'optimal', 'min_stations', 'auto', 1, 1, '18f2cfb1713720adcbdf0e946f2a57c0', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.1946,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb1713720adcbdf0e946f2a57c0","name":null,"line_id":"18f2cfb15ad097296297b00668841174","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.1946,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.06355,"value":1}],"balance":{"id":"18f2cfb1713720adcbdf0e946f2a57c0","name":null,"line_id":"18f2cfb15ad097296297b00668841174","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb18afa458977b8968dca07e36a', 'optimal', 'min_cycle_time', 'auto', 9, 9, '18f2cfb18e8247e5beb3ee542e11fe7f', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0072,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb18e8247e5beb3ee542e11fe7f","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0072,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00543,"value":9}],"balance":{"id":"18f2cfb18e8247e5beb3ee542e11fe7f","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb14a6d890dca005686b2d01227', 'optimal', 'min_cycle_time', 'auto', 11.5, 11.5, '18f2cfb152405198cbeefe7abf3f2e5e', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0261,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb152405198cbeefe7abf3f2e5e","name":null,"line_id":"18f2cfb1477535ce39bfe8c99000347a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0261,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00396,"value":15},{"seconds":0.00412,"value":11.5}],"balance":{"id":"18f2cfb152405198cbeefe7abf3f2e5e","name":null,"line_id":"18f2cfb1477535ce39bfe8c99000347a","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb17d73e44793b7f45cffce442f', 'optimal', 'rebalance', 'auto', 1, 1, '18f2cfb186912e0b830c9bb2fe33ef67', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"3 stations, heaviest load 5.5. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb186912e0b830c9bb2fe33ef67","name":null,"line_id":"18f2cfb17b9f09d0cdc5267d91b93c9f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0156,"message":"3 stations, heaviest load 5.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00997,"value":1}],"balance":{"id":"18f2cfb186912e0b830c9bb2fe33ef67","name":null,"line_id":"18f2cfb17b9f09d0cdc5267d91b93c9f","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":3}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2cfb18afa5c2fd1556fb39b80b159', 'optimal', 'min_cycle_time', 'auto', 5, 5, '18f2cfb18fe8b3cd7599eb65519caf3b', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0035,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"balance":{"id":"18f2cfb18fe8b3cd7599eb65519caf3b","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0035,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"history":[{"seconds":0.00169,"value":9},{"seconds":0.00176,"value":5}],"balance":{"id":"18f2cfb18fe8b3cd7599eb65519caf3b","name":"Options","line_id":"18f2cfb18a6cecb66580b04229a1aa88","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 5);
INSERT INTO public.schedules VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '1', 1, 1, 'left', 0, 2);
INSERT INTO public.schedules VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '2', 1, 1, 'left', 2, 6);
INSERT INTO public.schedules VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '1', 2, 1, 'right', 0, 2);
INSERT INTO public.schedules VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', '3', 2, 1, 'right', 6, 9);
INSERT INTO public.station_equipment VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 2, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 2, 'saw');
INSERT INTO public.station_uses VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 1, 'space', 3.5);
INSERT INTO public.station_uses VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 1, 'space', 1.5);
INSERT INTO public.station_uses VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 2, 'space', 2);
INSERT INTO public.stations VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', 1, 5.833333333333334, 2.1666666666666665, NULL, 1, NULL, 5.833333333333334);
INSERT INTO public.stations VALUES ('18f2cfb0ca1a0181ab4accb036d551a7', 2, 8, 0, NULL, 1, NULL, 8);
INSERT INTO public.stations VALUES ('18f2cfb1179b211ab417013c623c2606', 1, 6.333333333333334, 1.1666666666666667, NULL, 1, NULL, 6.333333333333334);
INSERT INTO public.stations VALUES ('18f2cfb1179b211ab417013c623c2606', 2, 7.5, 0, NULL, 1, NULL, 7.5);
INSERT INTO public.stations VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 1, 10, 0, '=ST<010>', 1, NULL, 10);
INSERT INTO public.stations VALUES ('18f2cfb14508bfdbb2abe62c45c4fda0', 2, 20, 0, NULL, 2, NULL, 10);
INSERT INTO public.stations VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 1, 11.5, 0, '=ST<010>', 1, 'A', 11.5);
INSERT INTO public.stations VALUES ('18f2cfb152405198cbeefe7abf3f2e5e', 2, 7, 4.5, NULL, 1, '<B>', 7);
INSERT INTO public.stations VALUES ('18f2cfb1713720adcbdf0e946f2a57c0', 1, 11, 7, NULL, 2, NULL, 9);
INSERT INTO public.stations VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', 1, 3.3333333333333335, 2.6666666666666665, NULL, 1, NULL, 3.3333333333333335);
INSERT INTO public.stations VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', 2, 5, 1, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2cfb186912e0b830c9bb2fe33ef67', 3, 5.5, 0.5, NULL, 1, NULL, 5.5);
INSERT INTO public.stations VALUES ('18f2cfb189aefed4d68fe7725e649513', 1, 8.333333333333334, 0, NULL, 1, NULL, 8.333333333333334);
INSERT INTO public.stations VALUES ('18f2cfb189aefed4d68fe7725e649513', 2, 3, 5.333333333333333, NULL, 1, NULL, 3);
INSERT INTO public.stations VALUES ('18f2cfb189aefed4d68fe7725e649513', 3, 0, 8.333333333333334, NULL, 1, NULL, 0);
INSERT INTO public.stations VALUES ('18f2cfb18e8247e5beb3ee542e11fe7f', 1, 9, 0, NULL, 1, NULL, 9);
INSERT INTO public.stations VALUES ('18f2cfb18fe8b3cd7599eb65519caf3b', 1, 5, 0, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2cfb18fe8b3cd7599eb65519caf3b', 2, 4, 1, NULL, 1, NULL, 4);
INSERT INTO public.studies VALUES ('18f2cfb18af9cf001b68eed165442c8b', 'default', 'completed', '18f2cfb18a6cecb66580b04229a1aa88', 'Options', NULL, NULL, NULL, 3, '2026-12-20 00:46:02.721855+00', '2026-12-20 00:46:02.746308+00', '2026-12-20 00:46:02.803084+00', NULL, NULL, '{"line_id":"18f2cfb18a6cecb66580b04229a1aa88","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"variants":[{"stations":1},{"stations":2}]}');
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '1.0', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('waiting', '0.5', 2);
INSERT INTO public.tallies VALUES ('solving', '0.5', 2);
INSERT INTO public.tallies VALUES ('solving', '0.1', 3);
INSERT INTO public.tallies VALUES ('waiting', '0.05', 3);
INSERT INTO public.tallies VALUES ('ended', 'completed optimal', 7);
INSERT INTO public.tallies VALUES ('solving', '0.05', 3);
INSERT INTO public.tallies VALUES ('solving', 'sum', 1.4968090000000003);
INSERT INTO public.tallies VALUES ('waiting', '0.1', 4);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 0.7782519999999998);
INSERT INTO public.task_attributes VALUES ('18f2cfb18a6cecb66580b04229a1aa88', '1', 'Part', '007');
INSERT INTO public.tasks VALUES ('18f2cfb0a1eb899e288d47bff8cdbb9c', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0a1eb899e288d47bff8cdbb9c', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0a1eb899e288d47bff8cdbb9c', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0a1eb899e288d47bff8cdbb9c', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0e8c34f2c490f715ebd9da7e8', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0e8c34f2c490f715ebd9da7e8', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0e8c34f2c490f715ebd9da7e8', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb0e8c34f2c490f715ebd9da7e8', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb12219cfd042959830951625c6', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb12219cfd042959830951625c6', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb12219cfd042959830951625c6', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb13b3a590fa18499fcb301e34a', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb13b3a590fa18499fcb301e34a', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb13b3a590fa18499fcb301e34a', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb1477535ce39bfe8c99000347a', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb1477535ce39bfe8c99000347a', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb1477535ce39bfe8c99000347a', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb15ad097296297b00668841174', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb15ad097296297b00668841174', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb15ad097296297b00668841174', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb17b9f09d0cdc5267d91b93c9f', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb17b9f09d0cdc5267d91b93c9f', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb17b9f09d0cdc5267d91b93c9f', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb17b9f09d0cdc5267d91b93c9f', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2cfb18a6cecb66580b04229a1aa88', '1', NULL, 'VA');
INSERT INTO public.tasks VALUES ('18f2cfb18a6cecb66580b04229a1aa88', '2', NULL, NULL);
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
