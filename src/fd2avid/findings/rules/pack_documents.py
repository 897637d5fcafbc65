"""Rules on what `pack` makes of a document."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: documents", "Pakning: dokumenter")

UNKNOWN_DOCUMENT_FORMAT = _topic.error(
    "unknown-document-format",
    "5.E.1",
    "A context document cannot be made of a file of this kind: {found}. Save a text or a picture as PDF or "
    "PNG, sound as MP3, and video as MPEG-4.",
    "Der kan ikke dannes et kontekstdokument af en fil af denne slags: {found}. Gem en tekst eller et billede "
    "som PDF eller PNG, lyd som MP3 og video som MPEG-4.",
    title=Wording("File that cannot become a context document", "Fil, der ikke kan blive til kontekstdokument"),
)
TEXT_NEEDS_LIBREOFFICE = _topic.error(
    "text-needs-libreoffice",
    "5.E.1",
    "Pages can be made of a Word or OpenDocument text only by LibreOffice, which was not found. Open the text, save it "
    "as PDF, and use that file instead. Or install LibreOffice.",
    "Der kan kun dannes sider af en Word- eller OpenDocument-tekst med LibreOffice, som ikke blev fundet. Åbn teksten, "
    "gem den som PDF, og brug den fil i stedet. Eller installér LibreOffice.",
    title=Wording("LibreOffice is needed for this document", "Dokumentet kræver LibreOffice"),
)
TEXT_NOT_CONVERTED = _topic.error(
    "text-not-converted",
    "5.E.1",
    "LibreOffice made no pages of the text: {reason}. The file may be damaged. Open it in the program that made it, "
    "save it as PDF, and use that file instead.",
    "LibreOffice dannede ingen sider af teksten: {reason}. Filen kan være beskadiget. Åbn den i det program, der "
    "dannede den, gem den som PDF, og brug den fil i stedet.",
    title=Wording("LibreOffice could not convert a document", "LibreOffice kunne ikke konvertere et dokument"),
)
TEXT_CONVERTED = _topic.warning(
    "text-converted",
    "5.E.1",
    "LibreOffice has laid out the text, so look at the pages of the TIFF file. Fonts, page breaks and page numbers may "
    "differ. Comments, hidden text, attached files and linked pictures are left out. Tracked changes may be shown, "
    "with the deleted text. If a page is wrong, save the text as PDF yourself, and use that file.",
    "LibreOffice har dannet siderne, så gennemse dem i TIFF-filen. Skrifttyper, sideskift og sidetal kan afvige. "
    "Kommentarer, skjult tekst, vedhæftede filer og sammenkædede billeder udelades. Registrerede ændringer kan blive "
    "vist med den slettede tekst. Hvis en side er forkert, så gem selv teksten som PDF, og brug den fil.",
    title=Wording("Look over the pages that LibreOffice made", "Gennemse de sider, LibreOffice har dannet"),
)
PAGE_MADE_SMALLER = _topic.warning(
    "page-made-smaller",
    "5.E.1",
    "Page {page} is too large for 300 dpi, and is drawn at {dpi} dpi. Make sure that it can be read.",
    "Side {page} er for stor til 300 dpi og tegnes i {dpi} dpi. Kontrollér, at den kan læses.",
    title=Wording("A large page gets a lower resolution", "En stor side får lavere opløsning"),
)
PDF_REPAIRED = _topic.warning(
    "pdf-repaired",
    "5.E.1",
    "The PDF file is faulty, and had to be repaired to be read. Make sure that the TIFF file has all that it should.",
    "PDF-filen er fejlbehæftet og måtte repareres for at kunne læses. Kontrollér, at intet mangler i TIFF-filen.",
    title=Wording("A faulty PDF file was repaired", "En PDF-fil med fejl er repareret"),
)
PDF_PARTS_LEFT_OUT = _topic.warning(
    "pdf-parts-left-out",
    "5.E.1",
    "The PDF file has attachments, comments or an XFA form, which its pages do not show in full, so they are left out: "
    "{parts}. Numbers in brackets are pages. If they matter, make them documents of their own.",
    "PDF-filen har vedhæftede filer, kommentarer eller en XFA-formular, som dens sider ikke viser helt, så de "
    "udelades: {parts}. Tal i parentes er sider. Hvis de har betydning, så gør dem til selvstændige dokumenter.",
    title=Wording("Parts of a PDF file are left out", "Dele af en PDF-fil udelades"),
)
PDF_ANSWER_NOT_SHOWN = _topic.warning(
    "pdf-answer-not-shown",
    "5.E.1",
    "Page {page} does not show the whole answer in these form fields: {fields}. An answer may be too long for its "
    "field. Look at the page, and put what it lacks in a document of its own.",
    "Side {page} viser ikke hele svaret i disse formularfelter: {fields}. Et svar kan være for langt til sit felt. Se "
    "på siden, og læg det, den mangler, i et selvstændigt dokument.",
    title=Wording("Answers in a PDF form are not fully shown", "Svar i en PDF-formular vises ikke helt"),
)
PDF_LAYERS_LEFT_OUT = _topic.warning(
    "pdf-layers-left-out",
    "5.E.1",
    "These layers of the PDF file are turned off, so they are left out: {layers}. If they matter, turn them on, and "
    "print to a new PDF file.",
    "Disse lag i PDF-filen er slået fra, så de udelades: {layers}. Hvis de har betydning, så slå dem til, og udskriv "
    "til en ny PDF-fil.",
    title=Wording("Hidden layers of a PDF file are left out", "Skjulte lag i en PDF-fil udelades"),
)
PDF_PICTURE_LEFT_OUT = _topic.warning(
    "pdf-picture-left-out",
    "5.E.1",
    "A picture on page {page} cannot be decoded, so it is left out. Hold the page against the original.",
    "Et billede på side {page} kan ikke afkodes, så det udelades. Sammenlign siden med originalen.",
    title=Wording("A picture in a PDF file is left out", "Et billede i en PDF-fil udelades"),
)
PDF_FONT_MISSING = _topic.warning(
    "pdf-font-missing",
    "5.E.1",
    "The PDF file does not embed these fonts, so their characters may be missing or wrong: {fonts}. Look at the "
    "pages, or save the file again as PDF/A.",
    "Disse skrifttyper er ikke indlejret i PDF-filen, så deres tegn kan mangle eller være forkerte: {fonts}. Se på "
    "siderne, eller gem filen igen som PDF/A.",
    title=Wording("Fonts are missing from a PDF file", "Skrifttyper mangler i en PDF-fil"),
)
BLANK_PAGES = _topic.note(
    "blank-pages",
    "5.E.1",
    "These pages are a single colour: {pages}. Make sure that they are so in the original too.",
    "Disse sider er ensfarvede: {pages}. Kontrollér, at de også er det i originalen.",
    title=Wording("Blank pages in a document", "Tomme sider i et dokument"),
)
PICTURE_TOO_LARGE = _topic.error(
    "picture-too-large",
    "5.E.1",
    "The picture has too many pixels to be made into a page here. Cut it into parts, or save it as JPEG 2000 or as "
    "TIFF with LZW, which are taken as they are.",
    "Billedet har for mange pixels til at blive gjort til en side her. Del det op, eller gem det som JPEG 2000 eller "
    "som TIFF med LZW, der bruges uændret.",
    title=Wording("A picture has too many pixels", "Et billede har for mange pixels"),
)
PICTURE_NOT_SUPPORTED = _topic.error(
    "picture-not-supported",
    "5.E.1",
    "fd2avid cannot read this kind of {format} file ({reason}). Open the picture in another program, and save it as "
    "PNG.",
    "fd2avid kan ikke læse denne slags {format}-fil ({reason}). Åbn billedet i et andet program, og gem det som PNG.",
    title=Wording("Picture of a kind that cannot be read", "Billede af en slags, der ikke kan læses"),
)
PICTURE_FAULTY = _topic.warning(
    "picture-faulty",
    "5.E.1",
    "The picture could be read, but it has a fault: {reason}. Make sure that the pages show what they should.",
    "Billedet kunne læses, men det har en fejl: {reason}. Kontrollér, at siderne viser, hvad de skal.",
    title=Wording("Picture with a fault", "Billede med en fejl"),
)
PICTURE_PARTS_LEFT_OUT = _topic.warning(
    "picture-parts-left-out",
    "5.E.1",
    "The picture has further images, comments or layers in the tag {tag}, and they are left out. If they matter, make "
    "them documents of their own.",
    "Filen har flere billeder, kommentarer eller lag i tagget {tag}, og de udelades. Hvis de har betydning, så gør dem "
    "til selvstændige dokumenter.",
    title=Wording("Extra parts of a picture file are left out", "Ekstra dele af en billedfil udelades"),
)
DEPTH_REDUCED = _topic.warning(
    "depth-reduced",
    "5.E.3",
    "The picture has more than 8 bits to a colour, and is reduced to 8. Make sure that it shows what it should.",
    "Billedet har mere end 8 bit pr. farve og reduceres til 8. Kontrollér, at det viser, hvad det skal.",
    title=Wording("A picture gets fewer shades of colour", "Et billede får færre farvenuancer"),
)
TRANSPARENCY_MADE_WHITE = _topic.warning(
    "transparency-made-white",
    "5.E.3",
    "The picture has transparent parts, and is put on a white page. Make sure that it shows what it should.",
    "Billedet har gennemsigtige dele og lægges på en hvid side. Kontrollér, at det viser, hvad det skal.",
    title=Wording("Transparent parts become white", "Gennemsigtige dele bliver hvide"),
)
