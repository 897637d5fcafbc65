"""Rules of an audit. It also reports those on an AVID's files, which it shares with `validate`."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Auditing a store", "Kontrol af et lager")

UNREADABLE_FILE = _topic.error(
    "unreadable-file",
    "4.C.2.b",
    "This cannot be read ({reason}), so nothing shows that it is as it was stored. Get access to it, or restore it "
    "from a copy.",
    "Dette kan ikke læses ({reason}), så intet viser, at det er, som da det blev gemt. Skaf adgang til det, eller "
    "gendan det fra en kopi.",
    title=Wording("A stored file or folder cannot be read", "En gemt fil eller mappe kan ikke læses"),
)
UNLISTED_MEDIUM = _topic.error(
    "unlisted-medium",
    "4.B.1",
    "This is named as one of the AVID's media, but holds none of its files. Restore it from a copy, or move it away.",
    "Dette har navn som et af arkiveringsversionens medier, men rummer ingen af dens filer. Gendan det fra en kopi, "
    "eller flyt det væk.",
    title=Wording("A medium with none of the AVID's files", "Et medie uden arkiveringsversionens filer"),
)
FILE_INDEX_REWRITTEN = _topic.error(
    "file-index-rewritten",
    "4.C.2.b",
    "The MD5 of fileIndex.xml is {found}, but the receipt records {recorded}. One of the two has changed since the "
    "conversion, so the index vouches for no file. Restore both from a copy, or convert the package again and compare.",
    "MD5-summen for fileIndex.xml er {found}, men kvitteringen angiver {recorded}. En af de to er ændret siden "
    "konverteringen, så indeksfilen beviser intet om filerne. Gendan begge fra en kopi, eller konvertér pakken igen, "
    "og sammenlign.",
    title=Wording("fileIndex.xml is not the receipt's", "fileIndex.xml stemmer ikke med kvitteringen"),
)
UNREADABLE_RECEIPT = _topic.error(
    "unreadable-receipt",
    "4.C.2.b",
    "The receipt cannot be read, or lacks the MD5 of fileIndex.xml. Restore it from a copy. If a later fd2avid wrote "
    "it, audit with that.",
    "Kvitteringen kan ikke læses eller mangler MD5-summen for fileIndex.xml. Gendan den fra en kopi. Er den skrevet af "
    "en nyere fd2avid, så kontrollér med den.",
    title=Wording("The receipt cannot be read", "Kvitteringen kan ikke læses"),
)
AVID_MISSING = _topic.error(
    "avid-missing",
    "4.B.1",
    "This is the receipt of {id}, but none of its media lies beside it. Restore the AVID from a copy. If it has been "
    "moved, move the receipt too.",
    "Dette er kvitteringen for {id}, men ingen af dens medier ligger ved siden af. Gendan arkiveringsversionen fra en "
    "kopi. Er den flyttet, så flyt også kvitteringen.",
    title=Wording("A receipt without its AVID", "En kvittering uden sin arkiveringsversion"),
)
NO_RECEIPT = _topic.note(
    "no-receipt",
    "4.C.2.b",
    "No receipt lies beside the AVID, so fileIndex.xml itself is not vouched for. A file that was changed together "
    "with its MD5 would not be noticed.",
    "Der ligger ingen kvittering ved arkiveringsversionen, så intet står inde for selve fileIndex.xml. En fil, der er "
    "ændret sammen med sin MD5-sum, ville ikke blive opdaget.",
    title=Wording("No receipt vouches for fileIndex.xml", "Ingen kvittering står inde for fileIndex.xml"),
)
SIDE_FILE_NOT_AUDITED = _topic.note(
    "side-file-not-audited",
    "4.B.2",
    "This was made by a file manager or a file server, and is not audited. To 'validate' it is an error, so delete it "
    "before the AVID is delivered.",
    "Dette er lavet af et filhåndteringsprogram eller en filserver og kontrolleres ikke. For 'validate' er det en "
    "fejl, så slet det, før arkiveringsversionen afleveres.",
    title=Wording("A file manager's own file is passed over", "En af computerens hjælpefiler springes over"),
)
PACKED_AVID_NOT_AUDITED = _topic.warning(
    "packed-avid-not-audited",
    "4.B.1",
    "This is named as an AVID, but an AVID is read only as a folder. Unpack it to have it audited.",
    "Dette har navn som en arkiveringsversion, men sådan en læses kun som mappe. Pak den ud for at få den "
    "kontrolleret.",
    title=Wording("A packed AVID was not audited", "En pakket arkiveringsversion er sprunget over"),
)
SET_ASIDE_NOT_AUDITED = _topic.note(
    "set-aside-not-audited",
    "4.C.2",
    "This folder has the AVIDs that a batch has replaced. They are audited only if you name the folder.",
    "Denne mappe rummer de arkiveringsversioner, en batch har erstattet. De kontrolleres kun, hvis du angiver mappen.",
    title=Wording("What is set aside was not audited", "Det tilsidelagte er ikke kontrolleret"),
)
