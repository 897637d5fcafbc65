"""What the depositor is told about each rule. Start in `advice_for`.

A rule's own text is used if it quotes no value, names no option, and says what to do. Any other rule has an entry here:

    _ARCHIVES_OWN    the depositor can do nothing about it, and is not told
    _TOLD_AS         it arises only because of a decision, and is told as the rule that the same fault would break
    _REMEDIES        its own text lacks only what to do, which is added
    _REWORDED        it has a text of its own for the depositor

No text here quotes a value or names a variable. Those stand in the list of places under the text, so that one paragraph
serves any number of variables, and is whole when values are hidden. The Danish has the terms of the archive's guide.
"""

from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.rules import Rule
from fd2avid.findings.wording import Wording


class Advice(NamedTuple):
    """What the depositor reads about one rule."""

    wording: Wording
    """What is wrong and what to do. Findings that fill its blanks alike share a paragraph."""
    asides: tuple[Wording, ...] = ()
    """What is said beside each place. An aside is left out if a detail in it is hidden."""


_DEPOSITORS_CHAPTERS = {
    rule.topic
    for rule in (
        *(rules.MISSING_FOLDER, rules.SCHEMA_VIOLATION, rules.NO_DOCUMENTS, rules.OTHER_ENCODING),
        *(rules.MISSING_SECTION, rules.UNKNOWN_CODE_LIST, rules.NO_HEADER, rules.INVALID_DATE, rules.REPEATED_KEY),
        rules.UNDECLARED_CPR_NUMBERS,
    )
}
"""The chapters on what an FD holds, each by one of its rules. All the others are the archive's own."""
ON_CONVERTING = (rules.UNREADABLE_SOURCE, rules.CUT_SOURCE, rules.ENCRYPTED_SOURCE, rules.PICTURE_TOO_LARGE)
"""The errors of other chapters that a depositor's document can give, when the archive makes a TIFF file of it."""
_ARCHIVES_OWN = (
    *(rules.AVID_FOR_AN_FD, rules.INPUT_CHANGED, rules.ZIP_TOO_LARGE, rules.REPEATED_PACKAGE_ID),
    rules.KEY_REPLACED,  # The archivist has chosen to number the rows, as if by a decision.
)
_TOLD_AS = {
    rules.DATE_AGAINST_DECISION: rules.INVALID_DATE,
    rules.MARK_AGAINST_DECISION: rules.INVALID_DECIMAL,
}


def told_as(rule: Rule) -> Rule | None:
    """The rule under which the depositor is told of a fault: nearly always its own. None if it is the archive's."""
    rule = _TOLD_AS.get(rule, rule)
    is_on_the_package = rule.topic in _DEPOSITORS_CHAPTERS or rule in ON_CONVERTING
    return rule if is_on_the_package and rule not in _ARCHIVES_OWN else None


def advice_for(rule: Rule) -> Advice:
    """The advice on a rule that `told_as` has given."""
    if rule in _REWORDED:
        return _REWORDED[rule]
    if rule in _REMEDIES:
        return Advice(rule.wording.followed_by(_REMEDIES[rule]))
    return Advice(rule.wording)


_REMOVE_IT = Wording("Remove it.", "Fjern det.")
_CORRECT_THE_REFERENCE = Wording("Correct the line under REFERENCE.", "Ret linjen under REFERENCE.")
_REMEDIES = {
    rules.PACKAGE_NAME: Wording(
        "Name the folder FD. and the number that the archive gave you.",
        "Kald mappen FD. efterfulgt af det løbenummer, du har fået af arkivet.",
    ),
    rules.MISSING_DATA_SET_FILE: Wording("Add the missing one.", "Tilføj den, der mangler."),
    rules.END_OF_FILE_MARK: _REMOVE_IT,
    rules.INNER_BYTE_ORDER_MARK: _REMOVE_IT,
    rules.MISSING_OPTIONAL_TAG: Wording(
        "Add it, also if there is nothing to put under it.", "Tilføj den, også hvis der ikke skal stå noget under den."
    ),
    rules.MISSPELT_TAG: Wording("Correct the spelling.", "Ret stavningen."),
    rules.TAG_ORDER: Wording("Move it to its place.", "Flyt det på plads."),
    rules.METADATA_LAYOUT: Wording(
        "Put a blank line after each section only, and one space between the parts of a line.",
        "Sæt kun en tom linje efter hvert afsnit og ét mellemrum mellem en linjes dele.",
    ),
    rules.PLACEHOLDER: Wording(
        "Replace it with what belongs there, or remove it.", "Skriv det, der skal stå, eller fjern den."
    ),
    rules.TEXT_OVER_LINES: Wording("Put the text on one line.", "Saml teksten på én linje."),
    rules.KEY_SPELLING: Wording("Correct the lines under NØGLEVARIABEL.", "Ret linjerne under NØGLEVARIABEL."),
    rules.USER_CODE_RANGE: Wording("Write each code under BRUGERKODE.", "Skriv hver kode under BRUGERKODE."),
    rules.BOTH_KINDS_OF_MISSING_CODE: Wording(
        "Use only one of the two kinds in a data file.", "Brug kun den ene slags i samme datafil."
    ),
    rules.HEADER_ORDER: Wording("Give them the same order in both files.", "Giv dem samme rækkefølge i begge filer."),
    rules.OTHER_SEPARATOR: Wording("Save the data file with semicolons.", "Gem datafilen med semikolon."),
    rules.TRAILING_SEPARATOR: Wording("Remove the separator at the end.", "Fjern tegnet sidst på linjerne."),
    rules.BLANK_LINE: Wording(
        "Check that no rows have been lost, and remove the lines.",
        "Kontrollér, at ingen rækker er gået tabt, og fjern linjerne.",
    ),
    rules.EMPTY_ROWS_AT_END: Wording("Remove them.", "Fjern dem."),
    rules.NO_RECORDS: Wording(
        "Export the data again if it should have rows.", "Lav udtrækket igen, hvis der skal være rækker."
    ),
    rules.RECORD_TOO_LONG: Wording("Find it, and close it.", "Find det, og luk det."),
    rules.UNKNOWN_REFERENCE_VARIABLE: _CORRECT_THE_REFERENCE,
    rules.REFERENCE_LENGTHS_DIFFER: _CORRECT_THE_REFERENCE,
}


def _say(en: str, da: str, *asides: Wording) -> Advice:
    return Advice(Wording(en, da), asides)


def _quoted(detail: str) -> Wording:
    return Wording(f"'{{{detail}}}'", f"'{{{detail}}}'")


_FOUND = _quoted("found")
_NAME = _quoted("name")
_NOTATION = _quoted("notation")
_CODE = Wording("the code '{code}'", "koden '{code}'")
_LIST = Wording("code list {name}", "kodeliste {name}")
_SHOULD_BE = Wording("should be '{name}'", "skal være '{name}'")
_TAKEN_FOR = Wording("'{notation}' is read as {type}", "'{notation}' læses som {type}")
_FIELDS = Wording("{found} of {expected} values", "{found} af {expected} værdier")

_NO_PACKAGE = _say(
    "What the archive has received is not a submission package. Send a folder named FD. and your serial number, with "
    "the folders ContextDocumentation, Data and Indices in it.",
    "Det, arkivet har modtaget, er ikke en afleveringspakke. Send en mappe, der hedder FD. efterfulgt af dit "
    "løbenummer, og som rummer mapperne ContextDocumentation, Data og Indices.",
)
_MISNAMED = _say(
    "A file or a folder does not have the name that the rules give it. Rename it.",
    "En fil eller en mappe har ikke det navn, reglerne giver den. Omdøb den.",
    _SHOULD_BE,
)
_STRAY = _say(
    "The package holds something that has no place in it, and that will not be preserved. Remove it, or make it a "
    "context document if it is to be kept.",
    "Afleveringspakken rummer noget, som ikke hører til i den, og som ikke bliver bevaret. Fjern det, eller gør det "
    "til et kontekstdokument, hvis det skal bevares.",
    _NAME,
)
_OTHER_NOTATION = _say(
    "The data format is not written as in Figure 9.3. Check that the archive reads it as the right type, and correct "
    "it under VARIABEL. The name of any code list goes after it.",
    "Dataformatnotationen er ikke skrevet som i figur 9.3. Kontrollér, at arkivet læser den som den rigtige datatype, "
    "og ret den under VARIABEL. Navnet på en eventuel kodeliste skal stå efter den.",
    _TAKEN_FOR,
)
_POOR_DESCRIPTION = _say(
    "The description does not tell a future user what the variable holds. Write the whole question, or what was "
    "measured and in which unit, under VARIABELBESKRIVELSE.",
    "Beskrivelsen fortæller ikke en fremtidig bruger, hvad variablen rummer. Skriv hele spørgsmålet, eller hvad der er "
    "målt og i hvilken enhed, under VARIABELBESKRIVELSE.",
    _quoted("text"),
)
_OUTSIDE_THE_LIST = _say(
    "The data has values that are not in the variable's code list. If they are codes, add each with its description "
    "under KODELISTE.",
    "Data har værdier, der ikke står i variablens kodeliste. Er de koder, så tilføj hver af dem med en kodebeskrivelse "
    "under KODELISTE.",
    _LIST,
)
_REWORDED = {
    # Folders and files
    rules.NOT_A_PACKAGE: _NO_PACKAGE,
    rules.DATA_FILE_FOR_A_PACKAGE: _NO_PACKAGE,
    rules.MISSPELT_NAME: _MISNAMED,
    rules.STRAY_FILE: _STRAY,
    rules.DAMAGED_ZIP: _say(
        "The zip file is damaged, or has a password. Pack it again without one, or send the folder itself.",
        "Zip-filen er beskadiget eller har en adgangskode. Pak den igen uden adgangskode, eller send selve mappen.",
    ),
    # Index files
    rules.MALFORMED_XML: _say(
        "The file cannot be read as XML. Save it again from the program that made it.",
        "Filen kan ikke læses som XML. Gem den igen fra det program, der lavede den.",
    ),
    rules.SCHEMA_VIOLATION: _say(
        "The index file does not follow its schema. Add or correct what is named below. The Danish National Archives' "
        "programs for entering the index files check them as you type.",
        "Indeksfilen overholder ikke sit skema. Tilføj eller ret det, der er nævnt nedenfor. Rigsarkivets "
        "indtastningsprogrammer til indeksfilerne kontrollerer dem, mens du udfylder dem.",
    ),
    rules.INDEX_ENCODING: _say(
        "The file is in {encoding}, or says that it is. Save it as UTF-8, and let its first line say so.",
        "Filen er i tegnsættet {encoding} eller angiver at være det. Gem den som UTF-8, og angiv det i første linje.",
    ),
    rules.XML_VERSION: _say(
        "The file says that it is XML {version}, which many programs cannot read. Write 1.0 in its first line.",
        "Filen angiver at være XML {version}, som mange programmer ikke kan læse. Skriv 1.0 i dens første linje.",
    ),
    rules.CDATA: _say(
        "A text stands in a CDATA section. Write it as plain text, with &amp; for & and &lt; for <.",
        "En tekst står i en CDATA-sektion. Skriv den som almindelig tekst med &amp; for & og &lt; for <.",
    ),
    rules.RAW_CONTROL_CHARACTER: _say(
        "The file holds an invisible character from U+007F to U+009F, often from pasted text. Remove it.",
        "Filen indeholder et usynligt tegn fra U+007F til U+009F, ofte fra indsat tekst. Fjern det.",
    ),
    rules.NOT_MARKED_AS_RESEARCH: _say(
        "{element} is false, although this is research data under Schedule 9. Set it to true.",
        "{element} er false, selv om dette er forskningsdata efter bilag 9. Sæt værdien til true.",
    ),
    # Context documents
    rules.DOCUMENT_NAME: _MISNAMED,
    rules.STRAY_AMONG_DOCUMENTS: _STRAY,
    rules.UNREADABLE_IMAGE: _say(
        "A page of the document cannot be read. Make the file again from the original.",
        "En side i dokumentet kan ikke læses. Dan filen igen ud fra originalen.",
        Wording("page {page}", "side {page}"),
    ),
    # Encodings and characters
    rules.UNKNOWN_ENCODING: _say(
        "The file is not UTF-8, and its character set cannot be told. Save it as UTF-8, and check that æ, ø and å are "
        "shown correctly.",
        "Filen er ikke indkodet som UTF-8, og dens tegnsæt kan ikke bestemmes. Gem den som UTF-8, og kontrollér, at æ, "
        "ø og å vises rigtigt.",
    ),
    rules.FORBIDDEN_CHARACTER: _say(
        "The text holds a character that cannot be archived, such as a control character. It is often invisible. "
        "Remove or replace it.",
        "Teksten indeholder et tegn, der ikke kan arkiveres, fx et kontroltegn. Det er ofte usynligt. Fjern eller "
        "erstat det.",
        Wording("the character {character}", "tegnet {character}"),
    ),
    rules.REPLACEMENT_CHARACTER: _say(
        "The text holds the character U+FFFD, which stands where a letter such as æ, ø or å has been lost. Export the "
        "data again from the original, as UTF-8.",
        "Teksten indeholder tegnet U+FFFD, som står, hvor et bogstav som æ, ø eller å er gået tabt. Lav udtrækket igen "
        "fra originalen som UTF-8.",
    ),
    # The metadata file
    rules.TAG_AS_NAME: _say(
        "The metadata file's tags are reserved words, and must not be used as names. Choose another name.",
        "Metadatafilens etiketter er reserverede ord og må ikke bruges som navne. Vælg et andet navn.",
        _NAME,
    ),
    rules.TEXT_BEFORE_TAGS: _say(
        "Text before the first tag will not be preserved. Move it under the tag where it belongs, or remove it.",
        "Tekst før den første etiket bliver ikke bevaret. Flyt den ind under den rette etiket, eller fjern den.",
    ),
    rules.MALFORMED_LINE: _say(
        "A line under {tag} cannot be understood. Write it in this form: {form}",
        "En linje under {tag} kan ikke forstås. Skriv den på denne form: {form}",
    ),
    rules.TEXT_AFTER_DESCRIPTION: _say(
        "There is text after the description's closing apostrophe. Move it inside the apostrophes, or remove it.",
        "Der står tekst efter beskrivelsens sidste apostrof. Flyt den ind mellem apostrofferne, eller fjern den.",
    ),
    rules.OTHER_QUOTES: _say(
        "Descriptions and codes must stand between plain apostrophes, as in 'text'. Put one at each end.",
        "Beskrivelser og koder skal stå mellem almindelige enkeltapostroffer som i 'tekst'. Sæt en i hver ende.",
    ),
    rules.REPEATED_LINE: _say(
        "A line repeats what the metadata file has already said. Remove it.",
        "En linje gentager noget, der allerede står i metadatafilen. Fjern den.",
    ),
    rules.UNQUOTED_RESERVED_WORD: _say(
        "The name is a reserved word in SQL:1999. Choose another, or put it in double quotation marks.",
        "Navnet er et reserveret ord i SQL:1999. Vælg et andet, eller sæt det i dobbelte anførselstegn.",
        _NAME,
    ),
    rules.IRREGULAR_NAME: _say(
        "A name should have only letters, digits and _, and not start with a digit. Change it wherever it stands.",
        "Et navn bør kun bestå af bogstaver, tal og _ og ikke begynde med et tal. Ret det overalt, hvor det står.",
        _NAME,
    ),
    rules.IMPOSSIBLE_NAME: _say(
        "The name is empty or too long, or holds a quotation mark, an apostrophe or unusual white space. Choose one of "
        "at most 128 letters, digits and _ that starts with a letter.",
        "Navnet er tomt eller for langt, eller det rummer anførselstegn, apostrof eller usædvanlige blanktegn. Vælg et "
        "på højst 128 bogstaver, tal og _, som begynder med et bogstav.",
        _NAME,
    ),
    rules.NAME_IN_OTHER_CASE: _say(
        "A name is written in two ways, such as with and without capitals. Write it alike everywhere.",
        "Et navn er skrevet på to måder, fx med store og små bogstaver. Skriv det ens overalt.",
        _FOUND,
        _SHOULD_BE,
    ),
    rules.REPEATED_VARIABLE: _say(
        "Two variables have the same name, if capitals are ignored. Rename one of them, in both the metadata file and "
        "the data file.",
        "To variable har samme navn, når der ses bort fra store og små bogstaver. Omdøb den ene i både metadatafilen "
        "og datafilen.",
        Wording("also on line {first}", "også i linje {first}"),
    ),
    rules.UNKNOWN_VARIABLE: _say(
        "{tag} names a variable that is not under VARIABEL. Correct the name, or remove it.",
        "{tag} nævner en variabel, der ikke står under VARIABEL. Ret navnet, eller fjern det.",
        _NAME,
    ),
    rules.UNKNOWN_NOTATION: _say(
        "The data format is not one of those in Figure 9.3. Write one from the figure under VARIABEL, such as string, "
        "int, decimal, date, time or datetime.",
        "Dataformatnotationen findes ikke i figur 9.3. Angiv en fra figuren under VARIABEL, fx string, int, decimal, "
        "date, time eller datetime.",
        _NOTATION,
    ),
    rules.IRREGULAR_NOTATION: _OTHER_NOTATION,
    rules.DRAFT_NOTATION: _OTHER_NOTATION,
    rules.BOOLEAN_NOTATION: _say(
        "Schedule 9 has no type for true and false. Give the variable the type string, or use 0 and 1 with a code "
        "list.",
        "Bilag 9 har ingen datatype for sand og falsk. Angiv variablen som string, eller brug 0 og 1 med en kodeliste.",
    ),
    rules.SHORT_DESCRIPTION: _POOR_DESCRIPTION,
    rules.EMPTY_DESCRIPTION: _POOR_DESCRIPTION,
    # Code lists and missing-value codes
    rules.UNKNOWN_CODE_LIST: _say(
        "The variable names a code list that is not under KODELISTE. Add the list, or correct the name.",
        "Variablen henviser til en kodeliste, der ikke står under KODELISTE. Tilføj listen, eller ret navnet.",
        _LIST,
    ),
    rules.LIST_NAME_SPELLING: _say(
        "A code list's name is not spelt as under KODELISTE. Write it alike in both places.",
        "En kodelistes navn er ikke stavet som under KODELISTE. Skriv det ens begge steder.",
        _FOUND,
        _SHOULD_BE,
    ),
    rules.NUMBER_LIST_REFERENCE: _say(
        "The code list of a number is named with a full stop after it and no dollar sign. Correct it under VARIABEL.",
        "Et tals kodeliste angives med punktum efter navnet og uden dollartegn. Ret det under VARIABEL.",
        Wording("'{found}' should be '{name}.'", "'{found}' skal være '{name}.'"),
    ),
    rules.TEXT_LIST_REFERENCE: _say(
        "The code list of a text is named with a dollar sign before it and a full stop after. Correct it under "
        "VARIABEL.",
        "En teksts kodeliste angives med dollartegn før navnet og punktum efter. Ret det under VARIABEL.",
        Wording("'{found}' should be '${name}.'", "'{found}' skal være '${name}.'"),
    ),
    rules.EMPTY_CODE_LIST: _say(
        "The code list has no codes. Add them, each with its description, under KODELISTE.",
        "Kodelisten har ingen koder. Tilføj dem med hver sin kodebeskrivelse under KODELISTE.",
        _LIST,
    ),
    rules.CODE_WITH_TWO_LABELS: _say(
        "A code has two different descriptions in one code list. Keep the right one.",
        "En kode har to forskellige kodebeskrivelser i samme kodeliste. Behold den rigtige.",
        _LIST,
        _CODE,
    ),
    rules.REPEATED_CODE: _say(
        "A code stands twice in one code list, with the same description. Remove one of the lines.",
        "En kode står to gange i samme kodeliste med samme kodebeskrivelse. Fjern den ene linje.",
        _LIST,
        _CODE,
    ),
    rules.BLANK_CODE: _say(
        "A blank is a missing value and cannot be a code, so its description will not be preserved. If it means more "
        "than missing, give it a real code.",
        "En tom værdi er en manglende værdi og kan ikke være en kode, så dens kodebeskrivelse bliver ikke bevaret. "
        "Betyder den mere end det, så giv den en rigtig kode.",
    ),
    rules.BLANK_LABEL: _say(
        "A code has an empty description. Write what it means, under KODELISTE.",
        "En kode har en tom kodebeskrivelse. Skriv under KODELISTE, hvad den betyder.",
    ),
    rules.PADDED_CODE: _say(
        "There is white space before or after a code or its description. Remove it.",
        "Der er blanktegn før eller efter en kode eller en kodebeskrivelse. Fjern dem.",
    ),
    rules.IRREGULAR_CODE: _say(
        "A code is not written as the variable's type demands. Write it as a plain number of that type.",
        "En kode er ikke skrevet, som variablens datatype kræver. Skriv den som et almindeligt tal af den datatype.",
    ),
    rules.AMBIGUOUS_CODE: _say(
        "The comma or full stop in a code may group thousands or mark decimals. Write the code as a plain integer.",
        "Kommaet eller punktummet i en kode kan både adskille tusinder og decimaler. Skriv koden som et rent heltal.",
    ),
    rules.TEXT_CODE_FOR_A_NUMBER: _say(
        "A code is not of the variable's type, so the variable will be preserved as text. Correct the code, or the "
        "type under VARIABEL.",
        "En kode passer ikke til variablens datatype, så variablen bliver bevaret som tekst. Ret koden eller datatypen "
        "under VARIABEL.",
    ),
    rules.UNDESCRIBED_CODES: _say(
        "The data has codes that the variable's code list does not explain. Add them under KODELISTE, or correct them "
        "if they are mistyped. If the variable is a scale, say so in its description.",
        "Data har koder, som variablens kodeliste ikke forklarer. Tilføj dem under KODELISTE, eller ret dem, hvis de "
        "er tastefejl. Er variablen en skala, så skriv det i variabelbeskrivelsen.",
        Wording("the list lacks {values}", "listen mangler {values}"),
    ),
    rules.MOSTLY_UNDESCRIBED: _OUTSIDE_THE_LIST,
    rules.DANGLING_CODES: _OUTSIDE_THE_LIST,
    rules.USER_CODE_FOR_UNKNOWN_VARIABLE: _say(
        "BRUGERKODE names a variable that is not under VARIABEL. Correct the name, or remove the line.",
        "BRUGERKODE nævner en variabel, der ikke står under VARIABEL. Ret navnet, eller fjern linjen.",
        _NAME,
    ),
    rules.USER_CODE_NOT_LISTED: _say(
        "A user code for a missing value must also be in the variable's code list. Add it under KODELISTE, with a "
        "description that says why the value is missing.",
        "En brugerkode for en manglende værdi skal også stå i variablens kodeliste. Tilføj den under KODELISTE med en "
        "kodebeskrivelse, der fortæller, hvorfor værdien mangler.",
        Wording("the list lacks {codes}", "listen mangler {codes}"),
    ),
    rules.SPECIAL_CODE_NOT_LISTED: _say(
        "The data has a special code for a missing value that the variable's code list does not explain. Add it under "
        "KODELISTE, or correct it if it is mistyped.",
        "Data har en specialkode for en manglende værdi, som variablens kodeliste ikke forklarer. Tilføj den under "
        "KODELISTE, eller ret den, hvis den er en tastefejl.",
        _LIST,
    ),
    rules.LETTERS_IN_A_NUMBER: _say(
        "A letter among numbers is read as a special code for a missing value. But only SAS and Stata have such codes, "
        "and the data is from {system}. If the letters are answers, give the variable the type text. If not, explain "
        "them in a code list.",
        "Et bogstav blandt tal læses som en specialkode for en manglende værdi. Men kun SAS og Stata har specialkoder, "
        "og data er fra {system}. Er bogstaverne svar, så angiv variablen som tekst. Forklar dem ellers i en "
        "kodeliste.",
    ),
    rules.SPECIAL_CODE_IN_A_KEY: _say(
        "The key variable has a special code, which stands for a missing value. Give the row a real key.",
        "Nøglevariablen har en specialkode, som står for en manglende værdi. Giv rækken en rigtig nøgle.",
    ),
    # The data file
    rules.NO_HEADER: _say(
        "The data file's first line must name the variables. Without it, nothing shows which values belong to which. "
        "Export the data again with the names, or tell the archive the order of the variables.",
        "Datafilens første linje skal angive variabelnavnene. Uden dem viser intet, hvilke værdier der hører til "
        "hvilke variable. Lav udtrækket igen med navnene, eller oplys arkivet om variablenes rækkefølge.",
    ),
    rules.HEADER_DIFFERS: _say(
        "The data file's first line does not name the same variables as VARIABEL in the metadata file. Correct the "
        "file that is wrong.",
        "Datafilens første linje nævner ikke de samme variable som VARIABEL i metadatafilen. Ret den fil, der er "
        "forkert.",
        Wording("only in the data file: {value_extra}", "kun i datafilen: {value_extra}"),
        Wording("only in the metadata file: {missing}", "kun i metadatafilen: {missing}"),
    ),
    rules.RECORDS_ABOVE_HEADER: _say(
        "A line above the variable names may be data. Move the names to the first line, or remove the line.",
        "En linje over variabelnavnene kan være data. Flyt navnene op i første linje, eller fjern linjen.",
    ),
    rules.LINES_ABOVE_HEADER: _say(
        "Lines above the variable names will not be preserved. Remove them, and put what matters in a description.",
        "Linjer over variabelnavnene bliver ikke bevaret. Fjern dem, og skriv det vigtige i en beskrivelse.",
    ),
    rules.HEADER_SPELLING: _say(
        "The data file's first line spells the name otherwise than the metadata file. Write it alike in both.",
        "Datafilens første linje staver navnet anderledes end metadatafilen. Skriv det ens i begge filer.",
        _FOUND,
    ),
    rules.FILE_ENCODED_TWICE: _say(
        "The file has been opened in the wrong character set and saved again, which garbles letters such as æ, ø and "
        "å. Use the file from before that, or export the data again.",
        "Filen er åbnet i et forkert tegnsæt og gemt igen, så bogstaver som æ, ø og å er forvansket. Brug filen fra "
        "før det, eller lav udtrækket igen.",
    ),
    rules.SHORT_ROW: _say(
        "Each row must have one value for each variable, and these have too few. Add what is missing, or remove any "
        "line break inside a value.",
        "Hver række skal have én værdi for hver variabel, og disse har for få. Tilføj det, der mangler, eller fjern "
        "eventuelle linjeskift inde i en værdi.",
        _FIELDS,
    ),
    rules.LONG_ROW: _say(
        "Each row must have one value for each variable, and these have too many. Put a value that holds a semicolon "
        "in double quotation marks.",
        "Hver række skal have én værdi for hver variabel, og disse har for mange. Sæt en værdi, der indeholder "
        "semikolon, i dobbelte anførselstegn.",
        Wording("{found} values, not {expected}", "{found} værdier i stedet for {expected}"),
    ),
    rules.UNDOUBLED_QUOTE: _say(
        "A value goes on after its closing quotation mark. Write each quotation mark inside the value twice, or close "
        "the one that was left open.",
        "En værdi fortsætter efter sit sidste anførselstegn. Skriv hvert anførselstegn inde i værdien to gange, eller "
        "luk det, der står åbent.",
    ),
    rules.AMBIGUOUS_QUOTES: _say(
        "It is unclear whether the quotation marks belong to the value. Put the whole value in quotation marks, with "
        "nothing before them, and write those that belong to it twice.",
        "Det er uklart, om anførselstegnene hører til værdien. Sæt hele værdien i anførselstegn uden noget foran, og "
        "skriv dem, der hører til den, to gange.",
    ),
    rules.QUOTE_SPANS_RECORDS: _say(
        "A value in quotation marks runs over lines that look like rows. If they are rows, write each mark twice and "
        "put its value in quotation marks. If not, remove the line breaks.",
        "En værdi i anførselstegn går over linjer, der ligner rækker. Er de rækker, så skriv hvert tegn to gange, og "
        "sæt dets værdi i anførselstegn. Fjern ellers linjeskiftene.",
    ),
    rules.UNQUOTED_QUOTE: _say(
        "A value holds a quotation mark. Write the mark twice, and put the whole value in quotation marks.",
        "En værdi indeholder et anførselstegn. Skriv tegnet to gange, og sæt hele værdien i anførselstegn.",
    ),
    rules.LINE_BREAK_IN_VALUE: _say(
        "A value must not hold a line break. Replace it, such as with a space.",
        "En værdi må ikke indeholde linjeskift. Erstat det fx med et mellemrum.",
    ),
    # Values
    rules.PADDING: _say(
        "White space before and after a value will not be preserved. Remove it, or replace it with other characters if "
        "it means something.",
        "Blanktegn før og efter en værdi bliver ikke bevaret. Fjern dem, eller erstat dem med andre tegn, hvis de "
        "betyder noget.",
    ),
    rules.WORD_FOR_MISSING: _say(
        "A word or a sign is read as a missing value. Leave the field empty, or use a user code if the reason matters.",
        "Et ord eller et tegn læses som en manglende værdi. Lad feltet stå tomt, eller brug en brugerkode, hvis "
        "årsagen har betydning.",
    ),
    rules.EXPONENT: _say(
        "Numbers are written with an exponent, and a spreadsheet may then have dropped digits. Check them against the "
        "original, and write them in full.",
        "Tal er skrevet med eksponent, og så kan et regneark have fjernet cifre. Kontrollér dem mod originalen, og "
        "skriv dem helt ud.",
    ),
    rules.INTEGER_AS_DECIMAL: _say(
        "The variable is an integer, but its values have a decimal mark. Write them without it, or give the variable "
        "the type decimal.",
        "Variablen er et heltal, men værdierne har decimaltegn. Skriv dem uden, eller angiv variablen som decimaltal.",
    ),
    rules.IRREGULAR_DECIMAL: _say(
        "A number has a minus before zero, or a decimal mark with no digits after it. Remove that sign.",
        "Et tal har minus foran nul eller et decimaltegn uden cifre efter. Fjern tegnet.",
    ),
    rules.DANISH_MONTH: _say(
        "Months must have their English abbreviations. Write May and Oct, not maj and okt.",
        "Måneder skal have de engelske forkortelser. Skriv May og Oct i stedet for maj og okt.",
    ),
    rules.UNPADDED_DATE_OR_TIME: _say(
        "A month, day, minute or second has only one digit. Write two, as in 2019-01-05 and 08:05:03.",
        "En måned, en dag, et minut eller et sekund har kun ét ciffer. Skriv to som i 2019-01-05 og 08:05:03.",
    ),
    rules.LEADING_ZEROS: _say(
        "Zeros at the start of a number will not be preserved. If the values are postcodes, CPR numbers or other "
        "identifiers, give the variable the type text.",
        "Nuller forrest i et tal bliver ikke bevaret. Er værdierne postnumre, CPR-numre eller andre identifikatorer, "
        "så angiv variablen som tekst.",
    ),
    rules.THREE_DECIMALS: _say(
        "Numbers are read as having three decimals, but the variable's data format gives fewer. If the mark groups "
        "thousands, export the numbers without it. If not, correct the format under VARIABEL.",
        "Tal læses med tre decimaler, men variablens dataformatnotation angiver færre. Adskiller tegnet tusinder, så "
        "lav udtrækket uden det. Ret ellers notationen under VARIABEL.",
        Wording("format {notation}", "notation {notation}"),
    ),
    rules.ROUNDED_BY_A_SPREADSHEET: _say(
        "A spreadsheet seems to have dropped the last digits of long numbers. Check them against the original.",
        "Et regneark ser ud til at have fjernet de sidste cifre i lange tal. Kontrollér dem mod originalen.",
    ),
    rules.INVALID_INTEGER: _say(
        "The variable is an integer, but has other values too. Write only digits and perhaps a sign, and leave the "
        "field empty if the value is missing. Or give the variable the type text.",
        "Variablen er et heltal, men har også andre værdier. Skriv kun cifre og eventuelt fortegn, og lad feltet stå "
        "tomt, hvis værdien mangler. Eller angiv variablen som tekst.",
    ),
    rules.FRACTION_IN_INTEGER: _say(
        "The variable is an integer, but has values with decimals. Give it the type decimal, or correct the values.",
        "Variablen er et heltal, men har værdier med decimaler. Angiv den som decimaltal, eller ret værdierne.",
    ),
    rules.INVALID_DECIMAL: _say(
        "Some values cannot be read as decimal numbers. Write only digits, perhaps a sign, and the same decimal mark "
        "throughout. Leave the field empty if the value is missing, or give the variable the type text.",
        "Nogle værdier kan ikke læses som decimaltal. Skriv kun cifre, eventuelt fortegn og samme decimaltegn "
        "overalt. Lad feltet stå tomt, hvis værdien mangler, eller angiv variablen som tekst.",
    ),
    rules.THOUSANDS_MARK: _say(
        "Numbers seem to have a mark between their thousands. Export them without it, as in 1250000.",
        "Tal ser ud til at have et tegn mellem tusinderne. Lav udtrækket uden tusindtalsskilletegn, fx 1250000.",
    ),
    rules.AMBIGUOUS_DECIMAL_MARK: _say(
        "The variable's numbers have both commas and full stops, so one of them may group thousands. Use one decimal "
        "mark throughout, and no mark between thousands.",
        "Variablens tal har både komma og punktum, så det ene adskiller måske tusinder. Brug samme decimaltegn "
        "overalt og intet tegn mellem tusinder.",
    ),
    rules.MARK_MAY_GROUP_THOUSANDS: _say(
        "The mark in these numbers may group thousands, since the variable {other} has the other decimal mark. Use one "
        "decimal mark in the whole file, and no mark between thousands.",
        "Tegnet i disse tal adskiller måske tusinder, for variablen {other} har det andet decimaltegn. Brug samme "
        "decimaltegn i hele filen og intet tegn mellem tusinder.",
    ),
    rules.EXPONENT_TOO_LARGE: _say(
        "A number's exponent is beyond ±400, which no statistics program can hold. Correct the value.",
        "Et tals eksponent ligger uden for ±400, hvilket intet statistikprogram kan rumme. Ret værdien.",
    ),
    rules.IRREGULAR_SPECIAL_CODE: _say(
        "A value is neither a number nor a special code. Write a special code as one of A to Z, or of .a to .z.",
        "En værdi er hverken et tal eller en specialkode. Skriv en specialkode som en af A til Z eller af .a til .z.",
    ),
    rules.SPECIAL_CODE_IN_A_TIME: _say(
        "Special codes are allowed only in integers and decimals. Leave the field empty, and give the reason in a "
        "variable of its own.",
        "Specialkoder må kun bruges i heltal og decimaltal. Lad feltet stå tomt, og angiv årsagen i en særskilt "
        "variabel.",
    ),
    rules.INVALID_DATE: _say(
        "Some values cannot be read as dates. Write year, month and day as in 2019-11-15, and leave the field empty if "
        "the date is missing.",
        "Nogle værdier kan ikke læses som datoer. Skriv år, måned og dag som i 2019-11-15, og lad feltet stå tomt, "
        "hvis datoen mangler.",
    ),
    rules.NOT_IN_CALENDAR: _say(
        "A date is not in the calendar. Correct it, or leave the field empty if it stands for a missing value.",
        "En dato findes ikke i kalenderen. Ret den, eller lad feltet stå tomt, hvis den står for en manglende værdi.",
    ),
    rules.NOT_ON_THE_CLOCK: _say(
        "An hour, a minute or a second is too high. Write a time from 00:00:00 to 23:59:59. Midnight at the end of a "
        "day is 00:00:00 of the next.",
        "En time, et minut eller et sekund er for højt. Skriv et tidspunkt fra 00:00:00 til 23:59:59. Midnat ved "
        "dagens slutning er 00:00:00 den næste dag.",
    ),
    rules.YEAR_NOT_FIRST: _say(
        "The dates have the day or the month first, as spreadsheets often write them. Export the data again with the "
        "year first, as in 2019-11-15.",
        "Datoerne har dagen eller måneden først, som regneark ofte skriver dem. Lav udtrækket igen med året først som "
        "i 2019-11-15.",
    ),
    rules.DAY_NUMBER: _say(
        "The values are numbers, perhaps your program's count of days or seconds. Give the variable a date or time "
        "format in the program, and export the data again.",
        "Værdierne er tal, måske dit programs optælling af dage eller sekunder. Giv variablen et dato- eller "
        "tidsformat i programmet, og lav udtrækket igen.",
    ),
    rules.INVALID_TIME: _say(
        "Some values cannot be read as times of day. Write them as 08:10:23, in whole seconds up to 23:59:59.",
        "Nogle værdier kan ikke læses som tidspunkter. Skriv dem som 08:10:23 i hele sekunder til og med 23:59:59.",
    ),
    rules.INVALID_TIMESTAMP: _say(
        "Some values cannot be read as time stamps. Write them as 2019-11-15T08:10:23, with seconds, and at most six "
        "digits after those.",
        "Nogle værdier kan ikke læses som tidsstempler. Skriv dem som 2019-11-15T08:10:23 med sekunder og højst seks "
        "cifre efter dem.",
    ),
    rules.TIME_ZONE: _say(
        "A time must not have a time zone. Write all values in one zone without it, and name the zone in the "
        "variable's description.",
        "En tidsangivelse må ikke have tidszone. Skriv alle værdier i samme zone uden den, og nævn zonen i "
        "variabelbeskrivelsen.",
    ),
    rules.UNREADABLE_SOURCE: _say(
        "The document cannot be opened, and may be damaged. Save it again from the program that made it.",
        "Dokumentet kan ikke åbnes og kan være beskadiget. Gem det igen fra det program, der dannede det.",
    ),
    # Keys and references
    rules.REPEATED_KEY: _say(
        "The key must tell each row from all the others, but some rows share one. Correct the rows, or NØGLEVARIABEL "
        "in the metadata file. Leave that empty if the data has no key.",
        "Nøglevariablen skal udpege hver række entydigt, men nogle rækker har samme værdi. Ret rækkerne eller "
        "NØGLEVARIABEL i metadatafilen. Lad etiketten stå tom, hvis data ikke har en nøgle.",
        Wording("the first key named is also on line {first}", "den først nævnte nøgle står også i linje {first}"),
    ),
    rules.MISSING_KEY: _say(
        "Each row must have a value in its key. Fill it in, or correct NØGLEVARIABEL in the metadata file. Leave that "
        "empty if the data has no key.",
        "Hver række skal have en værdi i nøglevariablen. Udfyld den, eller ret NØGLEVARIABEL i metadatafilen. Lad "
        "etiketten stå tom, hvis data ikke har en nøgle.",
    ),
    rules.REFERENCE_TURNED: _say(
        "The data shows that '{table}' refers to this data file, and not the other way. Move the reference to the "
        "metadata file of '{table}'.",
        "Data viser, at '{table}' refererer til denne datafil og ikke omvendt. Flyt referencen til metadatafilen for "
        "'{table}'.",
    ),
    rules.REFERENCE_WITH_ORPHANS: _say(
        "Some rows refer to a key that no row in '{table}' has. Add the missing rows, or write the values alike in "
        "both data files.",
        "Nogle rækker refererer til en nøgle, som ingen række i '{table}' har. Tilføj de manglende rækker, eller skriv "
        "værdierne ens i begge datafiler.",
    ),
    rules.REFERENCE_TO_NON_KEY: _say(
        "The reference does not point at the key of '{table}'. Correct REFERENCE here, or NØGLEVARIABEL there.",
        "Referencen peger ikke på nøglevariablen i '{table}'. Ret REFERENCE her eller NØGLEVARIABEL der.",
    ),
    rules.REFERENCE_WITH_CODES: _say(
        "One end of the reference to '{table}' has codes for missing values, so the two cannot be linked. Leave those "
        "fields empty if you can.",
        "Den ene ende af referencen til '{table}' har koder for manglende værdier, så de to kan ikke kobles. Lad de "
        "felter stå tomme, hvis du kan.",
    ),
    rules.DANGLING_REFERENCE: _say(
        "The data does not bear out the reference to '{table}'. Check that it points at that data file's key, and that "
        "each value is found there.",
        "Data passer ikke til referencen til '{table}'. Kontrollér, at den peger på den datafils nøglevariabel, og at "
        "hver værdi findes der.",
    ),
    # Personal data
    rules.UNDECLARED_CPR_NUMBERS: _say(
        "The values look like CPR numbers, but archiveIndex.xml says that the data has none. Who may see the data "
        "depends on this. If they are CPR numbers, set cprNum to true. If not, tell the archive.",
        "Værdierne ligner CPR-numre, men ifølge archiveIndex.xml har data ingen. Det har betydning for, hvem der må se "
        "data. Er det CPR-numre, så sæt cprNum til true. Giv ellers arkivet besked.",
    ),
}
