"""Random data files, and random damage to their quotes, separators and line ends."""

import csv
import io
import re

TEXTS = ["Ja", "Nej", "Ved ikke", "Køge", "Skærm på 24", "3 gange", "", '"sagde ""nej"""', '"ja; måske"']
DRAWS = {
    "int": lambda rng: rng.choice([str(rng.randint(-9, 300)), str(rng.randint(1, 5)), ""]),
    "decimal": lambda rng: f"{rng.randint(0, 99)},{rng.randint(0, 9)}",
    "date": lambda rng: f"2020-0{rng.randint(1, 9)}-1{rng.randint(0, 9)}",
    "datetime20": lambda rng: f"1{rng.randint(0, 9)}-NOV-2019 08:10:23",
    "string": lambda rng: rng.choice(TEXTS),
}


def sound_file(rng):
    """The notation of each variable by name, and the rows."""
    notations = rng.choices(list(DRAWS), weights=[2, 1, 1, 1, 5], k=rng.randint(0, 6))
    notations.insert(rng.randint(0, len(notations)), "string")
    variables = {f"v{number}": notation for number, notation in enumerate(notations)}
    rows = [[DRAWS[notation](rng) for notation in notations] for _ in range(rng.choice([3, 6, 12, 40]))]
    if len(variables) == 1 or rng.random() < 0.7:
        return {"id": "int"} | variables, [[str(number), *row] for number, row in enumerate(rows, 1)]
    return variables, rows


def with_a_pair_of_quotes(rng, variables, rows):
    """Chance alone would seldom put two quotes where they close each other."""
    place = rng.choice([place for place, notation in enumerate(variables.values()) if notation == "string"])
    first = rng.randrange(len(rows) - 1)
    last = min(first + rng.choice([1, 1, 2, 3, 30]), len(rows) - 1)
    rows = [list(row) for row in rows]
    rows[first][place] = '"' + rows[first][place]
    rows[last][place] += '"'
    return rows


def with_one_fault(rng, text, end):
    mark = rng.choice(['"', ";", end])
    places = [match.start() for match in re.finditer(mark, text)]
    how = rng.choice(["add", "remove", "double", "replace"]) if places else "add"
    if how == "add":
        place = rng.randrange(len(text) + 1)
        return text[:place] + mark + text[place:]
    place = rng.choice(places)
    new = {"remove": "", "double": mark * 2, "replace": rng.choice(['"', ";", end])}[how]
    return text[:place] + new + text[place + len(mark) :]


def damaged_file(rng, variables, rows):
    end = rng.choice(["\n", "\r\n", "\r"])
    faults = rng.randint(2, 3)
    if rng.random() < 0.6:
        rows = with_a_pair_of_quotes(rng, variables, rows)
        faults -= 2
    text = "".join(";".join(row) + end for row in [variables, *rows])
    for _ in range(faults):
        text = with_one_fault(rng, text, end)
    return text


def no_reader_could_tell(text, width, rows):
    """The two exceptions in docs/conversion.md: the damage made a sound file, or a value that may well be prose."""
    records = [record for record in csv.reader(io.StringIO(text, newline=""), delimiter=";") if record][1:]
    if len(records) != rows or any(len(record) != width for record in records):
        return False
    over_lines = [value for record in records for value in record if re.search("[\r\n]", value.strip())]
    return all(len(re.findall(";(?! [a-zæøå])", value)) < 2 for value in over_lines)
