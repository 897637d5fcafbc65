"""`id = "AVID.SA.18999"`: says which is right where the number of the package's folder and its index differ."""

import re

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, StatedIds
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import questions, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Question
from fd2avid.model.remarks import quoted
from fd2avid.order.archive_index import ID, PACKAGE_ID

_COMMENT = Wording(
    'Write the ID that the archive has issued, as in "AVID.SA.18999".',
    'Skriv det ID, arkivet har udstedt, som i "AVID.SA.18999".',
)


class IdDecision(Decision):
    key = "id"
    scopes = (Scope.PACKAGE,)
    question = Question(key, Wording("Settle the package's ID", "Fastlæg pakkens ID"), questions.PACKAGE_ID)
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_package_id(self.key, value, place)

    def package_id(self, stated: StatedIds, report: Report) -> str | None:
        archive, _, serial_number = self.value.rpartition(".")
        if self.value == stated.in_index:
            return self.value if stated.serial_number not in (None, serial_number) else None
        # The folder's name says nothing of which archive it is, so a sound index still decides that.
        is_of_that_archive = stated.in_index.startswith(f"{archive}.") or not re.fullmatch(PACKAGE_ID, stated.in_index)
        if serial_number == stated.serial_number and is_of_that_archive:
            return self.value
        report(rules.DECIDED_ID_AGREES_WITH_NEITHER, id=self.value, **_details(stated))
        return None

    def remark(self, effect: Effect) -> str:
        stated: StatedIds = effect.before
        in_index = f"stod {quoted(stated.in_index)} her" if stated.in_index else "var det ikke udfyldt"
        folder = f"mappen havde løbenummeret {stated.serial_number}"
        return f"Arkivet har fastsat ID'et til {self.value}. I afleveringen {in_index}, og {folder}."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_ID, {"id": self.value, **_details(effect.before)}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        details = unsettled.finding.details
        is_malformed = unsettled.rule is rules.SCHEMA_VIOLATION and ID in details["where"] + details["reason"]
        if unsettled.rule is rules.SERIAL_NUMBERS_DIFFER or is_malformed:
            yield Proposal(cls.key, BLANK, comment=_COMMENT)


def _details(stated: StatedIds) -> dict[str, str]:
    return {"declared": stated.in_index or "-", "number": stated.serial_number or "-"}
