"""The nine tags of a metadata file (Figure 9.11). Each stands alone on a line, above its section."""

SYSTEM = "SYSTEMNAVN"
NAME = "DATAFILNAVN"
DESCRIPTION = "DATAFILBESKRIVELSE"
KEY = "NØGLEVARIABEL"
REFERENCES = "REFERENCE"
VARIABLES = "VARIABEL"
DESCRIPTIONS = "VARIABELBESKRIVELSE"
CODE_LISTS = "KODELISTE"
USER_CODES = "BRUGERKODE"

ALL = (SYSTEM, NAME, DESCRIPTION, KEY, REFERENCES, VARIABLES, DESCRIPTIONS, CODE_LISTS, USER_CODES)
"""The tags in the order that the file must have them."""
OPTIONAL = (KEY, REFERENCES, CODE_LISTS, USER_CODES)
"""The tags whose section may be empty."""
WITH_ONE_TEXT = (SYSTEM, NAME, DESCRIPTION)
"""The tags whose section is one text, and not a list."""
WITH_BARE_NAME = (NAME, KEY, CODE_LISTS)
"""The tags whose section may start with a name alone on its line."""

LINE_FORMS = {
    NAME: "one name",
    REFERENCES: "other_file 'its_key' 'variable'",
    VARIABLES: "name notation [code_list.]",
    DESCRIPTIONS: "name 'text'",
    CODE_LISTS: "'code' 'text'",
    USER_CODES: "name 'code' 'code'",
}
"""What a line under each tag should look like, as a finding tells it."""
