"""The categories of a context document (Figure 6.2)."""

from fd2avid.packing.study.study_file import Category

_ELEMENTS_BY_GROUP = {
    "systemInformation": (
        "systemPurpose",
        "systemRegulations",
        "systemContent",
        "systemAdministrativeFunctions",
        "systemPresentationStructure",
        "systemDataProvision",
        "systemDataTransfer",
        "systemPreviousSubsequentFunctions",
        "systemAgencyQualityControl",
        "systemPublication",
        "systemInformationOther",
        "systemTaxonomy",
        "systemInstruction",
    ),
    "operationalInformation": (
        "operationalSystemInformation",
        "operationalSystemConvertedInformation",
        "operationalSystemSOA",
        "operationalSystemInformationOther",
    ),
    "submissionInformation": ("archivalProvisions", "archivalTransformationInformation", "archivalInformationOther"),
    "ingestInformation": ("archivistNotes", "archivalTestNotes", "archivalInformationOther"),
    "archivalPreservationInformation": ("archivalMigrationInformation", "archivalInformationOther"),
    "informationOther": ("informationOther",),
    "researchInformation": (
        "researchProjectDescription",
        "researchQuestionnaire",
        "researchProtocol",
        "researchPublication",
        "researchInformationOther",
    ),
}

CATEGORIES = tuple(Category(group, element) for group, elements in _ELEMENTS_BY_GROUP.items() for element in elements)
"""In the order that the index file must have them."""
