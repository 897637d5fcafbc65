"""Random legal values, each with what a plain-Python model says that the AVID must hold."""

import random
from datetime import date, datetime, timedelta
from decimal import Decimal

LETTERS = "abcæøåZ019 ;,\"'&<>\t\x7f\x85é\u2028😀中\\|=."
MONTHS = ["Jan", "FEB", "mar", "Apr", "MAY", "jun", "Jul", "AUG", "sep", "Oct", "NOV", "dec"]


def digits(rng, most):
    return "".join(rng.choices("0012345679", k=rng.randint(1, most)))


def integer(rng):
    text = rng.choice(["", "", "+", "-"]) + digits(rng, 25)
    return text, str(int(text))


def decimal(rng, mark):
    whole, fraction = rng.choice([digits(rng, 22), digits(rng, 2), ""]), digits(rng, 22)
    text = whole + mark + fraction if not whole or rng.random() < 0.8 else whole
    sign = rng.choice(["", "+", "-"] if Decimal(text.replace(mark, ".")) else ["", "+"])
    return sign + text, format(Decimal(sign + text.replace(mark, ".")), "f")


def day(rng):
    value = date.fromordinal(rng.randint(1, date.max.toordinal())).isoformat()
    return rng.choice([value, value.replace("-", "/")]), value


def clock(rng):
    value = (datetime.min + timedelta(seconds=rng.randrange(86_400))).time().isoformat()
    return rng.choice([value, value.removeprefix("0")]), value


def stamp(rng):
    (written, value), (hours, time) = day(rng), clock(rng)
    if rng.random() < 0.3:
        return f"{value[8:]}-{MONTHS[int(value[5:7]) - 1]}-{value[:4]} {hours}", f"{value}T{time}"
    fraction = rng.choice(["", "." + digits(rng, 6)])
    return written + rng.choice("T ") + hours + fraction, f"{value}T{time}{fraction}"


def text(rng, letters=LETTERS):
    value = "".join(rng.choices(letters, k=rng.randint(1, 12))).strip() or "x"
    quoted = any(character in value for character in ';"\r\n') or rng.random() < 0.2
    return '"' + value.replace('"', '""') + '"' if quoted else value, value


def code(rng):
    value = rng.choice("123459")
    return rng.choice([value, value, "0" + value]), value


def special(rng):
    return (value := rng.choice(["A", "Z", ".a", ".z"]), value) if rng.random() < 0.3 else integer(rng)


def study(seed):
    """A case, and the rows that its first table must have."""
    rng = random.Random(seed)
    mark = rng.choice(".,")
    kinds = {
        "int": integer,
        "decimal": lambda rng: decimal(rng, mark),
        "date": day,
        "time": clock,
        "datetime": stamp,
        "string": text,
        "f1 L.": code,
        "f2 M.": code,
        "%9.0f": special,
    }
    chosen, keyed = rng.choices(list(kinds), k=rng.randint(1, 9)), rng.random() < 0.7
    rows = [
        [(str(n), str(n))] * keyed
        + [kinds[kind](rng) if rng.random() < 0.85 else (rng.choice(["", " ", '""']), None) for kind in chosen]
        for n in range(1, rng.randint(2, 40))
    ]
    variables = ["id int"] * keyed + [f"v{n} {kind}" for n, kind in enumerate(chosen)]
    end = rng.choice(["\n", "\r\n", "\r"])
    lines = [[line.split()[0] for line in variables], *([written for written, _ in row] for row in rows)]
    case = {
        "system": "SAS",
        "variables": variables,
        "descriptions": [f"{line.split()[0]} 'Skala: {text(rng)[1]}'" for line in variables],
        "codes": ["L", *(f"'{n}' '{text(rng)[1]}'" for n in "123459"), "M", "'1' 'Lidt'", "'5' 'Meget'"],
        "csv": rng.choice(["", "\ufeff"]) + "".join(";".join(line) + end for line in lines),
    }
    if keyed and rng.random() < 0.5:
        case["more"] = [{"table": "U", "notation": "int", "references": ["T 'id' 'v'"], "cells": ["1", ""]}]
    return case, [[value for _, value in row] + [str(n)] * (not keyed) for n, row in enumerate(rows, 1)]


def damaged(data, rng):
    pieces = [
        b'"',
        b'""',
        b";",
        b"\n",
        b"\r",
        b"'",
        b" ",
        b"\0",
        b"\xe5",
        b"\xc3",
        b"\xff\xfe",
        b".",
        b",",
        b"-",
        b"e9",
        b"$",
    ]
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 20])
        copied = data[(other := rng.randrange(len(data) + 1)) : other + rng.randint(1, 40)]
        data = data[:start] + rng.choice([b"", rng.choice(pieces), rng.choice(pieces), copied]) + data[end:]
    return data
