from fd2avid.fd.records.fields import split_fields
from fd2avid.fd.records.marks import find_marks

SEPARATOR = ord(";")


def fields_of(data):
    return split_fields(find_marks(data, SEPARATOR), SEPARATOR)


def faults_of(fields):
    return {rule.name: faulty.texts.to_list() for rule, faulty in fields.faults if faulty}


def test_the_worked_example_is_split_as_it_says():
    fields = fields_of(b'1;"a;b";"c"\n2;"say ""hi"" now";5"\n')
    assert fields.texts.to_list() == ["1", "a;b", "c", "2", 'say "hi" now', '5"']
    assert faults_of(fields) == {"unquoted-quote": ['5"']}


def test_a_tail_is_a_fault_unless_it_is_white_space():
    fields = fields_of(b'"a"b;"c" \n')
    assert fields.texts.to_list() == ["ab", "c "]
    assert faults_of(fields) == {"undoubled-quote": ['"a"b']}


def test_the_line_breaks_in_a_field_count_among_the_lines():
    assert fields_of(b'1;"a\r\nb\nc"\n2;d\n').line_count == 4
