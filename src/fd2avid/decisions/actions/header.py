"""`header = ["v", "id"]`: the data file has no header, and these are its fields."""

from fd2avid.decisions.action import Decision, Effect, Note, Proposal, Proposals, Report, Scope, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import DataSet
from fd2avid.model.remarks import counted, quoted

_COMMENT = Wording(
    "This is the order of the metadata file. Make sure that the fields have it too.",
    "Dette er metadatafilens rækkefølge. Kontrollér, at felterne også har den.",
)


class HeaderDecision(Decision):
    key = "header"
    scopes = (Scope.DATA_SET,)
    value: tuple[str, ...]

    def read(self, value: object, place: Place) -> tuple[str, ...]:
        if value == []:
            raise place.mistake(mistakes.EMPTY, key=self.key)
        return values.read_names(self.key, value, place)

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        if numbers := self.numbers_of(self.value, data_set, report):
            named = set(numbers)
            missing = [variable.name for number, variable in enumerate(data_set.variables) if number not in named]
            if not missing:
                return data_set._replace(header=tuple(data_set.variables[number].name for number in numbers))
            report(rules.DECIDED_HEADER_INCOMPLETE, missing=", ".join(missing))
        return data_set._replace(data_file=None)  # No field can be told from another.

    def remark(self, effect: Effect) -> str:
        fields = quoted(";".join(self.value))
        rows = counted(effect.values, "række", "rækker")
        return f"Datafilen havde ingen overskriftslinje, og felterne er læst som {fields} ({rows})."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_HEADER, {"names": ";".join(self.value)}

    def for_receipt(self, hide_values: bool) -> list[str]:
        return list(map(names_without_cpr_numbers, self.value))

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        _, rule, data_set, _, _ = unsettled
        # With one variable, any word is taken for a header that names it otherwise.
        if data_set and (rule is rules.NO_HEADER or (rule is rules.HEADER_DIFFERS and len(data_set.variables) == 1)):
            yield Proposal(cls.key, [variable.name for variable in data_set.variables], data_set.name, comment=_COMMENT)
