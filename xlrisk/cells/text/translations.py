"""The English for headings in other languages, so that each meaning is listed once."""

import re
import unicodedata

# Latin spellings are in lower case and without accents, and are looked up word by word.
_ENGLISH = {
    spelling: english
    for english, spellings in {
        "date": "tarih handelstag seance datadate caldt дата 日付 日期 交易日 年月日 날짜 일자",
        "year": "simulationsjahr ejercicio survenance yyyy год 年 年度 年份 연도 년도",
        "month": "mese maand месяц 月 月份 월",
        "day": "giorno день 日 일",
        "simulated": "simule simulee simulado simulato stochastic",
        "simulation": "simulacion simulazione simulacao simulatie",
        "scenario": "escenario cenario сценарий シナリオ 情景",
        "close": "cloture dernier schluss schlusskurs cierre ultimo chiusura fechamento slot "
        "slotkoers zamkniecie kapans закрытие 終値 收盘 收盘价 收盤價 종가",
        "adj close": "調整後終値 수정종가",
        "price": "cours kurs koers precio prezzo preco цена 価格 价格 株価",
        "open": "ouverture ouv eroffnung erster apertura abertura otwarcie открытие 始値 开盘 "
        "开盘价 開盤價 시가",
        "high": "haut plushaut hoch tageshoch maximo maxima massimo hoog najwyzszy макс 高値 最高 "
        "最高价 最高價 고가",
        "low": "bas plusbas tief tagestief minimo minima laag najnizszy мин 安値 最低 最低价 "
        "最低價 저가",
        "volume": "umsatz stuck stucke volumen volumi wolumen объём объем 出来高 成交量 成交额 "
        "成交股數 거래량",
        "ticker": "тикер 銘柄コード コード 代码 종목코드",
        "policy": "poliza polizza polis apolice полис",
        "claim": "skade siniestro sinistro",
        "id": "uid vsnr номер 番号 编号 单号 号码 번호",
        "loss": "verlust verluste perdida perdidas perdita perdite verlies убыток 損失 損害額 损失 "
        "赔款 손실",
        "profit": "gewinn guv ergebnis resultat resultado risultato прибыль 損益 损益 손익",
        "frequency": "frequence haufigkeit frecuencia frequenza λ 頻度 频率",
        "theta": "θ",
        "sigma": "σ",
        "rate": "taux tasa tasso",
        "probability": "probabilite wahrscheinlichkeit probabilidad probabilita 確率 概率",
        "total": "totale totaal summa итого 合計 合计 总计 합계",
        "note": "commentaire remarque bemerkung kommentar observaciones 備考 备注 비고",
    }.items()
    for spelling in spellings.split()
}
_UNIT = re.compile(r"\(.*\)|[*.\s]")
# One part of these compounds says what they are.
_TELLING_PART = re.compile("^номер|(日期|일자|年度|代码|番号|编号|单号|号码|번호)$")


def english_word(word: str) -> str:
    return _ENGLISH.get(word, word)


def english_heading(heading: str) -> str:
    """A heading in another script in English, without its unit. Any other comes back unchanged."""
    if heading.isascii():
        return heading
    key = _UNIT.sub("", unicodedata.normalize("NFKC", heading).casefold())
    if key not in _ENGLISH and (found := _TELLING_PART.search(key)):
        key = found[0]
    return heading if key.isascii() else _ENGLISH.get(key, heading)
