"""This module lists the words that task tables use, in the main manufacturing languages.

Text is compared by its key: its words in lower case, without accents, spaces or punctuation. So `Task-ID` and `task id`
have the same key. Each constant is a set of keys that mean the same thing, written as a comma-separated list.
"""

import re
import unicodedata

# This matches between `duration` and `Sec` in `durationSec`. Two small letters must precede, so `kW` stays whole.
_CAMEL_CASE_BOUNDARY = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
# This matches a run of letters and digits of any script.
_WORD = re.compile(r"[^\W_]+")


def words_of(text: str) -> list[str]:
    """Split text such as `durationSec`, `İşlem Süresi` or `task_ID` into lower-case words without accents."""
    text = unicodedata.normalize("NFKC", text)
    text = _CAMEL_CASE_BOUNDARY.sub(" ", text)
    text = text.replace("#", " no ").replace("°", "o")  # Both `#` and `N°` mean "no", for number.

    decomposed = unicodedata.normalize("NFKD", text.casefold())
    unaccented = "".join(character for character in decomposed if not unicodedata.combining(character))
    text = unicodedata.normalize("NFC", unaccented)  # This puts Korean syllables together again.
    text = text.replace("ı", "i").replace("ł", "l")  # Unicode does not decompose these two letters.
    return _WORD.findall(text)


def key_of(text: str) -> str:
    """Return the form in which text is compared: its normalised words, joined without spaces."""
    return "".join(words_of(text))


def keys_of(names: str) -> frozenset[str]:
    """Return the keys of a comma-separated list of words and phrases."""
    return frozenset(key_of(name) for name in names.split(","))


TASK = keys_of(
    "task, tasks, operation, operations, op, oper, job, activity, step, element, work element, process, process step,"
    "aufgabe, vorgang, arbeitsgang, arbeitsvorgang, arbeitsschritt, tätigkeit, avo, schritt, tarea, tareas,"
    "operación, actividad, elemento, tâche, tâches, activité, étape, attività, operazione, compito, fase, tarefa,"
    "atividade, operação, iş elemanı, iş, işlem, görev, operasyon, aktivitas, tugas, operasi, elemen kerja, zadanie,"
    "operacja, taak, úkol, operace, операция, задача, 任务, 任務, 工序, 作业, 作業, 作业元素, 工步, 工程, 要素作業,"
    "作業要素, タスク, 요소작업, 작업, 공정"
)
# These mark an identifier, as in `Task ID`.
CODE = keys_of(
    "id, code, key, ref, kode, codigo, codice, kod, kodu, kennung, vornr, код, 编号, 編號, 代码, 代号, 番号, コード,"
    "记号, 記号, 번호, 코드"
)
# These mark a running number, which may be the task's id or may only count the rows.
SERIAL = keys_of("no, nr, num, number, nummer, numero, n, nomor, sno, sl no, sr no, index, item, pos, номер, 序号, 号")
NAME = keys_of(
    "name, names, description, desc, label, title, text, ltxa1, bezeichnung, beschreibung, benennung, kurztext,"
    "nombre, descripción, nom, désignation, libellé, nome, descrizione, descrição, ad, adı, açıklama, tanım, nama,"
    "deskripsi, keterangan, nazwa, opis, naam, omschrijving, название, наименование, описание, 名称, 名稱, 名, 描述,"
    "内容, 名前, 説明, 명, 이름, 내용, 설명"
)
TIME = keys_of(
    "time, times, duration, durations, zeit, zeiten, dauer, tiempo, tiempos, duración, temps, durée, tempo, tempi,"
    "durata, duração, süre, süresi, zaman, waktu, durasi, czas, tijd, duur, čas, время, длительность, 时间, 時間,"
    "工时, 工時, 工数, 시간"
)
# As a whole header, each of these means the task's time.
TIME_HEADERS = keys_of(
    "ct, sam, smv, t, ti, te, usage rate, usage rate or amount, run rate, labor hours, labour hours, vorgabewert,"
    "time cycle, time in mins, work content, vorgabezeit, bearbeitungszeit, arbeitszeit, montagezeit,"
    "ausführungszeit, prozesszeit, stückzeit, temps opératoire, 所要時間, 标准工时, 标准时间, 標準時間, 소요시간,"
    "표준시간"
)
# Beside a word for time, these still mean the task's time, as in `Standard time`.
PLAIN_TIME = keys_of(
    "processing, standard, std, average, avg, mean, operating, execution, work, run, in, of, de, di, del, della, da,"
    "do, d, la, exécution, ejecución, esecuzione, execução, estándar, padrão, medio, moyen, standart, baku, proses"
)
# Beside a word for time, these mean some other time, such as `Setup time`, which is never taken for the task's.
OTHER_TIME = keys_of(
    "cumulative, cum, setup, start, end, finish, idle, wait, waiting, slack, takt, lead, queue, mode, stamp, rüst,"
    "rüstzeit, taktzeit, wartezeit, leerzeit, acumulado, available, preparación, réglage, 累计, 累計, 节拍, タクト"
)
# Time columns that differ by these words, such as `Min time` and `Max time`, are kinds of time and not models.
KINDS_OF_TIME = keys_of(
    "min, max, minimum, maximum, manual, machine, auto, walk, walking, observed, normal, standard, average, mean,"
    "planned, actual, target, old, new, before, after, optimistic, pessimistic, likely, total, cycle, va, nva, labor,"
    "labour, ist, soll, real, obs, trial, sample, processing"
)
PREDECESSORS = keys_of(
    "predecessor, predecessors, predecesor, predecesores, predecesora, predecesoras, pred, preds, precedence,"
    "precedences, precedent, precedents, preceding, preceded, precedente, precedentes, precedenti, precedenza,"
    "precedenze, precedência, precedências, predecessora, predecessoras, predecessore, predecessori, predecessores,"
    "prédécesseur, prédécesseurs, antécédent, antécédents, antériorité, antériorités, antecesor, antecesores,"
    "dependency, dependencies, depends, dependencia, dependencias, prerequisite, prerequisites, previous, prev,"
    "blocked by, blocked by operation ids, after, must follow, follows, requires, vorgänger, vorgaenger,"
    "voraussetzung, öncül, öncüller, öncülü, öncelik ilişkisi, pendahulu, poprzednik, poprzedniki, voorganger,"
    "voorgangers, предшественник, предшественники, предшествующие, 紧前, 緊前, 前置, 前序, 先行, 前工程, 前作業,"
    "선행"
)
SUCCESSORS = keys_of(
    "successor, successors, succ, succs, follower, followers, following, next, followed by, precedes, blocks,"
    "needed by operation ids, nachfolger, sucesor, sucesores, sucesora, sucesoras, successeur, successeurs,"
    "successore, successori, sucessor, sucessores, sucessora, sucessoras, ardıl, ardıllar, penerus, następnik,"
    "последователи, 紧后, 緊後, 后续, 后置, 後続, 後工程, 후행, 후속"
)
STATION = keys_of(
    "station, stations, workstation, workstations, work station, ws, arbeitsstation, arbeitsplatz, estación,"
    "estaciones, puesto, poste, postes, stazione, stazioni, postazione, postazioni, estação, estações, posto,"
    "istasyon, stasiun, stanowisko, stationen, станция, 工位, 工作站, 工站, ステーション, 작업장, 스테이션"
)
# Beside a word for station, these mean the station where a task is done today.
CURRENT = keys_of(
    "current, assigned, existing, actual, today, aktuelle, aktueller, aktuell, ist, actuel, actuelle, attuale, atual,"
    "mevcut, 当前, 现, 現在, 現, の, 현재"
)
# Beside a word for station, these mean the stations where a task may be done.
ALLOWED = keys_of(
    "allowed, permitted, eligible, possible, fixed, pinned, erlaubte, zulässige, permitidas, permitidos, autorisés,"
    "autorisées, ammesse, consentite, 允许, 可用, 許可, 허용"
)
DEVIATION = keys_of(
    "sd, stdev, stddev, std dev, sigma, σ, deviation, standardabweichung, desviación, écart type, deviazione, desvio,"
    "sapma, deviasi, 标准差, 標準差, 標準偏差, 표준편차"
)
# These head a column that numbers the tasks in working order.
SEQUENCE = keys_of(
    "sequence, sequence id, sequence no, seq, seq no, order, reihenfolge, folge, secuencia, ordre, sequenza, sıra,"
    "sequência, ordem, orden, ordine, séquence, volgorde, kolejność, pořadí, urutan, порядок, sıra no, operation seq,"
    "operation sequence, op seq, sequence number, 顺序, 順序, 순서"
)
# These two sets head the columns of a list of arcs.
ARC_FROM = keys_of("from, from node, from task, source, before, von, de, desde, da, origen, i")
ARC_TO = keys_of("to, to node, to task, target, after, nach, a, hasta, vers, destino, j")
# These name a sheet of arcs.
ARCS = keys_of("arc, arcs, edge, edges, relation, relations, precedence, precedences, links, vorrang, graph")
MODEL = keys_of(
    "model, models, product, products, variant, variants, modell, modelle, produkt, variante, modelo, producto,"
    "produit, produto, prodotto, ürün, produk, wyrób, изделие, style, 产品, 產品, 製品, 제품, modèle, modello, 型号,"
    "机型, 機種, 모델"
)
# These head the models' shares of demand.
SHARE = keys_of(
    "share, shares, demand, mix, ratio, weight, volume, quantity, anteil, demanda, part, quota, stückzahl, 比例,比率"
)
TOGETHER = keys_of(
    "together, together with, same station as, juntas, ensemble, linked, linked tasks, same station, zusammen"
)
APART = keys_of(
    "apart, apart from, not with, incompatible with, unverträglich, incompatibles, incompatible, incompatible tasks,"
    "getrennt"
)
# These head columns of numbers that are not times.
NOT_A_TIME = keys_of(
    "cost, costs, price, qty, quantity, people, workers, operators, skill, level, weight, priority, rank, x, y,"
    "count, rating, allowance, frequency, kosten, menge, anzahl, gewicht, costo, coste, cantidad, coût, rate, target,"
    "output, capacity, pcs, pieces, efficiency, manpower, year, date, revision, rev, version, part, torque, length,"
    "width, height, mass, score, preis, precio, prix, peso, poids, nivel, niveau, stufe, line"
)
# In a cell, these stand for an empty list or a missing value.
NONE = keys_of(
    "none, no, nil, null, nan, na, n/a, 0, start, keine, keiner, kein, ohne, ninguno, ninguna, aucun, aucune, néant,"
    "nessuno, nessuna, nenhum, nenhuma, yok, tidak ada, brak, geen, нет, 无, 無, 没有, なし, 無し, 없음, end, false"
)
# These two sets label rows and columns that summarise others.
TOTAL = keys_of(
    "total, totals, subtotal, grand total, sum, total time, total work, total work content, summe, gesamt,"
    "gesamtzeit, gesamtsumme, zwischensumme, suma, somme, totale, somma, soma, toplam, jumlah, razem, totaal, итого,"
    "ergebnis, gesamtergebnis, total general, total geral, sous total, genel toplam, celkem, 集計, 汇总, всего, 合计,"
    "合計, 总计, 總計, 総計, 計, 小計, 小计, 합계, 총계"
)
STATISTIC = keys_of(
    "average, mean, max, min, maximum, minimum, count, efficiency, mittelwert, promedio, moyenne, media, 平均"
)
# These two sets label single cells whose values are suggested for the request.
CYCLE_TIME = keys_of(
    "cycle time, takt, takt time, taktzeit, zykluszeit, tiempo de ciclo, temps de cycle, tempo ciclo, tempo di ciclo,"
    "tempo de ciclo, çevrim süresi, waktu siklus, 节拍, 节拍时间, タクトタイム, サイクルタイム, 사이클타임"
)
STATION_COUNT = keys_of(
    "stations, number of stations, num stations, workstations, stationen, anzahl stationen, estaciones"
)
_UNIT_SPELLINGS = {
    "ms": "ms, msec, milliseconds",
    "s": "s, sec, secs, second, seconds, sek, sekunde, sekunden, seg, segundo, seconde, segundos,"
    "secondes, secondi, sn, saniye, detik, сек, с, 秒, 초",
    "min": "min, mins, minute, minutes, minuto, minuten, minutos, minuti, dk, dakika, menit, мин, 分, 分钟, 分鐘, 분",
    "h": "h, hr, hrs, hour, hours, hur, stunde, stunden, hora, horas, heure, heures, ore, saat, jam, 小时",
    "d": "day, days, tag, tage, día, días, jour, jours, giorno, giorni, dia, dias, gün, hari, dni, 天, 일",
    "tmu": "tmu",
    "cmin": "cmin, 1/100 min, min/100, 0.01 min, centiminutes, hundredths of a minute",
}
# This maps the key of every spelling of a time unit to the unit's short name.
UNITS = {key: unit for unit, spellings in _UNIT_SPELLINGS.items() for key in keys_of(spellings)}
