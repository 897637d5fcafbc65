"""Which data set and variable a finding or a decision is about."""

from collections.abc import Sequence

from fd2avid.findings.finding import Finding
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import sql


class DataSetFinder:
    """The data sets of one package, and their variables. Names are found in any case, as in a metadata file."""

    def __init__(self, data_sets: Sequence[DataSet]) -> None:
        self.data_sets = [data_set for data_set in data_sets if data_set.name]
        self._by_name = {sql.folded(data_set.name): data_set for data_set in self.data_sets}
        self._by_folder = {_folder(data_set.metadata_file): data_set for data_set in self.data_sets}
        self._variables: dict[str, dict[str, Variable]] = {}
        self._suggested_data_sets = Suggestions(data_set.name for data_set in self.data_sets)
        self._suggested_variables: dict[str, Suggestions] = {}

    def data_set_named(self, name: str) -> DataSet | None:
        return self._by_name.get(sql.folded(name))

    def data_set_of(self, finding: Finding) -> DataSet | None:
        """The one whose folder the finding points into."""
        return self._by_folder.get(_folder(finding.file or ""))

    def variable_named(self, name: str | None, data_set: DataSet) -> Variable | None:
        file = data_set.metadata_file
        if file not in self._variables:
            self._variables[file] = {sql.folded(variable.name): variable for variable in data_set.variables}
        return self._variables[file].get(sql.folded(name or ""))

    def nearest_data_set(self, name: str) -> str | None:
        """The name of the data set that may be meant by `name`."""
        return self._suggested_data_sets.nearest(name)

    def nearest_variable(self, name: str, data_set: DataSet) -> str | None:
        """The name of the variable that may be meant by `name`."""
        file = data_set.metadata_file
        if file not in self._suggested_variables:
            self._suggested_variables[file] = Suggestions(variable.name for variable in data_set.variables)
        return self._suggested_variables[file].nearest(name)


def _folder(path: str) -> tuple[str, ...]:
    """Such as Data and table1."""
    return tuple(path.split("/")[:2])
