"""The codebook's own words, in both languages."""

from fd2avid.report.phrases import Phrase

PHRASES = {
    # The top of the page
    "Codebook": Phrase("Codebook", "Kodebog"),
    "Created by": Phrase("Created by", "Skabt af"),
    "Period": Phrase("Period", "Periode"),
    "Purpose": Phrase("Purpose", "Formål"),
    "not anonymous": Phrase("This codebook is not anonymous.", "Denne kodebog er ikke anonym."),
    "access": Phrase(
        "A small count or an extreme value can point to a person, so it falls under the same access rules as the data.",
        "Et lille antal eller en yderværdi kan udpege en person, så den er omfattet af samme adgangsregler som data.",
    ),
    "values hidden": Phrase(
        "Extremes, dates, histograms and codes without a label are left out of this copy.",
        "Yderværdier, datoer, histogrammer og koder uden beskrivelse er udeladt af dette eksemplar.",
    ),
    "Contents": Phrase("Contents", "Indhold"),
    "how to read": Phrase(
        "An empty cell (NULL) has no value. A cell that is coded as missing has a code that says why, such as 9 for "
        "“not stated”. Only valid values go into means, extremes and histograms. A share is of all rows.",
        "En tom celle (NULL) har ingen værdi. En celle, der er kodet som manglende, har en kode for grunden, fx 9 "
        "for »uoplyst«. Kun gyldige værdier indgår i gennemsnit, yderværdier og histogrammer. En andel er af "
        "alle rækker.",
    ),
    "Show the variables": Phrase("Show the variables", "Vis variablene"),
    "Written by": Phrase("Made by", "Dannet af"),
    # What is counted. The key of a plural ends in `s`.
    "row": Phrase("row", "række"),
    "rows": Phrase("rows", "rækker"),
    "variable": Phrase("variable", "variabel"),
    "variables": Phrase("variables", "variable"),
    "code": Phrase("code", "kode"),
    "codes": Phrase("codes", "koder"),
    "character": Phrase("character", "tegn"),
    "characters": Phrase("characters", "tegn"),
    # The data types, by the names in `Kind`
    "TEXT": Phrase("Text", "Tekst"),
    "INTEGER": Phrase("Integer", "Heltal"),
    "DECIMAL": Phrase("Decimal number", "Decimaltal"),
    "DATE": Phrase("Date", "Dato"),
    "TIME": Phrase("Time", "Klokkeslæt"),
    "TIMESTAMP": Phrase("Date and time", "Dato og klokkeslæt"),
    # A variable's figures
    "Valid": Phrase("Valid", "Gyldige"),
    "NULL": Phrase("Empty (NULL)", "Tomme (NULL)"),
    "Coded as missing": Phrase("Coded as missing", "Kodet som manglende"),
    "Not of the type": Phrase("Not of the type", "Ikke af typen"),
    "Least": Phrase("Least", "Mindste"),
    "Mean": Phrase("Mean", "Gennemsnit"),
    "Greatest": Phrase("Greatest", "Største"),
    "First": Phrase("First", "Første"),
    "Last": Phrase("Last", "Sidste"),
    "Length": Phrase("Length", "Længde"),
    "withheld free text": Phrase("Free text is not quoted.", "Fritekst gengives ikke."),
    "withheld key": Phrase("A key. Its values are not quoted.", "En nøgle. Dens værdier gengives ikke."),
    "withheld serial": Phrase(
        "A key that numbers the rows. The archive added it.",
        "En nøgle, der nummererer rækkerne. Arkivet tilføjede den.",
    ),
    "withheld CPR numbers": Phrase(
        "Values may be CPR numbers, so none is quoted.", "Værdier kan være CPR-numre, så ingen gengives."
    ),
    # Its codes
    "Code": Phrase("Code", "Kode"),
    "Label": Phrase("Label", "Beskrivelse"),
    "Cells": Phrase("Count", "Antal"),
    "Share": Phrase("Share", "Andel"),
    "no label": Phrase("no label", "ingen beskrivelse"),
    "missing": Phrase("missing", "manglende"),
    "other values": Phrase("other valid values", "andre gyldige værdier"),
    "other missing codes": Phrase("other codes", "andre koder"),
    "whole list": Phrase(
        "Only the codes that occur are shown here. The whole list is under",
        "Her vises kun de koder, der forekommer. Hele listen står under",
    ),
    # Its histogram
    "Histogram": Phrase("Histogram", "Histogram"),
    "single values": Phrase("The number of rows with each value.", "Antal rækker med hver værdi."),
    "steps": Phrase(
        "The number of rows in steps of {width}, from {first}. A value on a boundary counts to the right.",
        "Antal rækker i trin på {width}, fra {first}. En værdi på en grænse tælles til højre.",
    ),
    "interval": Phrase("{low} to under {high}", "{low} til under {high}"),
}
