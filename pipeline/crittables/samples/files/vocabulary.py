"""The words and names that the reader knows. The site's page gets them when it is published.

So a pattern must mean the same in JavaScript. It matches the whole of a cell, in any letter case.
"""

import re

MISSING = {"", "-", "--", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "<na>"}
SPOILT_NUMBER = re.compile(
    r"(\W*|(about|approx|ca)\W*)\d.*|.*\d[.,]\d+|[+-]?inf(inity)?|#[A-Z/0]+[!?]", re.IGNORECASE
)
UNIT = re.compile(r"[(\[].*[)\]]|h|hrs?|s|sec|min|km|mm|kg|pcs|%")
SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|count)\s*:?"
    r"|minimum|maximum|(mean|average) (value|\(.*\))|s\.d\.|(std?\.? ?|standard )dev(iation)?\.?",
    re.IGNORECASE,
)
# A first line such as ND or l20 is likelier a spoilt observation than a name.
NO_NAME = re.compile(r"[A-Z]{2,3}|(?:[a-zA-Z]\.){2,}|[<>≤≥~*].*|[lIOoS]\d+(?:[.,]\d+)?")
# Beside these a point may mark thousands. The range is Unicode's block of currency signs, without the rupee.
_OTHER_MONEY = (
    r"[₠-₸₺-₿]|R\$|Rp|TL|kr|lei|zł|Kč|Ft"
    r"|ARS|BGN|BRL|CLP|COP|CZK|DKK|EUR|HUF|IDR|ISK|NOK|PLN|RON|RSD|RUB|SEK|TRY|UAH|VND"
)
_CURRENCY = f"[$£¥₹]|Rs|USD|GBP|CHF|{_OTHER_MONEY}"
AMOUNT_SIGN = re.compile(rf"(?<![\w.,])(?:{_CURRENCY}) *(?=[-\d.,])|(?<=[\d.,]) *(?:{_CURRENCY}|%)$")
DOLLARS = re.compile(r"(?<!R)[$£¥₹] *-?[1-9]\d{0,2},\d{3}\b")  # after these signs a comma marks thousands
OTHER_MONEY = re.compile(f".*({_OTHER_MONEY}).*")
_UNIT = r"[A-Za-z°µμΩ][^\d\s,;|+]*"
WITH_UNIT = re.compile(rf"((?:{_UNIT} )?)(-?\d(?:[\d.,' \xa0\u202f]*\d)?)( ?{_UNIT}|)")
# A cell such as 7 349 kg, after its delimiter. Its spaces part no columns.
SPACED_AMOUNT = re.compile(rf'(?:[\t;]|\D,)["\s]*-?\d{{1,3}}(?:[ \xa0\u202f]\d{{3}})+(?:[.,]\d+)? ?{_UNIT}')
# Rs 34,154 or 12,5 kg within a line. The groups hold what stands before the comma.
CUT_NUMBER = re.compile(
    rf"[^\d,\s.+-] ?-?(\d{{1,3}}),\d{{3}}\b|(?:^|,) *-?(\d+),(?:\d+|\d{{3}}\.\d+) ?{_UNIT}$"
)

_YES = ("yes", "y", "true", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si", "vero")
_NO = ("no", "n", "false", "falsch", "nein", "faux", "non", "falso")
FLAGS = dict.fromkeys(("1", *_YES), True) | dict.fromkeys(("0", *_NO), False)
ROW_NAMES = ("", "unnamed: 0", "rownames")  # what R and pandas put above them
FAILURE_WORD = re.compile(r"fail(ed|ure)?|event|dead|death|died|exact|observed|uncensored|broken")
CENSORING_WORD = re.compile(r"(right[- ]?)?cens(or|ored)?|susp(end|ended|ension)?|run[- ]?out")
SURVIVAL_WORD = re.compile(
    r"surviv(ed|or)|(still )?(running|alive|working|operating)|(un|not |no )fail(ed|ure)"
)
PASS_WORD = re.compile("pass(ed)?|ok")  # a survivor only in a column that is said to hold events

_QUALIFIED = r"(?:is |has |was )?(?:{})(?: (?:flag|indicator|status|observed|occurred))?\??"
EVENT_NAME = re.compile(_QUALIFIED.format("fail|failed|failure|event|status|dead|death|died|delta|observed"))
CENSORED_NAME = re.compile(_QUALIFIED.format("(?:right[- ]?)?censored|suspended|survived|alive"))
BELOW_NAME = re.compile(
    r"(is )?(below|under|less than|<) ?(the )?(detection |reporting )?(limit|detection|lod|loq|dl|mdl)"
    r"|non[- ]?detects?(ed)?|not detected|left[- ]?censored|bdl"
)
DETECTED_NAME = re.compile(r"(is )?detect(ed)?")
SUGGESTIVE_NAME = re.compile(
    r".*(fail|\bevent|status|(?<!li)cens(?!us)|dead\b|death|died|observed"
    r"|\bsusp|surviv|run[- ]?out|f or s|f/s).*"
)
CENSORING_NAME = re.compile(r".*censor.*|cens|cnsr")
# These tell of a life test by themselves. A passenger survives too, and anything has a status.
LIFE_TEST_WORD = re.compile(
    r".*(fail|\bevent|(?<!li)cens(?!us)|cnsr|\bsusp|run[- ]?out|f or s|f/s|running).*"
)
TIME_NAME = re.compile(
    r"t|ttf|.*(time|life|lives|durat|surviv|tenure|cycle|mileage|zeit|dauer|durée).*"
    r"|(.*\W)?((hour|hr|day|week|month|year|minute|mile|revolution)s|week|h|km)(\W.*)?"
)
FACTOR_NAME = re.compile(
    r"(sex|gender|(fe)?male|machine|line|lot|batch|group|treatment|trt|arm|shift|operator|site|lab|type|class"
    r"|supplier|species|smoker|id|year|month|day|age|block|run|sample|subject|trial)( ?(no|id|number|code))?"
)
# The letters of lifelines and SurPyval, which mean something only beside these.
LETTER, TIME_LETTER = re.compile("[ecd]"), re.compile("t|x|time")

NUMBER_OF = r"(?:(?:number|num|no|nr|n|count|qty|quantity|#)[. ]*(?:of )?)"
COUNT_NAME = re.compile(
    r"counts?|cnt|freqs?\.?|frequency|frequencies|qty\.?|quantity|multiplicity|anzahl|häufigkeit|effectifs?"
    r"|(?:count|freq|frequency|qty|quantity) ?\((?:n|units|pcs)\)|(?:units?|items?) (?:count|qty|quantity)"
    rf"|{NUMBER_OF}(?:in (?:state|group)|units|items|parts|devices|specimens|cases|obs|observations"
    r"|occurrences|failures|failed)"
)
# These count units only where there is nothing else that they could describe.
LOOSE_COUNT_NAME = re.compile(r"n|number|units|failures|deaths")

_TIMES = r"(?:[- ]?(?:times?|data|hours|units|at))?(?: ?[(\[].*[)\]])?"
_SURVIVORS = (
    r"(?:right[- .]?)?censored|suspensions?|suspended|survivors?|survived"
    r"|unfailed|run[- ]?outs?|still running"
)
SURVIVORS_NAME = re.compile(rf"{NUMBER_OF}?(?:{_SURVIVORS}){_TIMES}")
FAILURES_NAME = re.compile(rf"{NUMBER_OF}?(?:failures?|failed|deaths|events)")
CLASS_OR_SURVIVOR = re.compile(r"(?!\d{4}-\d\d$)[\d.,]+ ?(\+|(-|–|to) ?[\d.,]+)")  # 10-20 or 120+
