"""The inbox and the output folder of a batch."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

PACKAGE_NOT_TAKEN = _topic.error(
    "package-not-taken",
    "9.B.1",
    "This looks like a package, but a batch takes only a folder with Data and Indices, or a zip file named "
    "FD.<number>.zip. Unpack it, complete it or rename it, or move it out of the inbox.",
    "Dette ligner en pakke, men en batch tager kun en mappe med Data og Indices eller en zip-fil ved navn "
    "FD.<nummer>.zip. Pak den ud, gør den komplet, eller omdøb den, eller flyt den ud af indbakken.",
)
PACKAGE_IN_ANOTHER_FORM = _topic.note(
    "package-in-another-form",
    "9.B.1",
    "This was not read. The package of that number is taken from '{other}'.",
    "Dette blev ikke læst. Pakken med det nummer tages fra '{other}'.",
)
FOLDER_NOT_SEARCHED = _topic.error(
    "folder-not-searched",
    "9.B.1",
    "This folder cannot be read ({reason}), so any packages in it were not converted. Get access to it, or move it "
    "out of the inbox.",
    "Denne mappe kan ikke læses ({reason}), så eventuelle pakker i den blev ikke konverteret. Skaf adgang til den, "
    "eller flyt den ud af indbakken.",
)
LINK_NOT_SEARCHED = _topic.warning(
    "link-not-searched",
    "9.B.1",
    "This is a link to a folder, and was not searched. If it holds packages, run a batch on that folder.",
    "Dette er et link til en mappe og blev ikke gennemsøgt. Indeholder den pakker, så kør en batch på den mappe.",
)
AVID_SET_ASIDE = _topic.warning(
    "avid-set-aside",
    "4.C.2",
    "This was added to the earlier AVID or altered in it, and the new AVID does not have it. So the earlier AVID was "
    "moved, whole, to '{folder}' in the output folder. To have a change in every new AVID, make it in the package or "
    "in a decisions file.",
    "Dette er føjet til den tidligere arkiveringsversion eller ændret i den, og den nye har det ikke. Derfor er hele "
    "den tidligere arkiveringsversion flyttet til '{folder}' i uddatamappen. Skal en ændring med i hver ny "
    "arkiveringsversion, så foretag den i pakken eller i en beslutningsfil.",
)
