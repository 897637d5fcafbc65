"""Values."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Values", "Værdier")

PADDING = _topic.warning(
    "padding",
    "9.G.3",
    "White space around values such as '{value}' is trimmed.",
    "Foran- og efterstillede blanktegn i værdier som '{value}' fjernes.",
    title=Wording("Spaces before or after values", "Blanktegn før eller efter værdier"),
)
WORD_FOR_MISSING = _topic.warning(
    "word-for-missing",
    "9.G.2.a",
    "'{value}' is read as a missing value, which should be an empty field.",
    "'{value}' læses som en manglende værdi. En manglende værdi skal angives med et tomt felt.",
    title=Wording("Missing values written as a word or sign", "Manglende værdier skrevet som ord eller tegn"),
)
EXPONENT = _topic.warning(
    "exponent",
    "9.H.1",
    "Numbers with an exponent, such as '{value}', are written out. If a spreadsheet made them, it may have "
    "dropped digits: check against the original.",
    "Tal med eksponent, fx '{value}', skrives helt ud. Stammer de fra et regneark, kan cifre være gået tabt, så "
    "sammenlign med originalen.",
    title=Wording("Numbers written with an exponent", "Tal skrevet med eksponent"),
)
INTEGER_AS_DECIMAL = _topic.warning(
    "integer-as-decimal",
    "9.H.1",
    "Whole numbers with a decimal mark, such as '{value}', are written as integers.",
    "Heltal med decimaltegn, fx '{value}', skrives uden decimaler.",
    title=Wording("Whole numbers written with decimals", "Heltal skrevet med decimaler"),
)
IRREGULAR_DECIMAL = _topic.warning(
    "irregular-decimal",
    "9.H.1",
    "A minus before zero, or a decimal mark with no digits after it, as in '{value}', is left out.",
    "Et minus foran nul eller et decimaltegn uden cifre efter, som i '{value}', udelades.",
    title=Wording("Needless minus or decimal mark", "Overflødigt minus eller decimaltegn"),
)
DANISH_MONTH = _topic.warning(
    "danish-month",
    "9.H.1",
    "Danish month names, as in '{value}', are read as May and October.",
    "Danske månedsnavne, som i '{value}', læses som maj og oktober.",
    title=Wording("Dates with Danish month names", "Datoer med danske månedsnavne"),
)
UNPADDED_DATE_OR_TIME = _topic.warning(
    "unpadded-date-or-time",
    "9.H.1",
    "A month, day, minute or second with one digit, as in '{value}', is written with two.",
    "En måned, en dag, et minut eller et sekund med ét ciffer, som i '{value}', skrives med to.",
    title=Wording("Dates or times with a zero left out", "Datoer eller tidspunkter, der mangler et nul"),
)
LEADING_ZEROS = _topic.warning(
    "leading-zeros",
    "9.H.1",
    "Numbers such as '{value}' lose their leading zeros. If they are postcodes, CPR numbers or other identifiers, "
    "declare the variable as text.",
    "Tal som '{value}' mister deres foranstillede nuller. Er det postnumre, CPR-numre eller andre identifikatorer, så "
    "giv variablen datatypen tekst.",
    title=Wording("Numbers that lose their leading zeros", "Tal, der mister foranstillede nuller"),
)
THREE_DECIMALS = _topic.warning(
    "three-decimals",
    "9.H.2.a",
    "'{value}' is read as a number with three decimals, although the notation {notation} gives fewer. If the mark "
    "groups thousands, export the numbers without it; if not, correct the notation.",
    "'{value}' læses som et tal med tre decimaler, selv om notationen {notation} angiver færre. Er tegnet et "
    "tusindtalsskilletegn, så udtræk tallene uden det. Ret ellers notationen.",
    title=Wording("Three decimals that may be thousands", "Tre decimaler, der kan være tusinder"),
)
ROUNDED_BY_A_SPREADSHEET = _topic.warning(
    "rounded-by-a-spreadsheet",
    "9.H.1",
    "'{value}' looks like a long number whose last digits a spreadsheet has dropped. It is kept as it is. Check it "
    "against the original.",
    "'{value}' ligner et langt tal, der har mistet de sidste cifre i et regneark. Værdien bevares, som den er. "
    "Sammenlign den med originalen.",
    title=Wording("Long numbers that may have been rounded", "Lange tal, der kan være blevet afrundet"),
)
WIDER_THAN_NOTATION = _topic.note(
    "wider-than-notation",
    "9.H.2.a",
    "'{value}' is wider than the notation {notation} says. It is kept whole.",
    "'{value}' er længere, end notationen {notation} angiver. Hele værdien bevares.",
    title=Wording("Values longer than the metadata file says", "Værdier, der er længere end angivet"),
)
INVALID_INTEGER = _topic.error(
    "invalid-integer",
    "9.H.1",
    "'{value}' is not an integer. Write digits 0-9 with an optional sign, leave the field empty, or declare the "
    "variable as text.",
    "'{value}' er ikke et heltal. Skriv cifrene 0-9 med eventuelt fortegn, lad feltet stå tomt, eller giv variablen "
    "datatypen tekst.",
    title=Wording("Values that are not whole numbers", "Værdier, der ikke er heltal"),
)
FRACTION_IN_INTEGER = _topic.error(
    "fraction-in-integer",
    "9.H.1",
    "'{value}' has a fraction, but the variable is an integer. Declare it as a decimal, or correct the value.",
    "'{value}' har decimaler, men variablens datatype er heltal. Giv den datatypen decimaltal, eller ret værdien.",
    title=Wording("Decimals in a variable of whole numbers", "Decimaltal i en variabel med heltal"),
)
INVALID_DECIMAL = _topic.error(
    "invalid-decimal",
    "9.H.1",
    "'{value}' is not a decimal number. Write digits 0-9 with an optional sign and one decimal mark, leave the "
    "field empty, or declare the variable as text.",
    "'{value}' er ikke et decimaltal. Skriv cifrene 0-9 med eventuelt fortegn og ét decimaltegn, lad feltet stå tomt, "
    "eller giv variablen datatypen tekst.",
    title=Wording("Values that are not decimal numbers", "Værdier, der ikke er decimaltal"),
)
THOUSANDS_MARK = _topic.error(
    "thousands-mark",
    "9.H.1",
    "'{value}' has what may be a thousands mark. Export the numbers without grouping their digits.",
    "'{value}' har noget, der kan være et tusindtalsskilletegn. Udtræk tallene uden tegn mellem tusinderne.",
    title=Wording("Numbers with thousands separators", "Tal med tusindtalsskilletegn"),
)
AMBIGUOUS_DECIMAL_MARK = _topic.error(
    "ambiguous-decimal-mark",
    "9.H.1",
    "The mark in '{value}' may be a thousands mark, since other values use the other decimal mark. Use one "
    "decimal mark throughout, and no thousands marks.",
    "Tegnet i '{value}' kan være et tusindtalsskilletegn, da andre værdier bruger det andet decimaltegn. Brug ét "
    "decimaltegn overalt og ingen tusindtalsskilletegn.",
    title=Wording("Both comma and full stop in one variable", "Både komma og punktum i samme variabel"),
)
MARK_MAY_GROUP_THOUSANDS = _topic.error(
    "mark-may-group-thousands",
    "9.H.1",
    "The mark in '{value}' may be a thousands mark, since the variable '{other}' uses the other decimal mark. Use "
    "one decimal mark in the whole file, and no thousands marks.",
    "Tegnet i '{value}' kan være et tusindtalsskilletegn, da variablen '{other}' bruger det andet decimaltegn. Brug "
    "ét decimaltegn i hele filen og ingen tusindtalsskilletegn.",
    title=Wording("Both comma and full stop in one data file", "Både komma og punktum i samme datafil"),
)
EXPONENT_TOO_LARGE = _topic.error(
    "exponent-too-large",
    "9.H.1",
    "The exponent in '{value}' is beyond ±400, which no statistics program can hold. Correct the value.",
    "Eksponenten i '{value}' ligger uden for ±400, hvilket intet statistikprogram kan rumme. Ret værdien.",
    title=Wording("Numbers with an impossible exponent", "Tal med en umulig eksponent"),
)
IRREGULAR_SPECIAL_CODE = _topic.error(
    "irregular-special-code",
    "9.G.2.d",
    "'{value}' is neither a number nor a special code. Special codes are A to Z, and .a to .z.",
    "'{value}' er hverken et tal eller en specialkode. Specialkoder er A til Z og .a til .z.",
    title=Wording("Miswritten codes for missing values", "Forkert skrevne specialkoder"),
)
SPECIAL_CODE_IN_A_TIME = _topic.error(
    "special-code-in-a-time",
    "9.G.2.d",
    "The special code '{value}' is allowed only in integers and decimals. Leave the field empty, and give the "
    "reason in a variable of its own.",
    "Specialkoden '{value}' er kun tilladt for heltal og decimaltal. Lad feltet stå tomt, og angiv årsagen i en "
    "særskilt variabel.",
    title=Wording("Special codes among dates or times", "Specialkoder blandt datoer eller tidspunkter"),
)
INVALID_DATE = _topic.error(
    "invalid-date",
    "9.H.1",
    "'{value}' is not a date. Write it as 2019-11-15, with four digits in the year and two in month and day.",
    "'{value}' er ikke en dato. Skriv den som 2019-11-15 med fire cifre i året og to i måned og dag.",
    title=Wording("Values that are not dates", "Værdier, der ikke er datoer"),
)
NOT_IN_CALENDAR = _topic.error(
    "not-in-calendar",
    "9.H.1",
    "The date in '{value}' is not in the calendar. Correct it, or leave the field empty if it stands for a "
    "missing value.",
    "Datoen i '{value}' findes ikke i kalenderen. Ret den, eller lad feltet stå tomt, hvis den står for en "
    "manglende værdi.",
    title=Wording("Dates that do not exist", "Datoer, der ikke findes"),
)
NOT_ON_THE_CLOCK = _topic.error(
    "not-on-the-clock",
    "9.H.1",
    "The hour, minute or second in '{value}' is too high. A time of day goes from 00:00:00 to 23:59:59, so midnight "
    "at the end of a day is 00:00:00 of the next.",
    "Timen, minuttet eller sekundet i '{value}' er for højt. Et tidspunkt går fra 00:00:00 til 23:59:59, så midnat ved "
    "dagens slutning er 00:00:00 den næste dag.",
    title=Wording("Times of day that do not exist", "Tidspunkter, der ikke findes"),
)
YEAR_NOT_FIRST = _topic.error(
    "year-not-first",
    "9.H.1",
    "'{value}' has the day first, or the month, as spreadsheets write dates. Export with the year first, as in "
    "2019-11-15.",
    "'{value}' har dagen eller måneden først, som regneark skriver datoer. Udtræk datoerne med året først som i "
    "2019-11-15.",
    title=Wording("Dates with the year last", "Datoer med året sidst"),
)
DAY_NUMBER = _topic.error(
    "day-number",
    "9.H.1",
    "'{value}' is a number, perhaps a program's count of days or seconds. Give the variable a date or time format "
    "before export.",
    "'{value}' er et tal, måske et antal dage eller sekunder. Giv variablen et dato- eller tidsformat før udtrækket.",
    title=Wording("Numbers instead of dates or times", "Tal i stedet for datoer eller tidspunkter"),
)
INVALID_TIME = _topic.error(
    "invalid-time",
    "9.H.1",
    "'{value}' is not a time of day. Write it as 08:10:23, in whole seconds from 00:00:00 to 23:59:59.",
    "'{value}' er ikke et tidspunkt. Skriv det som 08:10:23 i hele sekunder fra 00:00:00 til 23:59:59.",
    title=Wording("Values that are not times of day", "Værdier, der ikke er tidspunkter"),
)
INVALID_TIMESTAMP = _topic.error(
    "invalid-timestamp",
    "9.H.1",
    "'{value}' is not a time stamp. Write it as 2019-11-15T08:10:23, with seconds, and at most six digits after them.",
    "'{value}' er ikke et tidsstempel. Skriv det som 2019-11-15T08:10:23 med sekunder og højst seks cifre efter dem.",
    title=Wording("Values that are not a date with a time", "Værdier, der ikke er tidsstempler"),
)
TIME_ZONE = _topic.error(
    "time-zone",
    "9.H.1",
    "'{value}' has a time zone, which is not allowed. Export all values in one zone without it, and name the zone "
    "in the description.",
    "'{value}' har en tidszone, hvilket ikke er tilladt. Omregn alle værdier til samme tidszone, udtræk dem uden "
    "tidszone, og nævn zonen i variabelbeskrivelsen.",
    title=Wording("Times with a time zone", "Tidsangivelser med tidszone"),
)
