"""The words that task tables use, in the main manufacturing languages. Case, accents and spacing do not matter."""

import re
import unicodedata


def words_of(text: str) -> list[str]:
    """`durationSec`, `İşlem Süresi` and `task_ID` as plain lower-case words."""
    text = (
        re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
        .replace("#", " no ")
        .replace("°", "o")
    )
    bare = "".join(part for part in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(part))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare).replace("ı", "i").replace("ł", "l"))


def key_of(text: str) -> str:
    return "".join(words_of(text))


def keys_of(names: str) -> frozenset[str]:
    return frozenset(key_of(name) for name in names.split(","))


TASK = keys_of(
    "task, tasks, operation, operations, op, oper, job, activity, step, element, work element, process, process step,"
    "aufgabe, vorgang, arbeitsgang, arbeitsvorgang, arbeitsschritt, tätigkeit, avo, schritt, tarea, tareas,"
    "operación, actividad, elemento, tâche, tâches, activité, étape, attività, operazione, compito, fase, tarefa,"
    "atividade, operação, iş elemanı, iş, işlem, görev, operasyon, aktivitas, tugas, operasi, elemen kerja, zadanie,"
    "operacja, taak, úkol, operace, операция, задача, 任务, 任務, 工序, 作业, 作業, 作业元素, 工步, 工程, 要素作業,"
    "作業要素, タスク, 요소작업, 작업, 공정"
)
CODE = keys_of(
    "id, code, key, ref, kode, codigo, codice, kod, kodu, kennung, vornr, код, 编号, 編號, 代码, 代号, 番号, コード,"
    "记号, 記号, 번호, 코드"
)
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
TIME_HEADERS = keys_of(
    "ct, sam, smv, t, ti, te, usage rate, usage rate or amount, run rate, labor hours, labour hours, vorgabewert,"
    "time cycle, time in mins, work content, vorgabezeit, bearbeitungszeit, arbeitszeit, montagezeit,"
    "ausführungszeit, prozesszeit, stückzeit, temps opératoire, 所要時間, 标准工时, 标准时间, 標準時間, 소요시간,"
    "표준시간"
)
# With a word for time, these still mean the task's time.
PLAIN_TIME = keys_of(
    "processing, standard, std, average, avg, mean, operating, execution, work, run, in, of, de, di, del, della, da,"
    "do, d, la, exécution, ejecución, esecuzione, execução, estándar, padrão, medio, moyen, standart, baku, proses"
)
# With a word for time, these mean some other time, which is never taken for the task's.
OTHER_TIME = keys_of(
    "cumulative, cum, setup, start, end, finish, idle, wait, waiting, slack, takt, lead, queue, mode, stamp, rüst,"
    "rüstzeit, taktzeit, wartezeit, leerzeit, acumulado, available, preparación, réglage, 累计, 累計, 节拍, タクト"
)
# Columns that differ by these are kinds of time, not models.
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
CURRENT = keys_of(
    "current, assigned, existing, actual, today, aktuelle, aktueller, aktuell, ist, actuel, actuelle, attuale, atual,"
    "mevcut, 当前, 现, 現在, 現, の, 현재"
)
ALLOWED = keys_of(
    "allowed, permitted, eligible, possible, fixed, pinned, erlaubte, zulässige, permitidas, permitidos, autorisés,"
    "autorisées, ammesse, consentite, 允许, 可用, 許可, 허용"
)
DEVIATION = keys_of(
    "sd, stdev, stddev, std dev, sigma, σ, deviation, standardabweichung, desviación, écart type, deviazione, desvio,"
    "sapma, deviasi, 标准差, 標準差, 標準偏差, 표준편차"
)
SEQUENCE = keys_of(
    "sequence, sequence id, sequence no, seq, seq no, order, reihenfolge, folge, secuencia, ordre, sequenza, sıra,"
    "sequência, ordem, orden, ordine, séquence, volgorde, kolejność, pořadí, urutan, порядок, sıra no, operation seq,"
    "operation sequence, op seq, sequence number, 顺序, 順序, 순서"
)
ARC_FROM = keys_of("from, from node, from task, source, before, von, de, desde, da, origen, i")
ARC_TO = keys_of("to, to node, to task, target, after, nach, a, hasta, vers, destino, j")
ARCS = keys_of("arc, arcs, edge, edges, relation, relations, precedence, precedences, links, vorrang, graph")
MODEL = keys_of(
    "model, models, product, products, variant, variants, modell, modelle, produkt, variante, modelo, producto,"
    "produit, produto, prodotto, ürün, produk, wyrób, изделие, style, 产品, 產品, 製品, 제품, modèle, modello, 型号,"
    "机型, 機種, 모델"
)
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
NOT_A_TIME = keys_of(
    "cost, costs, price, qty, quantity, people, workers, operators, skill, level, weight, priority, rank, x, y,"
    "count, rating, allowance, frequency, kosten, menge, anzahl, gewicht, costo, coste, cantidad, coût, rate, target,"
    "output, capacity, pcs, pieces, efficiency, manpower, year, date, revision, rev, version, part, torque, length,"
    "width, height, mass, score, preis, precio, prix, peso, poids, nivel, niveau, stufe, line"
)
NOBODY = keys_of(
    "none, no, nil, null, nan, na, n/a, 0, start, keine, keiner, kein, ohne, ninguno, ninguna, aucun, aucune, néant,"
    "nessuno, nessuna, nenhum, nenhuma, yok, tidak ada, brak, geen, нет, 无, 無, 没有, なし, 無し, 없음, end, false"
)
TOTAL = keys_of(
    "total, totals, subtotal, grand total, sum, total time, total work, total work content, summe, gesamt,"
    "gesamtzeit, gesamtsumme, zwischensumme, suma, somme, totale, somma, soma, toplam, jumlah, razem, totaal, итого,"
    "ergebnis, gesamtergebnis, total general, total geral, sous total, genel toplam, celkem, 集計, 汇总, всего, 合计,"
    "合計, 总计, 總計, 総計, 計, 小計, 小计, 합계, 총계"
)
STATISTIC = keys_of(
    "average, mean, max, min, maximum, minimum, count, efficiency, mittelwert, promedio, moyenne, media, 平均"
)
CYCLE_TIME = keys_of(
    "cycle time, takt, takt time, taktzeit, zykluszeit, tiempo de ciclo, temps de cycle, tempo ciclo, tempo di ciclo,"
    "tempo de ciclo, çevrim süresi, waktu siklus, 节拍, 节拍时间, タクトタイム, サイクルタイム, 사이클타임"
)
STATION_COUNT = keys_of(
    "stations, number of stations, num stations, workstations, stationen, anzahl stationen, estaciones"
)
UNITS = {
    key: unit
    for unit, names in {
        "ms": "ms, msec, milliseconds",
        "s": "s, sec, secs, second, seconds, sek, sekunde, sekunden, seg, segundo, seconde, segundos,"
        "secondes, secondi, sn, saniye, detik, сек, с, 秒, 초",
        "min": "min, mins, minute, minutes, minuto, minuten, minutos, minuti, dk, dakika, menit, мин,"
        "分, 分钟, 分鐘, 분",
        "h": "h, hr, hrs, hour, hours, hur, stunde, stunden, hora, horas, heure, heures, ore, saat, jam, 小时",
        "d": "day, days, tag, tage, día, días, jour, jours, giorno, giorni, dia, dias, gün, hari, dni, 天, 일",
        "tmu": "tmu",
        "cmin": "cmin, 1/100 min, min/100, 0.01 min, centiminutes, hundredths of a minute",
    }.items()
    for key in keys_of(names)
}
