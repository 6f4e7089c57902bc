"""This module lists the words for what a table may say about a task besides its id, time and precedence relations.

Each constant is a set of keys, as in `vocabulary`. These words are only hints, and some are in several sets. The table
reader checks a column's cells before it trusts such a header.
"""

from balancing.formats.cells.vocabulary import keys_of

# These say how many times a task is done on one unit.
QUANTITY = keys_of(
    "qty, quantity, count, repeats, repetitions, reps, multiplier, occurrences, menge, anzahl, stück, wiederholungen,"
    "cantidad, cant, veces, repeticiones, quantité, qté, quantità, qtà, ripetizioni, quantidade, qtd, qtde, adet,"
    "miktar, tekrar, kuantitas, ilość, aantal, počet, množství, количество, кол во, 数量, 次数, 回数, 個数, 수량,"
    "횟수"
)
# These say on what share of the units a task is done.
FREQUENCY = keys_of(
    "frequency, freq, occurrence, take rate, option rate, penetration, probability, häufigkeit, frequenz, einbaurate,"
    "verbaurate, frecuencia, fréquence, taux de monte, frequenza, frequência, frekans, sıklık, frekuensi,"
    "częstotliwość, frequentie, četnost, частота, 频次, 频率, 頻度, 装配率, 装着率, 빈도"
)
# These say how many units one time covers.
BASE_QUANTITY = keys_of(
    "base quantity, base qty, base, bmsch, lot size, batch size, batch, per, every, pieces per cycle,"
    "every n, every nth, every n pcs, every n pieces, every n units, every n parts, every n cycles, one in, 1 in,"
    "parts per cycle, units per cycle, pcs per cycle, cavities, basismenge, bezugsmenge, losgröße, cantidad base,"
    "tamaño de lote, quantité de base, quantità base, quantità di base, quantidade base, quantidade básica,"
    "baz miktar, ilość bazowa, 基本数量, 基準数量, 批量, 기준수량"
)
# These head a time study's judgement of the observed worker's pace.
RATING = keys_of(
    "rating, performance, pace, leistungsgrad, valoración, calificación, actividad, ritmo, allure, activité,"
    "jugement, rendimento, avaliação, efficienza, takdir, performans, penyesuaian, 评比, 评定, レイティング, 레이팅"
)
# These head the extra time that is granted for personal needs, fatigue and delays.
ALLOWANCE = keys_of(
    "allowance, allowances, pfd, pf d, fatigue, verteilzeit, verteilzeitzuschlag, zuschlag, suplemento, suplementos,"
    "tolerancia, tolerâncias, tolerância, holgura, majoration, repos, maggiorazione, maggiorazioni, tolerans,"
    "kelonggaran, narzut, toeslag, 宽放, 寬放, 余裕, 여유"
)
# These head a column that gives each row's time unit.
UNIT = keys_of(
    "unit, units, uom, um, einheit, zeiteinheit, unidad, unité, unità, unidade, birim, satuan, 单位, 単位, 단위"
)
# These head single stopwatch readings, as in `Obs 1` and `Obs 2`.
READING = keys_of(
    "obs, observation, observations, reading, readings, trials, messungen, lecturas, observaciones, relevés,"
    "trial, sample, lap, measurement, study, messung, aufnahme, zyklus, lectura, toma,"
    "observación, medición, ciclo, relevé, mesure, rilievo, misura, leitura, tomada, medida, ölçüm, gözlem,"
    "pengamatan, pomiar, meting, замер, 观测, 観測, 測定, 测量, 回目, 측정, 관측"
)
# In a time study, the rating turns observed time into normal time, and the allowance turns that into standard time.
OBSERVED = READING | keys_of(
    "observed, measured, stopwatch, gemessen, gemessene, istzeit, observado, medido, cronometrado, observé, mesuré,"
    "rilevato, osservato, gözlenen, ölçülen"
)
NORMAL = keys_of("normal, normalzeit, grundzeit, normale, 正常, 正味, 정미")
STANDARD = keys_of(
    "standard, std, sam, smv, allowed, vorgabezeit, estándar, padrão, standart, baku, alloué, 标准, 標準, 표준"
)
MEAN = keys_of("average, avg, mean, mittel, mittelwert, promedio, media, médio, medio, moyenne, ortalama, 平均, 평균")
# These name parts of a task's time during which the operator does no work.
NOT_WORK = keys_of(
    "machine, auto, automatic, wait, waiting, maschine, maschinenzeit, máquina, macchina, makine, 机器, 機械, 自動,自动"
)
# These head columns that add up to a task's time, such as manual, walking and machine time.
TIME_PARTS = (
    keys_of(
        "va, nva, manual, walk, walking, labor, labour, nnva, value added, non value added, waste, handling, pick,"
        "pickup, place, inspection, travel, motion, manuell, maschine, maschinenzeit, handzeit, wegzeit, laufzeit,"
        "nebenzeit, hauptzeit, gehen, wertschöpfend, máquina, caminar, desplazamiento, deslocamento, manuel, marche,"
        "déplacement, manuale, macchina, makine, yürüme, 手作业, 手作業, 步行, 歩行, 机器, 機械, 自動, 自动, 보행"
    )
    | NOT_WORK
)
# These are common names of product models.
VARIANTS = keys_of(
    "basic, base, standard, plus, pro, sport, premium, deluxe, luxury, comfort, eco, small, medium, large, xl, lhd,rhd"
)
PEOPLE = keys_of(
    "operator, operators, worker, workers, people, persons, person, manpower, headcount, manning, crew, staff, men,"
    "employee, employees, roster, team, werker, mitarbeiter, personen, bediener, operario, operarios, operador,"
    "operadores, personas, opérateur, opérateurs, effectif, operatore, operatori, addetti, pessoas, operatör, işçi,"
    "kişi, pekerja, pracownicy, pracownik, osoby, 人数, 人員, 作业员, 作業者, 인원, 작업자"
)
EQUIPMENT = keys_of(
    "equipment, machine, machines, machinery, mc, m c, tool, tools, tooling, fixture, maschine, maschinen, anlage,"
    "betriebsmittel, werkzeug, máquina, máquinas, equipo, herramienta, équipement, outil, outillage, macchina,"
    "attrezzatura, equipamento, ferramenta, makine, makina, ekipman, mesin, alat, maszyna, narzędzie, stroj,"
    "оборудование, 设备, 設備, 机器, 机种, 工具, 설비, 기계"
)
SIDE = keys_of("side, direction, seite, lado, côté, lato, taraf, yön, sisi, strona, сторона, 方位, 左右, 側, 방향")
AREA = keys_of(
    "area, work area, zone, work zone, mounting position, bereich, arbeitsbereich, einbauort, zona, área, bölge,"
    "strefa, 区域, 部位, エリア, 구역"
)
CATEGORY = keys_of(
    "category, class, classification, type, task type, work type, activity type, va nva, value, value added,"
    "kategorie, art, categoría, tipo, catégorie, kategori, kategoria, категория, 类别, 分类, 分類, 区分, 분류"
)
# These name amounts that add up within a station. The dictionary's keys are their names in a task's `uses`.
USES = {
    "space": keys_of(
        "space, floor space, footprint, area, platz, platzbedarf, fläche, espacio, superficie, espace, surface, spazio,"
        "espaço, alan, 面积, 面積, 면적"
    ),
    "strain": keys_of("strain, ergo, ergonomic, ergonomics, ergonomie, ergonomía, eaws, rula, reba, ocra, belastung"),
}
WORK_CENTRE = keys_of(
    "work center, work centre, arbpl, centro de trabajo, centro de trabalho, poste de charge, 工作中心"
)
MAX_PARALLEL = keys_of("max parallel, maximum parallel, max copies")
# These two sets head a row's depth in an outline. The words in `LEVEL` may also mean other things.
OUTLINE = keys_of(
    "outline level, indent, indent level, gliederungsebene, nivel de esquema, niveau hiérarchique, livello struttura,"
    "nível da estrutura de tópicos, anahat düzeyi, 大纲级别, アウトライン レベル, 개요 수준"
)
LEVEL = keys_of("level, ebene, stufe, nivel, niveau, livello, nível, seviye, poziom, 层级, レベル")
# These head the numbers of a work breakdown structure, such as 1.2.3.
WBS = keys_of("wbs, wbs code, outline number, psp, psp code, edt, gliederungsnummer")
# These head a column that tells several routings in one table apart.
ROUTING = keys_of(
    "line, plant, routing, route, alternative, revision, version, material, item number, article, sku, arbeitsplan,"
    "linie, werk, artikel, línea, artículo, ligne, gamme, linea, articolo, linha, 产线, 物料, 品番, 품번"
)
# These head a column that says whether a row is in use.
STATUS = keys_of(
    "status, active, inactive, obsolete, deleted, enabled, include, in use, aktiv, estado, activo, actif, ativo"
)
# The sets from here to `CANNOT` mostly match the contents of cells, and not headers.
OUT_OF_USE = keys_of(
    "obsolete, inactive, deleted, cancelled, canceled, removed, old, superseded, entfällt, gelöscht, inaktiv,"
    "veraltet, obsoleto, inactivo, eliminado, supprimé, inactif, annulé, inativo"
)
PER_LOT = keys_of("lot, per lot, batch, per batch, per order, los, pro los, lote, por lote, par lot, lotto")
ALL = keys_of("all, any, both, common, alle, todos, todas, tous, toutes, tutti, tutte, hepsi, 全部, 共通, 공통")
YES = keys_of("1, x, y, yes, true, ok, ja, sí, si, oui, sim, evet, tak, 是")
NO = keys_of("0, n, no, false, nein, non, não, hayır, nie, 否")
CANNOT = keys_of("cannot, cannot do, can t, not trained, unable, inf, kann nicht, no puede, ne peut pas, non può")
# These label the figures about the whole line that often stand under the tasks.
LINE_FIGURES = keys_of(
    "headcount, line rate, people, por hora, pro stunde, par heure, por turno, personas, personal,"
    "work content, total, takt, cycle time, efficiency, operators, workers, manpower, stations, target, output,"
    "demand, capacity, shift, per hour, per day, per shift, pitch, bottleneck, balance, available time, working time,"
    "allowance, arbeitsinhalt, taktzeit, mitarbeiter, schicht, stückzahl, auslastung, eficiencia, operarios, turno,"
    "demanda, producción, meta, opérateurs, cadence, rendement, eficiência, operadores, efficienza, verimlilik, 效率,"
    "人数, 产量"
)
_KEYS_BY_SIDE = {
    "left": keys_of(
        "l, left, lh, links, izquierda, izquierdo, izq, i, gauche, g, sinistra, sinistro, sx, esquerda, esquerdo, sol,"
        "左, 좌"
    ),
    "right": keys_of(
        "r, right, rh, rechts, derecha, derecho, der, d, droite, droit, destra, destro, dx, direita, direito, sağ, 右,"
        "우"
    ),
    "either": ALL | keys_of("e, either, b, l r, beide, beliebig, egal, ambos, cualquiera, indifférent, entrambi"),
}
# This maps the key of every word for a side to "left", "right" or "either".
SIDES = {key: side for side, keys in _KEYS_BY_SIDE.items() for key in keys}
