"""`header = ["v", "id"]`: the data file has no header, and these are its fields."""

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Lines, Question
from fd2avid.forms.toml import as_toml
from fd2avid.model.data_set import DataSet
from fd2avid.model.remarks import counted, quoted

_COMMENT = Wording(
    "Write the variables in the order of the fields, as the depositor confirms it. The metadata file may have "
    "another order. It has: {names}",
    "Skriv variablene i felternes rækkefølge, som myndigheden bekræfter den. Metadatafilen kan have en "
    "anden rækkefølge. Den har: {names}",
)


class HeaderDecision(Decision):
    key = "header"
    scopes = (Scope.DATA_SET,)
    question = Question(
        key, Wording("Name the fields of a file with no header", "Navngiv felterne i en fil uden overskrift"), Lines()
    )
    value: tuple[str, ...]

    def read(self, value: object, place: Place) -> tuple[str, ...]:
        return values.read_names(self.key, value, place, may_be_empty=False)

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
        """A blank, since nothing shows the order of the fields, unless there is only one."""
        rule, data_set = unsettled.rule, unsettled.data_set
        if not data_set or rule not in (rules.NO_HEADER, rules.HEADER_DIFFERS):
            return
        names = [variable.name for variable in data_set.variables]
        if len(names) == 1:  # Any word is then taken for a header that names the variable otherwise.
            yield Proposal(cls.key, names, data_set.name)
        elif rule is rules.NO_HEADER:
            shown = as_toml(list(map(names_without_cpr_numbers, names)))
            yield Proposal(cls.key, [], data_set.name, comment=_COMMENT.filled(names=shown))
