"""The codebook's own words, in both languages."""

from fd2avid.findings.wording import Wording

PHRASES = {
    # The top of the page
    "Codebook": Wording("Codebook", "Kodebog"),
    "Created by": Wording("Created by", "Skabt af"),
    "Period": Wording("Period", "Periode"),
    "Purpose": Wording("Purpose", "Formål"),
    "not anonymous": Wording("This codebook is not anonymous.", "Denne kodebog er ikke anonym."),
    "access": Wording(
        "A small count or an extreme value can point to a person, so it falls under the same access rules as the data.",
        "Et lille antal eller en yderværdi kan udpege en person, så den er omfattet af samme adgangsregler som data.",
    ),
    "values hidden": Wording(
        "Extremes, dates, histograms and codes without a label are left out of this copy.",
        "Yderværdier, datoer, histogrammer og koder uden beskrivelse er udeladt af dette eksemplar.",
    ),
    "Contents": Wording("Contents", "Indhold"),
    "how to read": Wording(
        "An empty cell (NULL) has no value. A cell that is coded as missing has a code that says why, such as 9 for "
        "“not stated”. Only valid values go into means, extremes and histograms. A share is of all rows.",
        "En tom celle (NULL) har ingen værdi. En celle, der er kodet som manglende, har en kode for grunden, fx 9 "
        "for »uoplyst«. Kun gyldige værdier indgår i gennemsnit, yderværdier og histogrammer. En andel er af "
        "alle rækker.",
    ),
    "Show the variables": Wording("Show the variables", "Vis variablene"),
    "Written by": Wording("Made by", "Dannet af"),
    # What is counted. The key of a plural ends in `s`.
    "row": Wording("row", "række"),
    "rows": Wording("rows", "rækker"),
    "variable": Wording("variable", "variabel"),
    "variables": Wording("variables", "variable"),
    "code": Wording("code", "kode"),
    "codes": Wording("codes", "koder"),
    "character": Wording("character", "tegn"),
    "characters": Wording("characters", "tegn"),
    # The data types, by the names in `Kind`
    "TEXT": Wording("Text", "Tekst"),
    "INTEGER": Wording("Integer", "Heltal"),
    "DECIMAL": Wording("Decimal number", "Decimaltal"),
    "DATE": Wording("Date", "Dato"),
    "TIME": Wording("Time", "Klokkeslæt"),
    "TIMESTAMP": Wording("Date and time", "Dato og klokkeslæt"),
    # A variable's figures
    "Valid": Wording("Valid", "Gyldige"),
    "NULL": Wording("Empty (NULL)", "Tomme (NULL)"),
    "Coded as missing": Wording("Coded as missing", "Kodet som manglende"),
    "Not of the type": Wording("Not of the type", "Ikke af typen"),
    "Least": Wording("Least", "Mindste"),
    "Mean": Wording("Mean", "Gennemsnit"),
    "Greatest": Wording("Greatest", "Største"),
    "First": Wording("First", "Første"),
    "Last": Wording("Last", "Sidste"),
    "Length": Wording("Length", "Længde"),
    "withheld free text": Wording("Free text is not quoted.", "Fritekst gengives ikke."),
    "withheld key": Wording("A key. Its values are not quoted.", "En nøgle. Dens værdier gengives ikke."),
    "withheld serial": Wording(
        "A key that numbers the rows. The archive added it.",
        "En nøgle, der nummererer rækkerne. Arkivet tilføjede den.",
    ),
    "withheld CPR numbers": Wording(
        "Values may be CPR numbers, so none is quoted.", "Værdier kan være CPR-numre, så ingen gengives."
    ),
    # Its codes
    "Code": Wording("Code", "Kode"),
    "Label": Wording("Label", "Beskrivelse"),
    "Cells": Wording("Count", "Antal"),
    "Share": Wording("Share", "Andel"),
    "no label": Wording("no label", "ingen beskrivelse"),
    "missing": Wording("missing", "manglende"),
    "other values": Wording("other valid values", "andre gyldige værdier"),
    "other missing codes": Wording("other codes", "andre koder"),
    "whole list": Wording(
        "Only the codes that occur are shown here. The whole list is under",
        "Her vises kun de koder, der forekommer. Hele listen står under",
    ),
    # Its histogram
    "Histogram": Wording("Histogram", "Histogram"),
    "single values": Wording("The number of rows with each value.", "Antal rækker med hver værdi."),
    "steps": Wording(
        "The number of rows in steps of {width}, from {first}. A value on a boundary counts to the right.",
        "Antal rækker i trin på {width}, fra {first}. En værdi på en grænse tælles til højre.",
    ),
    "interval": Wording("{low} to under {high}", "{low} til under {high}"),
}
