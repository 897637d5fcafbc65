"""What one would otherwise write: the csv module and lxml's incremental writer. It checks and normalises nothing."""

import csv
import sys

from lxml import etree

XSI = "http://www.w3.org/2001/XMLSchema-instance"
NIL = {f"{{{XSI}}}nil": "true"}


def main(data_file: str, table_file: str) -> None:
    with open(data_file, encoding="utf-8", newline="") as file, etree.xmlfile(table_file, encoding="utf-8") as xml:
        records = csv.reader(file, delimiter=";")
        header = next(records)
        tags = [f"c{number}" for number in range(1, len(header) + 1)]
        with xml.element("table", nsmap={"xsi": XSI}):
            for record in records:
                with xml.element("row"):
                    for tag, field in zip(tags, record, strict=True):
                        text = field.strip()
                        with xml.element(tag, None if text else NIL):
                            xml.write(text)


if __name__ == "__main__":
    main(*sys.argv[1:])
