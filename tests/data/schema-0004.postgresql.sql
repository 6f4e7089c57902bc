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
INSERT INTO public.alembic_version VALUES ('0004');
INSERT INTO public.assignments VALUES ('18f2cb0a641068c23c024d5aa35a5a10', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a641068c23c024d5aa35a5a10', '4', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a641068c23c024d5aa35a5a10', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a641068c23c024d5aa35a5a10', '3', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', '3', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', '2', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', '4', 2, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a73c952f899154949773424a1', '1', 1, 1, false);
INSERT INTO public.assignments VALUES ('18f2cb0a73c952f899154949773424a1', '3', 1, 2, true);
INSERT INTO public.assignments VALUES ('18f2cb0a73c952f899154949773424a1', '2', 2, 1, false);
INSERT INTO public.assignments VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', '3', 2, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '3', 1, 3, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', '1', 1, 1, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', '2', 1, 2, NULL);
INSERT INTO public.assignments VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', '3', 2, 1, NULL);
INSERT INTO public.balances VALUES ('18f2cb0a641068c23c024d5aa35a5a10', '18f2cb0a61c3f33310046e298e64340d', '2026-12-19 23:20:46.7632+00', 8, '18f2cb0a61c5c46bcbe09cbb917e04af', '{"id":"18f2cb0a641068c23c024d5aa35a5a10","line_id":"18f2cb0a61c3f33310046e298e64340d","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.balances VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', '18f2cb0a673069c002a3f96492824c6f', '2026-12-19 23:20:46.924455+00', 7.5, '18f2cb0a6733af20dce8be8c08473f15', '{"id":"18f2cb0a6dacb43fe36074ba226eda1d","line_id":"18f2cb0a673069c002a3f96492824c6f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.balances VALUES ('18f2cb0a73c952f899154949773424a1', '18f2cb0a7196f932b0cfb63a9174f794', '2026-12-19 23:20:47.026989+00', 10, '18f2cb0a71995b66383080404de1a6f4', '{"id":"18f2cb0a73c952f899154949773424a1","line_id":"18f2cb0a7196f932b0cfb63a9174f794","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"equipment":["saw"],"uses":{}}],"warnings":[]}');
INSERT INTO public.balances VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', '18f2cb0a76b4cc89a88fad80e0b92f82', '2026-12-19 23:20:47.112247+00', 11.5, '18f2cb0a76b6e01bf0dcaf6a69b47175', '{"id":"18f2cb0a78de2c23b25399c1b1b60c32","line_id":"18f2cb0a76b4cc89a88fad80e0b92f82","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]}');
INSERT INTO public.balances VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '18f2cb0a7beb87c9114e64d875164068', '2026-12-19 23:20:47.199571+00', 9, '18f2cb0a7bee41ee31e5e6f234e0e1df', '{"id":"18f2cb0a7e12f1ff0bc7071f95533d95","line_id":"18f2cb0a7beb87c9114e64d875164068","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"equipment":[],"uses":{}}],"warnings":[]}');
INSERT INTO public.balances VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', '18f2cb0a61c3f33310046e298e64340d', '2026-12-19 23:20:47.216782+00', 8.333333333333334, NULL, '{"id":"18f2cb0a7f198d9c4d94cc7d58f586c3","line_id":"18f2cb0a61c3f33310046e298e64340d","cycle_time":8.333333333333334,"violations":[{"code":"unassigned","detail":"4 has no station","tasks":["4"],"station":null}],"metrics":{"stations":3,"operators":3,"equipment":{},"total_time":11.333333333333334,"max_load":8.333333333333334,"min_load":0,"mean_load":3.7777777777777777,"efficiency":0.4533333333333333,"balance_delay":0.5466666666666666,"idle_time":13.666666666666666,"sum_squared_loads":78.44444444444444,"squared_idle_time":97.88888888888889,"smoothness_index":9.89388138643722,"mad":3.037037037037037,"variance":11.876543209876543,"range":8.333333333333334,"cumulative_difference":8.333333333333334,"balance_index":1.5800442374780346,"sorted_loads":[8.333333333333334,3,0],"model_spread":0.6285393610547089,"peak_load":11,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","2"],"load":8.333333333333334,"idle":0,"model_loads":{"a":11,"b":7},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["3"],"load":3,"idle":5.333333333333333,"model_loads":{"a":3,"b":3},"overrun_probability":0.0,"name":null,"operators":1,"cycle":3,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":3,"tasks":[],"load":0,"idle":8.333333333333334,"model_loads":{"a":0,"b":0},"overrun_probability":0.0,"name":null,"operators":1,"cycle":0,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8.333333334: a needs 11 at station 1. Set peak_time to cap each model''s load."]}');
INSERT INTO public.jobs VALUES ('18f2cb0a61c5c46bcbe09cbb917e04af', 'completed', '18f2cb0a61c3f33310046e298e64340d', false, '2026-12-19 23:20:46.729466+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:46.737677+00', NULL, '2026-12-19 23:20:46.760255+00', NULL, '{"line_id":"18f2cb0a61c3f33310046e298e64340d","layout":"straight","limits":{},"objective":"rebalance","cycle_time":8,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0a6733af20dce8be8c08473f15', 'completed', '18f2cb0a673069c002a3f96492824c6f', false, '2026-12-19 23:20:46.818984+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:46.826811+00', NULL, '2026-12-19 23:20:46.922197+00', NULL, '{"line_id":"18f2cb0a673069c002a3f96492824c6f","layout":"straight","limits":{},"objective":"mixed_model","stations":2,"method":"auto","options":{},"time_limit":0.2,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0a6ea7f662679718fe8093ddd9', 'completed', '18f2cb0a6ea5f78ce1caddeb86a0d659', false, '2026-12-19 23:20:46.943732+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:46.949225+00', NULL, '2026-12-19 23:20:46.961814+00', NULL, '{"line_id":"18f2cb0a6ea5f78ce1caddeb86a0d659","layout":"straight","limits":{},"cycle_time":10,"stations":2,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0a71995b66383080404de1a6f4', 'completed', '18f2cb0a7196f932b0cfb63a9174f794', false, '2026-12-19 23:20:46.993046+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:47.000312+00', NULL, '2026-12-19 23:20:47.024728+00', NULL, '{"line_id":"18f2cb0a7196f932b0cfb63a9174f794","layout":"u","parallel":{"max":2,"only_long_tasks":false},"limits":{"space":4},"cycle_time":10,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0a76b6e01bf0dcaf6a69b47175', 'completed', '18f2cb0a76b4cc89a88fad80e0b92f82', false, '2026-12-19 23:20:47.078522+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:47.08652+00', NULL, '2026-12-19 23:20:47.110036+00', NULL, '{"line_id":"18f2cb0a76b4cc89a88fad80e0b92f82","layout":"straight","limits":{},"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0a7bee41ee31e5e6f234e0e1df', 'completed', '18f2cb0a7beb87c9114e64d875164068', false, '2026-12-19 23:20:47.166851+00', 3, 1, 0, NULL, NULL, NULL, NULL, '2026-12-19 23:20:47.173725+00', NULL, '2026-12-19 23:20:47.19813+00', NULL, '{"line_id":"18f2cb0a7beb87c9114e64d875164068","layout":"two_sided","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.jobs VALUES ('18f2cb0b319635521aa1335d5efea677', 'queued', '18f2cb0a61c3f33310046e298e64340d', false, '2026-12-19 23:20:50.215442+00', 1, 0, 0, NULL, 'first', 'e5cc0eb85e8526ed6f9e190291d3bcc1d87f5ffb9c09c959ba28c2f6ec49afaf', NULL, NULL, NULL, NULL, NULL, '{"line_id":"18f2cb0a61c3f33310046e298e64340d","layout":"straight","limits":{},"cycle_time":9,"method":"auto","options":{},"time_limit":10,"seed":0}', NULL);
INSERT INTO public.lines VALUES ('18f2cb0a61c3f33310046e298e64340d', '2026-12-19 23:20:46.72461+00', true, 'Łódź', '{"id":"18f2cb0a61c3f33310046e298e64340d","name":"Łódź","time_unit":null,"created_at":"2026-12-19T23:20:46.724610Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO public.lines VALUES ('18f2cb0a673069c002a3f96492824c6f', '2026-12-19 23:20:46.815611+00', true, 'Łódź', '{"id":"18f2cb0a673069c002a3f96492824c6f","name":"Łódź","time_unit":null,"created_at":"2026-12-19T23:20:46.815611Z","summary":{"tasks":4,"arcs":1,"total_time":13.833333333333334,"longest_task":5,"models":2,"restrictions":0,"current_stations":2},"warnings":[]}', '{"name":"Łódź","tasks":[{"id":"1","times":{"a":6,"b":2},"current_station":1},{"id":"2","time":5,"predecessors":["1"],"current_station":1,"time_sd":1},{"id":"3","time":3,"current_station":2},{"id":"4","time":2.5}],"models":[{"name":"a"},{"name":"b","share":2}]}');
INSERT INTO public.lines VALUES ('18f2cb0a6ea5f78ce1caddeb86a0d659', '2026-12-19 23:20:46.940747+00', true, NULL, '{"id":"18f2cb0a6ea5f78ce1caddeb86a0d659","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:46.940747Z","summary":{"tasks":3,"arcs":0,"total_time":18,"longest_task":6,"models":0,"restrictions":0,"current_stations":null},"warnings":["The line has no precedence at all, so its tasks may be done in any order."]}', '{"tasks":[{"id":"1","time":6},{"id":"2","time":6},{"id":"3","time":6}]}');
INSERT INTO public.lines VALUES ('18f2cb0a7196f932b0cfb63a9174f794', '2026-12-19 23:20:46.990103+00', true, NULL, '{"id":"18f2cb0a7196f932b0cfb63a9174f794","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:46.990103Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}]}');
INSERT INTO public.lines VALUES ('18f2cb0a76b4cc89a88fad80e0b92f82', '2026-12-19 23:20:47.075939+00', true, NULL, '{"id":"18f2cb0a76b4cc89a88fad80e0b92f82","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:47.075939Z","summary":{"tasks":3,"arcs":2,"total_time":30,"longest_task":20,"models":0,"restrictions":0,"current_stations":2},"warnings":[]}', '{"tasks":[{"id":"1","time":3,"current_station":1,"equipment":["press"],"uses":{"space":1.5}},{"id":"2","time":20,"predecessors":["1"],"current_station":2,"equipment":["saw"]},{"id":"3","time":7,"predecessors":["2"],"current_station":1,"equipment":["saw"],"uses":{"space":2}}],"stations":[{"name":"=ST<010>","equipment":["press"]}],"roster":[{"name":"A","pace":2},{"name":"<B>","times":{"1":2},"cannot":["2"]}]}');
INSERT INTO public.lines VALUES ('18f2cb0a7beb87c9114e64d875164068', '2026-12-19 23:20:47.163418+00', true, NULL, '{"id":"18f2cb0a7beb87c9114e64d875164068","name":null,"time_unit":null,"created_at":"2026-12-19T23:20:47.163418Z","summary":{"tasks":3,"arcs":2,"total_time":9,"longest_task":4,"models":0,"restrictions":0,"current_stations":null},"warnings":[]}', '{"tasks":[{"id":"1","time":2,"crew":2},{"id":"2","time":4,"predecessors":["1"],"side":"left","area":"=<roof>"},{"id":"3","time":3,"predecessors":["2"],"side":"right"}]}');
INSERT INTO public.results VALUES ('18f2cb0a61c5c46bcbe09cbb917e04af', 'optimal', 'rebalance', 'auto', 1, 1, '18f2cb0a641068c23c024d5aa35a5a10', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0105,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cb0a641068c23c024d5aa35a5a10","line_id":"18f2cb0a61c3f33310046e298e64340d","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5}}}', '{"outcome":"optimal","objective":"rebalance","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0105,"message":"2 stations, heaviest load 8. Proved optimal.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.0039,"value":2},{"seconds":0.00727,"value":1}],"balance":{"id":"18f2cb0a641068c23c024d5aa35a5a10","line_id":"18f2cb0a61c3f33310046e298e64340d","cycle_time":8,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":8,"min_load":5.833333333333334,"mean_load":6.916666666666667,"efficiency":0.8645833333333334,"balance_delay":0.13541666666666666,"idle_time":2.1666666666666665,"sum_squared_loads":98.02777777777777,"squared_idle_time":4.694444444444445,"smoothness_index":2.1666666666666665,"mad":1.0833333333333333,"variance":1.1736111111111112,"range":2.1666666666666665,"cumulative_difference":1.0833333333333333,"balance_index":0.2215033290463884,"sorted_loads":[8,5.833333333333334],"model_spread":0.9428090415820634,"peak_load":8.5,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","4"],"load":5.833333333333334,"idle":2.1666666666666665,"model_loads":{"a":8.5,"b":4.5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":5.833333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","3"],"load":8,"idle":0,"model_loads":{"a":8,"b":8},"overrun_probability":0.5,"name":null,"operators":1,"cycle":8,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 8: a needs 8.5 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"4","from_station":null,"to_station":1}],"conflicts":[],"remedies":null}', 4);
INSERT INTO public.results VALUES ('18f2cb0a6733af20dce8be8c08473f15', 'feasible', 'mixed_model', 'auto', 0.11927102333267067, 0.11927102333267067, '18f2cb0a6dacb43fe36074ba226eda1d', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0845,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"balance":{"id":"18f2cb0a6dacb43fe36074ba226eda1d","line_id":"18f2cb0a673069c002a3f96492824c6f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5}}}', '{"outcome":"feasible","objective":"mixed_model","method":"auto","value":0.11927102333267067,"lower_bound":0.11927102333267067,"gap":0,"seconds":0.0845,"message":"2 stations, heaviest load 7.5. Ranked first of 1 non-dominated balances.","warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."],"history":[{"seconds":0.082,"value":0.11927102333267067}],"balance":{"id":"18f2cb0a6dacb43fe36074ba226eda1d","line_id":"18f2cb0a673069c002a3f96492824c6f","cycle_time":7.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{},"total_time":13.833333333333334,"max_load":7.5,"min_load":6.333333333333334,"mean_load":6.916666666666667,"efficiency":0.9222222222222223,"balance_delay":0.07777777777777778,"idle_time":1.1666666666666667,"sum_squared_loads":96.36111111111111,"squared_idle_time":1.3611111111111112,"smoothness_index":1.1666666666666667,"mad":0.5833333333333334,"variance":0.3402777777777778,"range":1.1666666666666667,"cumulative_difference":0.5833333333333334,"balance_index":0.11927102333267067,"sorted_loads":[7.5,6.333333333333334],"model_spread":0.9428090415820634,"peak_load":9,"overrun_probability":0.5},"stations":[{"number":1,"tasks":["1","3"],"load":6.333333333333334,"idle":1.1666666666666667,"model_loads":{"a":9,"b":5},"overrun_probability":0.0,"name":null,"operators":1,"cycle":6.333333333333334,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}},{"number":2,"tasks":["2","4"],"load":7.5,"idle":0,"model_loads":{"a":7.5,"b":7.5},"overrun_probability":0.5,"name":null,"operators":1,"cycle":7.5,"operator":null,"return_tasks":null,"schedule":null,"equipment":[],"uses":{}}],"warnings":["Loads are means over the mix, and some models take longer than the cycle time 7.5: a needs 9 at station 1. Set peak_time to cap each model''s load."]},"alternatives":[],"moves":[{"task":"2","from_station":1,"to_station":2},{"task":"3","from_station":2,"to_station":1},{"task":"4","from_station":null,"to_station":2}],"conflicts":[],"remedies":null}', 4);
INSERT INTO public.results VALUES ('18f2cb0a6ea7f662679718fe8093ddd9', 'infeasible', 'smoothness', 'auto', NULL, NULL, NULL, '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0045,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"balance":null}', '{"outcome":"infeasible","objective":"smoothness","method":"auto","value":null,"lower_bound":null,"gap":null,"seconds":0.0045,"message":"No balance exists. It works with a cycle time of 12 or with 3 stations.","warnings":[],"history":[],"balance":null,"alternatives":[],"moves":null,"conflicts":[],"remedies":{"cycle_time":12,"stations":3,"operators":null}}', 4);
INSERT INTO public.results VALUES ('18f2cb0a71995b66383080404de1a6f4', 'optimal', 'min_operators', 'auto', 3, 3, '18f2cb0a73c952f899154949773424a1', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0152,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"balance":{"id":"18f2cb0a73c952f899154949773424a1","line_id":"18f2cb0a7196f932b0cfb63a9174f794","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_operators","method":"auto","value":3,"lower_bound":3,"gap":0,"seconds":0.0152,"message":"2 stations, 3 operators, longest cycle 10. Proved optimal.","warnings":[],"history":[{"seconds":0.00225,"value":3}],"balance":{"id":"18f2cb0a73c952f899154949773424a1","line_id":"18f2cb0a7196f932b0cfb63a9174f794","cycle_time":10,"violations":[],"metrics":{"stations":2,"operators":3,"equipment":{"press":1,"saw":3},"total_time":30,"max_load":10,"min_load":10,"mean_load":10,"efficiency":1,"balance_delay":0,"idle_time":0,"sum_squared_loads":300,"squared_idle_time":0,"smoothness_index":0,"mad":0,"variance":0,"range":0,"cumulative_difference":0,"balance_index":0,"sorted_loads":[10,10,10],"model_spread":0,"peak_load":10,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","3"],"load":10,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":10,"operator":null,"return_tasks":["3"],"schedule":null,"equipment":["press","saw"],"uses":{"space":3.5}},{"number":2,"tasks":["2"],"load":20,"idle":0,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":10,"operator":null,"return_tasks":[],"schedule":null,"equipment":["saw"],"uses":{}}],"warnings":[]},"alternatives":[],"moves":[],"conflicts":[],"remedies":null}', 4);
INSERT INTO public.results VALUES ('18f2cb0a76b6e01bf0dcaf6a69b47175', 'optimal', 'min_cycle_time', 'auto', 11.5, 11.5, '18f2cb0a78de2c23b25399c1b1b60c32', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0152,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"balance":{"id":"18f2cb0a78de2c23b25399c1b1b60c32","line_id":"18f2cb0a76b4cc89a88fad80e0b92f82","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_cycle_time","method":"auto","value":11.5,"lower_bound":11.5,"gap":0,"seconds":0.0152,"message":"2 stations, 2 operators, heaviest load 11.5. Proved optimal.","warnings":[],"history":[{"seconds":0.00304,"value":15},{"seconds":0.00336,"value":11.5}],"balance":{"id":"18f2cb0a78de2c23b25399c1b1b60c32","line_id":"18f2cb0a76b4cc89a88fad80e0b92f82","cycle_time":11.5,"violations":[],"metrics":{"stations":2,"operators":2,"equipment":{"press":1,"saw":2},"total_time":18.5,"max_load":11.5,"min_load":7,"mean_load":9.25,"efficiency":0.8043478260869565,"balance_delay":0.1956521739130435,"idle_time":4.5,"sum_squared_loads":181.25,"squared_idle_time":20.25,"smoothness_index":4.5,"mad":2.25,"variance":5.0625,"range":4.5,"cumulative_difference":2.25,"balance_index":0.3439978935502123,"sorted_loads":[11.5,7],"model_spread":0,"peak_load":11.5,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2"],"load":11.5,"idle":0,"model_loads":null,"overrun_probability":null,"name":"=ST<010>","operators":1,"cycle":11.5,"operator":"A","return_tasks":null,"schedule":null,"equipment":["press","saw"],"uses":{"space":1.5}},{"number":2,"tasks":["3"],"load":7,"idle":4.5,"model_loads":null,"overrun_probability":null,"name":null,"operators":1,"cycle":7,"operator":"<B>","return_tasks":null,"schedule":null,"equipment":["saw"],"uses":{"space":2}}],"warnings":[]},"alternatives":[],"moves":[{"task":"2","from_station":2,"to_station":1},{"task":"3","from_station":1,"to_station":2}],"conflicts":[],"remedies":null}', 4);
INSERT INTO public.results VALUES ('18f2cb0a7bee41ee31e5e6f234e0e1df', 'optimal', 'min_stations', 'auto', 1, 1, '18f2cb0a7e12f1ff0bc7071f95533d95', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0168,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"balance":{"id":"18f2cb0a7e12f1ff0bc7071f95533d95","line_id":"18f2cb0a7beb87c9114e64d875164068","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null}}}', '{"outcome":"optimal","objective":"min_stations","method":"auto","value":1,"lower_bound":1,"gap":0,"seconds":0.0168,"message":"1 station, 2 operators, longest cycle 9. Proved optimal.","warnings":[],"history":[{"seconds":0.00656,"value":1}],"balance":{"id":"18f2cb0a7e12f1ff0bc7071f95533d95","line_id":"18f2cb0a7beb87c9114e64d875164068","cycle_time":9,"violations":[],"metrics":{"stations":1,"operators":2,"equipment":{},"total_time":11,"max_load":9,"min_load":5,"mean_load":5.5,"efficiency":0.6111111111111112,"balance_delay":0.3888888888888889,"idle_time":7,"sum_squared_loads":61,"squared_idle_time":25,"smoothness_index":1,"mad":0.5,"variance":0.25,"range":1,"cumulative_difference":0.5,"balance_index":0.128564869306645,"sorted_loads":[6,5],"model_spread":0,"peak_load":6,"overrun_probability":null},"stations":[{"number":1,"tasks":["1","2","3"],"load":11,"idle":7,"model_loads":null,"overrun_probability":null,"name":null,"operators":2,"cycle":9,"operator":null,"return_tasks":null,"schedule":[{"side":"left","load":6,"tasks":[{"id":"1","start":0,"end":2},{"id":"2","start":2,"end":6}]},{"side":"right","load":5,"tasks":[{"id":"1","start":0,"end":2},{"id":"3","start":6,"end":9}]}],"equipment":[],"uses":{}}],"warnings":[]},"alternatives":[],"moves":null,"conflicts":[],"remedies":null}', 4);
INSERT INTO public.schedules VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '1', 1, 1, 'left', 0, 2);
INSERT INTO public.schedules VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '2', 1, 1, 'left', 2, 6);
INSERT INTO public.schedules VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '1', 2, 1, 'right', 0, 2);
INSERT INTO public.schedules VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', '3', 2, 1, 'right', 6, 9);
INSERT INTO public.station_equipment VALUES ('18f2cb0a73c952f899154949773424a1', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2cb0a73c952f899154949773424a1', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cb0a73c952f899154949773424a1', 2, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 1, 'press');
INSERT INTO public.station_equipment VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 1, 'saw');
INSERT INTO public.station_equipment VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 2, 'saw');
INSERT INTO public.station_uses VALUES ('18f2cb0a73c952f899154949773424a1', 1, 'space', 3.5);
INSERT INTO public.station_uses VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 1, 'space', 1.5);
INSERT INTO public.station_uses VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 2, 'space', 2);
INSERT INTO public.stations VALUES ('18f2cb0a641068c23c024d5aa35a5a10', 1, 5.833333333333334, 2.1666666666666665, NULL, 1, NULL, 5.833333333333334);
INSERT INTO public.stations VALUES ('18f2cb0a641068c23c024d5aa35a5a10', 2, 8, 0, NULL, 1, NULL, 8);
INSERT INTO public.stations VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', 1, 6.333333333333334, 1.1666666666666667, NULL, 1, NULL, 6.333333333333334);
INSERT INTO public.stations VALUES ('18f2cb0a6dacb43fe36074ba226eda1d', 2, 7.5, 0, NULL, 1, NULL, 7.5);
INSERT INTO public.stations VALUES ('18f2cb0a73c952f899154949773424a1', 1, 10, 0, '=ST<010>', 1, NULL, 10);
INSERT INTO public.stations VALUES ('18f2cb0a73c952f899154949773424a1', 2, 20, 0, NULL, 2, NULL, 10);
INSERT INTO public.stations VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 1, 11.5, 0, '=ST<010>', 1, 'A', 11.5);
INSERT INTO public.stations VALUES ('18f2cb0a78de2c23b25399c1b1b60c32', 2, 7, 4.5, NULL, 1, '<B>', 7);
INSERT INTO public.stations VALUES ('18f2cb0a7e12f1ff0bc7071f95533d95', 1, 11, 7, NULL, 2, NULL, 9);
INSERT INTO public.stations VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', 1, 8.333333333333334, 0, NULL, 1, NULL, 8.333333333333334);
INSERT INTO public.stations VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', 2, 3, 5.333333333333333, NULL, 1, NULL, 3);
INSERT INTO public.stations VALUES ('18f2cb0a7f198d9c4d94cc7d58f586c3', 3, 0, 8.333333333333334, NULL, 1, NULL, 0);
INSERT INTO public.tallies VALUES ('ended', 'completed feasible', 1);
INSERT INTO public.tallies VALUES ('solving', '0.1', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed infeasible', 1);
INSERT INTO public.tallies VALUES ('ended', 'completed optimal', 4);
INSERT INTO public.tallies VALUES ('solving', '0.05', 5);
INSERT INTO public.tallies VALUES ('solving', 'sum', 0.20289000000000001);
INSERT INTO public.tallies VALUES ('waiting', '0.01', 6);
INSERT INTO public.tallies VALUES ('waiting', 'sum', 0.043669);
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
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_pk PRIMARY KEY (balance_id, task_id, operator);
ALTER TABLE ONLY public.station_equipment
    ADD CONSTRAINT station_equipment_pk PRIMARY KEY (balance_id, station, kind);
ALTER TABLE ONLY public.station_uses
    ADD CONSTRAINT station_uses_pk PRIMARY KEY (balance_id, station, name);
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
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.station_equipment
    ADD CONSTRAINT station_equipment_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.station_uses
    ADD CONSTRAINT station_uses_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT stations_balance_id_fk FOREIGN KEY (balance_id) REFERENCES public.balances(id) ON DELETE CASCADE;
