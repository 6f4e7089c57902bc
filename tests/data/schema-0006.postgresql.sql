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
    study_id character varying(32),
    request_summary text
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
    shared_metadata text,
    request_summary text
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
INSERT INTO public.assignments VALUES ('18f2ea61bf290791315e87b92bb7032c', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61bf290791315e87b92bb7032c', '4', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61bf290791315e87b92bb7032c', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61bf290791315e87b92bb7032c', '3', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', '3', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', '4', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61db76d627c52bcc829e70b1dd', '1', 1, 1, false);
INSERT INTO public.assignments VALUES ('18f2ea61db76d627c52bcc829e70b1dd', '3', 1, 2, true);
INSERT INTO public.assignments VALUES ('18f2ea61db76d627c52bcc829e70b1dd', '2', 2, 1, false);
INSERT INTO public.assignments VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '3', 1, 3, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', '3', 3, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', '4', 3, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61f14724918e11b98356ea3b4d', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61f14724918e11b98356ea3b4d', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61f14724918e11b98356ea3b4d', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61f775e81fd20ecc703e69a6ec', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61f775e81fd20ecc703e69a6ec', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61fa2f3a8d936587442f92eb6d', '2', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2ea61fa2f3a8d936587442f92eb6d', '1', 2, 1, NULL);
INSERT INTO public.balances VALUES ('18f2ea61bf290791315e87b92bb7032c', '18f2ea61bb0f0ed17b53640541a6d0b3', '2026-12-20 08:55:06.814237+00', 8, '18f2ea61bb84464f2465cc17f5266b9b', '{"id":"18f2ea61bf290791315e87b92bb7032c","name":null,"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', '18f2ea61c18e60b3e0617877a46ded8f', '2026-12-20 08:55:07.04015+00', 7.5, '18f2ea61c1befc93a4c6df4ad55f6788', '{"id":"18f2ea61cca0c9c23c2f24adb088ae79","name":null,"line_id":"18f2ea61c18e60b3e0617877a46ded8f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61db76d627c52bcc829e70b1dd', '18f2ea61d71ff7b7240f863aa32c191d', '2026-12-20 08:55:07.289069+00', 10, '18f2ea61d7690092d1157601d7945ef6', '{"id":"18f2ea61db76d627c52bcc829e70b1dd","name":null,"line_id":"18f2ea61d71ff7b7240f863aa32c191d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', '18f2ea61dd82cec45f980bd60b66f010', '2026-12-20 08:55:07.379413+00', 11.5, '18f2ea61dda66fa2870e522db6db9dc1', '{"id":"18f2ea61e0d9ad3697409f78a9b303f0","name":null,"line_id":"18f2ea61dd82cec45f980bd60b66f010","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '18f2ea61e3774c58499f400b480324af', '2026-12-20 08:55:07.494286+00', 9, '18f2ea61e3c553139e4dfe53469199d9', '{"id":"18f2ea61e7b290fb7ee116b85c93a198","name":null,"line_id":"18f2ea61e3774c58499f400b480324af","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61f775e81fd20ecc703e69a6ec', '18f2ea61f2c105d607391e699c18a62b', '2026-12-20 08:55:07.758733+00', 9, '18f2ea61f403aa6abd893356a251fa65', '{"id":"18f2ea61f775e81fd20ecc703e69a6ec","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.balances VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', '18f2ea61ea59ab3b9029e1c8370e09c0', '2026-12-20 08:55:07.603683+00', 6, '18f2ea61eab9ea9bfa30c0ab4f9adcb0', '{"id":"18f2ea61ee37c1b6f16f5ed9380de81a","name":null,"line_id":"18f2ea61ea59ab3b9029e1c8370e09c0","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61f14724918e11b98356ea3b4d', '18f2ea61bb0f0ed17b53640541a6d0b3', '2026-12-20 08:55:07.655007+00', 8.333333333333334, NULL, '{"id":"18f2ea61f14724918e11b98356ea3b4d","name":null,"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}', 'default', NULL);
INSERT INTO public.balances VALUES ('18f2ea61fa2f3a8d936587442f92eb6d', '18f2ea61f2c105d607391e699c18a62b', '2026-12-20 08:55:07.804435+00', 5, '18f2ea61f404161d74f9e202f6f58931', '{"id":"18f2ea61fa2f3a8d936587442f92eb6d","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]}', 'default', 'Options');
INSERT INTO public.jobs VALUES ('18f2ea61bb84464f2465cc17f5266b9b', 'completed', '18f2ea61bb0f0ed17b53640541a6d0b3', false, '2026-12-20 08:55:06.75332+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:06.76709+00', NULL, '2026-12-20 08:55:06.807111+00', NULL, '{"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61eab9ea9bfa30c0ab4f9adcb0', 'completed', '18f2ea61ea59ab3b9029e1c8370e09c0', false, '2026-12-20 08:55:07.545339+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.561292+00', NULL, '2026-12-20 08:55:07.58937+00', NULL, '{"line_id":"18f2ea61ea59ab3b9029e1c8370e09c0","layout":"straight","limits":{},"objective":"rebalance","cycle_time":6,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":true}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61c1befc93a4c6df4ad55f6788', 'completed', '18f2ea61c18e60b3e0617877a46ded8f', false, '2026-12-20 08:55:06.857759+00', 4, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:06.870033+00', NULL, '2026-12-20 08:55:07.035035+00', NULL, '{"line_id":"18f2ea61c18e60b3e0617877a46ded8f","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61d0aafb1ff11027c258399a4d', 'completed', '18f2ea61d080bd3dfa4f36e0ba475a4e', false, '2026-12-20 08:55:07.108071+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.121345+00', NULL, '2026-12-20 08:55:07.14724+00', NULL, '{"line_id":"18f2ea61d080bd3dfa4f36e0ba475a4e","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61d7690092d1157601d7945ef6', 'completed', '18f2ea61d71ff7b7240f863aa32c191d', false, '2026-12-20 08:55:07.221189+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.254022+00', NULL, '2026-12-20 08:55:07.28387+00', NULL, '{"line_id":"18f2ea61d71ff7b7240f863aa32c191d","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61dda66fa2870e522db6db9dc1', 'completed', '18f2ea61dd82cec45f980bd60b66f010', false, '2026-12-20 08:55:07.325836+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.340404+00', NULL, '2026-12-20 08:55:07.370705+00', NULL, '{"line_id":"18f2ea61dd82cec45f980bd60b66f010","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61e3c553139e4dfe53469199d9', 'completed', '18f2ea61e3774c58499f400b480324af', false, '2026-12-20 08:55:07.428612+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.436681+00', NULL, '2026-12-20 08:55:07.4893+00', NULL, '{"line_id":"18f2ea61e3774c58499f400b480324af","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.jobs VALUES ('18f2ea61f403aa6abd893356a251fa65', 'completed', '18f2ea61f2c105d607391e699c18a62b', false, '2026-12-20 08:55:07.695376+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.722505+00', NULL, '2026-12-20 08:55:07.755475+00', NULL, '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared","metadata":"shared"}', NULL, 'default', 'Options', NULL, NULL, 0, 0, '18f2ea61f3a3782f0d5f2fae95c56522', '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","stations":1,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}');
INSERT INTO public.jobs VALUES ('18f2ea61f404161d74f9e202f6f58931', 'completed', '18f2ea61f2c105d607391e699c18a62b', false, '2026-12-20 08:55:07.695376+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-20 08:55:07.779675+00', NULL, '2026-12-20 08:55:07.799326+00', NULL, '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"start":"shared"}', NULL, 'default', 'Options', NULL, NULL, 1, 1, '18f2ea61f3a3782f0d5f2fae95c56522', '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","stations":2,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}');
INSERT INTO public.jobs VALUES ('18f2ea62fec6a6c10c1ce54be1f01271', 'queued', '18f2ea61bb0f0ed17b53640541a6d0b3', false, '2026-12-20 08:55:12.1767+00', 1, 0, 0, NULL, 'first', '3f5d841ab91099208b02b881d299d5464ea2cc058ac0bf22d08de83f953c5193', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false}', NULL, 'default', NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61bb0f0ed17b53640541a6d0b3', '2026-12-20 08:55:06.745357+00', true, 'Łódź', '{"id":"18f2ea61bb0f0ed17b53640541a6d0b3","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:06.745357Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61c18e60b3e0617877a46ded8f', '2026-12-20 08:55:06.854347+00', true, 'Łódź', '{"id":"18f2ea61c18e60b3e0617877a46ded8f","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:06.854347Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61d080bd3dfa4f36e0ba475a4e', '2026-12-20 08:55:07.105108+00', true, NULL, '{"id":"18f2ea61d080bd3dfa4f36e0ba475a4e","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:07.105108Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61d71ff7b7240f863aa32c191d', '2026-12-20 08:55:07.216216+00', true, NULL, '{"id":"18f2ea61d71ff7b7240f863aa32c191d","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:07.216216Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61dd82cec45f980bd60b66f010', '2026-12-20 08:55:07.323343+00', true, NULL, '{"id":"18f2ea61dd82cec45f980bd60b66f010","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:07.323343Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61e3774c58499f400b480324af', '2026-12-20 08:55:07.423262+00', true, NULL, '{"id":"18f2ea61e3774c58499f400b480324af","name":null,"external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:07.423262Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}', '{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61ea59ab3b9029e1c8370e09c0', '2026-12-20 08:55:07.538761+00', true, 'Łódź', '{"id":"18f2ea61ea59ab3b9029e1c8370e09c0","name":"Łódź","external_id":null,"revision":null,"time_unit":null,"created_at":"2026-12-20T08:55:07.538761Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}', 'default', NULL, NULL);
INSERT INTO public.lines VALUES ('18f2ea61f2c105d607391e699c18a62b', '2026-12-20 08:55:07.679753+00', true, NULL, '{"id":"18f2ea61f2c105d607391e699c18a62b","name":null,"external_id":"L4","revision":"C","time_unit":null,"created_at":"2026-12-20T08:55:07.679753Z","summary":{"tasks":2,"arcs":0,"total_time":9,"longest_task":5,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"external_id":"L4","revision":"C","tasks":[{"id":"1","time":4,"category":"VA","attributes":{"Part":"007"}},{"id":"2","time":5}]}', 'default', 'L4', 'C');
INSERT INTO public.results VALUES ('18f2ea61bb84464f2465cc17f5266b9b', 'optimal', 'rebalance', 'auto', 1, 1, '18f2ea61bf290791315e87b92bb7032c', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0167,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2ea61bf290791315e87b92bb7032c","name":null,"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0167,"message":"2 stations, heaviest load 8, 1 move. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.00615,"value":2},{"seconds":0.01108,"value":1}],"balance":{"id":"18f2ea61bf290791315e87b92bb7032c","name":null,"line_id":"18f2ea61bb0f0ed17b53640541a6d0b3","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61c1befc93a4c6df4ad55f6788', 'feasible', 'mixed_model', 'auto', 0.11927102333267067, 0.11927102333267067, '18f2ea61cca0c9c23c2f24adb088ae79', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1499,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2ea61cca0c9c23c2f24adb088ae79","name":null,"line_id":"18f2ea61c18e60b3e0617877a46ded8f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.1499,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.1474,"value":0.11927102333267067}],"balance":{"id":"18f2ea61cca0c9c23c2f24adb088ae79","name":null,"line_id":"18f2ea61c18e60b3e0617877a46ded8f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61d0aafb1ff11027c258399a4d', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0073,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0073,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}', 5);
INSERT INTO public.results VALUES ('18f2ea61d7690092d1157601d7945ef6', 'optimal', 'min_operators', 'auto', 3, 3, '18f2ea61db76d627c52bcc829e70b1dd', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0154,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61db76d627c52bcc829e70b1dd","name":null,"line_id":"18f2ea61d71ff7b7240f863aa32c191d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0154,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00214,"value":3}],"balance":{"id":"18f2ea61db76d627c52bcc829e70b1dd","name":null,"line_id":"18f2ea61d71ff7b7240f863aa32c191d","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"current_number":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61dda66fa2870e522db6db9dc1', 'optimal', 'min_cycle_time', 'auto', 11.5, 11.5, '18f2ea61e0d9ad3697409f78a9b303f0', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0186,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61e0d9ad3697409f78a9b303f0","name":null,"line_id":"18f2ea61dd82cec45f980bd60b66f010","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0186,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00886,"value":15},{"seconds":0.00909,"value":11.5}],"balance":{"id":"18f2ea61e0d9ad3697409f78a9b303f0","name":null,"line_id":"18f2ea61dd82cec45f980bd60b66f010","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"current_number":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"current_number":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61eab9ea9bfa30c0ab4f9adcb0', 'optimal', 'rebalance', 'auto', 1, 1, '18f2ea61ee37c1b6f16f5ed9380de81a', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.012,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61ee37c1b6f16f5ed9380de81a","name":null,"line_id":"18f2ea61ea59ab3b9029e1c8370e09c0","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.012,"message":"3 stations, heaviest load 5.5, 1 move. Proved optimal.","warnings":[],"history":[{"seconds":0.00734,"value":1}],"balance":{"id":"18f2ea61ee37c1b6f16f5ed9380de81a","name":null,"line_id":"18f2ea61ea59ab3b9029e1c8370e09c0","cycle_time":6,"violations":[],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":13.833333333333334,"max_load":5.5,"min_load":3.3333333333333335,"mean_load":4.611111111111111,"efficiency":0.7685185185185185,"balance_delay":0.23148148148148148,"idle_time":4.166666666666667,"sum_squared_loads":66.36111111111111,"squared_idle_time":8.36111111111111,"smoothness_index":2.223610677354389,"mad":0.8518518518518519,"variance":0.8580246913580247,"range":2.1666666666666665,"cumulative_difference":2.1666666666666665,"balance_index":0.3479404597155097,"sorted_loads":[5.5,5,3.3333333333333335],"model_spread":0.6285393610547089,"peak_load":6,"overrun_probability":0.15865525393145707},"stations":[{"number":1,"tasks":["1"],"load":3.3333333333333335,"idle":2.6666666666666665,"model_loads":{"a":6,"b":2},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3.3333333333333335,"operator":null,"return_tasks":null,"schedule":null,"current_number":1,"equipment":[],"uses":{}},{"number":2,"tasks":["2"],"load":5,"idle":1,"model_loads":{"a":5,"b":5},"overrun_probability":0.15865525393145707,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":3,"tasks":["3","4"],"load":5.5,"idle":0.5,"model_loads":{"a":5.5,"b":5.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.5,"operator":null,"return_tasks":null,"schedule":null,"current_number":2,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":3}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61e3c553139e4dfe53469199d9', 'optimal', 'min_stations', 'auto', 1, 1, '18f2ea61e7b290fb7ee116b85c93a198', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0276,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61e7b290fb7ee116b85c93a198","name":null,"line_id":"18f2ea61e3774c58499f400b480324af","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0276,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00651,"value":1}],"balance":{"id":"18f2ea61e7b290fb7ee116b85c93a198","name":null,"line_id":"18f2ea61e3774c58499f400b480324af","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61f403aa6abd893356a251fa65', 'optimal', 'min_cycle_time', 'auto', 9, 9, '18f2ea61f775e81fd20ecc703e69a6ec', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0029,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61f775e81fd20ecc703e69a6ec","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":9,"lower_bound":9,"gap":0,"seconds":0.0029,"message":"1 station, heaviest load 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00126,"value":9}],"balance":{"id":"18f2ea61f775e81fd20ecc703e69a6ec","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":1,"equipment":{},"total_time":9,"max_load":9,"min_load":9,"mean_load":9,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":81,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[9],"model_spread":0,"peak_load":9,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":9,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":9,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.results VALUES ('18f2ea61f404161d74f9e202f6f58931', 'optimal', 'min_cycle_time', 'auto', 5, 5, '18f2ea61fa2f3a8d936587442f92eb6d', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0052,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"balance":{"id":"18f2ea61fa2f3a8d936587442f92eb6d","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":5,"lower_bound":5,"gap":0,"seconds":0.0052,"message":"2 stations, heaviest load 5. Proved optimal.","warnings":[],"history":[{"seconds":0.0011,"value":9},{"seconds":0.00179,"value":5}],"balance":{"id":"18f2ea61fa2f3a8d936587442f92eb6d","name":"Options","line_id":"18f2ea61f2c105d607391e699c18a62b","cycle_time":5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":9,"max_load":5,"min_load":4,"mean_load":4.5,"efficiency":0.9,"balance_delay":0.1,"idle_time":1,"sum_squared_loads":41,"squared_idle_time":1,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.15713484026367722,"sorted_loads":[5,4],"model_spread":0,"peak_load":5,"overrun_probability":null},"stations":[{"number":1,"tasks":["2"],"load":5,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":5,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}},{"number":2,"tasks":["1"],"load":4,"idle":1,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":4,"operator":null,"return_tasks":null,"schedule":null,"current_number":null,"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[{"task":"1","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 5);
INSERT INTO public.schedules VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '1', 1, 1, 'left', 0, 2);
INSERT INTO public.schedules VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '2', 1, 1, 'left', 2, 6);
INSERT INTO public.schedules VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '1', 2, 1, 'right', 0, 2);
INSERT INTO public.schedules VALUES ('18f2ea61e7b290fb7ee116b85c93a198', '3', 2, 1, 'right', 6, 9);
INSERT INTO public.station_equipment VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 2, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 2, 'saw');
INSERT INTO public.station_uses VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 1, 'space', 3.5);
INSERT INTO public.station_uses VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 1, 'space', 1.5);
INSERT INTO public.station_uses VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 2, 'space', 2);
INSERT INTO public.stations VALUES ('18f2ea61bf290791315e87b92bb7032c', 1, 5.833333333333334, 2.1666666666666665, NULL, 1, NULL, 5.833333333333334);
INSERT INTO public.stations VALUES ('18f2ea61bf290791315e87b92bb7032c', 2, 8, 0, NULL, 1, NULL, 8);
INSERT INTO public.stations VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', 1, 6.333333333333334, 1.1666666666666667, NULL, 1, NULL, 6.333333333333334);
INSERT INTO public.stations VALUES ('18f2ea61cca0c9c23c2f24adb088ae79', 2, 7.5, 0, NULL, 1, NULL, 7.5);
INSERT INTO public.stations VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 1, 10, 0, '=ST<010>', 1, NULL, 10);
INSERT INTO public.stations VALUES ('18f2ea61db76d627c52bcc829e70b1dd', 2, 20, 0, NULL, 2, NULL, 10);
INSERT INTO public.stations VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 1, 11.5, 0, '=ST<010>', 1, 'A', 11.5);
INSERT INTO public.stations VALUES ('18f2ea61e0d9ad3697409f78a9b303f0', 2, 7, 4.5, NULL, 1, '<B>', 7);
INSERT INTO public.stations VALUES ('18f2ea61e7b290fb7ee116b85c93a198', 1, 11, 7, NULL, 2, NULL, 9);
INSERT INTO public.stations VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', 1, 3.3333333333333335, 2.6666666666666665, NULL, 1, NULL, 3.3333333333333335);
INSERT INTO public.stations VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', 2, 5, 1, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2ea61ee37c1b6f16f5ed9380de81a', 3, 5.5, 0.5, NULL, 1, NULL, 5.5);
INSERT INTO public.stations VALUES ('18f2ea61f14724918e11b98356ea3b4d', 1, 8.333333333333334, 0, NULL, 1, NULL, 8.333333333333334);
INSERT INTO public.stations VALUES ('18f2ea61f14724918e11b98356ea3b4d', 2, 3, 5.333333333333333, NULL, 1, NULL, 3);
INSERT INTO public.stations VALUES ('18f2ea61f14724918e11b98356ea3b4d', 3, 0, 8.333333333333334, NULL, 1, NULL, 0);
INSERT INTO public.stations VALUES ('18f2ea61f775e81fd20ecc703e69a6ec', 1, 9, 0, NULL, 1, NULL, 9);
INSERT INTO public.stations VALUES ('18f2ea61fa2f3a8d936587442f92eb6d', 1, 5, 0, NULL, 1, NULL, 5);
INSERT INTO public.stations VALUES ('18f2ea61fa2f3a8d936587442f92eb6d', 2, 4, 1, NULL, 1, NULL, 4);
INSERT INTO public.studies VALUES ('18f2ea61f3a3782f0d5f2fae95c56522', 'default', 'completed', '18f2ea61f2c105d607391e699c18a62b', 'Options', NULL, NULL, NULL, 3, '2026-12-20 08:55:07.695376+00', '2026-12-20 08:55:07.722505+00', '2026-12-20 08:55:07.799326+00', NULL, NULL, '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"start":{"1":1,"2":1},"insert_stations":false,"metadata":{"order":"\u0141\u00f3d\u017a 7"},"variants":[{"stations":1},{"stations":2,"metadata":null}]}', '{"1":1,"2":1}', '{"order":"\u0141\u00f3d\u017a 7"}', '{"line_id":"18f2ea61f2c105d607391e699c18a62b","layout":"straight","limits":{},"name":"Options","method":"auto","options":{},"time_limit":10,"seed":0,"insert_stations":false,"variants":[{"stations":1},{"stations":2}]}');
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.5', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.1', 1);
INSERT INTO public.tallies VALUES ('waiting', '0.01', 1);
INSERT INTO public.tallies VALUES ('waiting', '0.05', 7);
INSERT INTO public.tallies VALUES ('ended', 'completed optimal', 7);
INSERT INTO public.tallies VALUES ('solving', '0.05', 7);
INSERT INTO public.tallies VALUES ('solving', 'sum', 0.424385);
INSERT INTO public.tallies VALUES ('waiting', '0.1', 1);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 0.222169);
INSERT INTO public.task_attributes VALUES ('18f2ea61f2c105d607391e699c18a62b', '1', 'Part', '007');
INSERT INTO public.tasks VALUES ('18f2ea61bb0f0ed17b53640541a6d0b3', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61bb0f0ed17b53640541a6d0b3', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61bb0f0ed17b53640541a6d0b3', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61bb0f0ed17b53640541a6d0b3', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61c18e60b3e0617877a46ded8f', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61c18e60b3e0617877a46ded8f', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61c18e60b3e0617877a46ded8f', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61c18e60b3e0617877a46ded8f', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d080bd3dfa4f36e0ba475a4e', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d080bd3dfa4f36e0ba475a4e', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d080bd3dfa4f36e0ba475a4e', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d71ff7b7240f863aa32c191d', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d71ff7b7240f863aa32c191d', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61d71ff7b7240f863aa32c191d', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61dd82cec45f980bd60b66f010', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61dd82cec45f980bd60b66f010', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61dd82cec45f980bd60b66f010', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61e3774c58499f400b480324af', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61e3774c58499f400b480324af', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61e3774c58499f400b480324af', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61ea59ab3b9029e1c8370e09c0', '1', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61ea59ab3b9029e1c8370e09c0', '2', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61ea59ab3b9029e1c8370e09c0', '3', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61ea59ab3b9029e1c8370e09c0', '4', NULL, NULL);
INSERT INTO public.tasks VALUES ('18f2ea61f2c105d607391e699c18a62b', '1', NULL, 'VA');
INSERT INTO public.tasks VALUES ('18f2ea61f2c105d607391e699c18a62b', '2', NULL, NULL);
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
