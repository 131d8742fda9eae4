import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.files.atomic import replacing
from omjax.files.tables import read_table


def read(path):
    table = read_table(path, lambda names: len({"a", "b"} & set(names)))
    return {name: table.numbers(name).tolist() for name in table.cells}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "a,b\n0.1,1200\n2,3\n",
        "a,b\r\n0.1,1200\r\n\r\n,\r\n2,3",
        "a;b\n0,1;1200\n2;3\n",
        "sep=;\na;b;\n0,1;1.200;\n2;3;\n",
        'a,b\n0.1,"1,200"\n2,3\n',
        'a,b\n"0,1",1 200\n2,3\n',
        "My designs, final\nby me\n\n a \t b \n 0.1 \t 1.2E3 \n2\t3\n",
        ",a,b\n0,0.1,1200\n1,2,3\n",
        "a,b\n0.1,1200\na,b\n2,3\n",
    ],
)
def test_a_table_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    assert read(tmp_path / "t.csv") == {"a": [0.1, 2], "b": [1200, 3]}


def test_one_column_with_decimal_commas(tmp_path):
    (tmp_path / "t.csv").write_text("a\n0,5\n2\n")
    assert read(tmp_path / "t.csv") == {"a": [0.5, 2]}


def test_spreadsheets_and_parquet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet("About").write(0, 0, "Notes")
        sheet = book.add_worksheet()
        for row, cells in enumerate([["Title"], [], ["a", "b"], [0.1, "1200"], [2, 3]]):
            sheet.write_row(row + 1, 1, cells)
    pd.DataFrame({"a": [0.1, 2], "b": [1200, 3]}).to_parquet(tmp_path / "t.parquet")
    assert read(tmp_path / "t.xlsx") == read(tmp_path / "t.parquet") == {"a": [0.1, 2], "b": [1200, 3]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("a,b\n1,2\n\n3,x\n", 'row 4  b: expected a number, but found "x"'),
        ("a,b\n1,\n", "row 2  b: expected a number, but found nothing"),
        ("a,b\n1,99%\n", "0.99 for 99%"),
        ('a,b\n1,"1,200"\n', "could be for decimals or for thousands"),
        ("a;b\n1;1.200\n", "could be for decimals or for thousands"),
        ("a,b\n1,2\n1,0,5\n", 'row 3: "5" is in a column with no name'),
        ("a,a\n1,2\n", 'two columns are named "a"'),
        ("PAR1 and no more", "damaged"),
        ("PK\x03\x04 and no more", "cannot be read as a spreadsheet"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(omjax.InputError, match=message):
        read(tmp_path / "t.csv")


@given(st.text('ab12.,;\t" \n#', max_size=30))
def test_any_text_gives_columns_of_one_length_or_an_input_error(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(text)
    try:
        lengths = {len(column) for column in read(path).values()}
    except omjax.InputError:
        return
    assert len(lengths) == 1


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def write_half():
        with replacing(tmp_path / "old.csv") as partial:
            partial.write_text("half")
            raise KeyboardInterrupt

    (tmp_path / "old.csv").write_text("whole")
    with pytest.raises(KeyboardInterrupt):
        write_half()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["whole"]


def test_a_row_of_totals_is_left_out_with_a_notice(tmp_path):
    (tmp_path / "t.csv").write_text("a,b\n1,2\n3,4\nTotal,6\n")
    with pytest.warns(omjax.Notice, match='row 4: the row "Total"'):
        assert read(tmp_path / "t.csv") == {"a": [1, 3], "b": [2, 4]}
