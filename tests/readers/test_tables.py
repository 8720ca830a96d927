"""The rule for tables: the matrix that was written, with a note on the rest, or a refusal."""

import io
import zipfile
from fractions import Fraction

import pytest
import xlsxwriter
from openpyxl import Workbook
from openpyxl.styles import PatternFill

import exactpos
from tests.oracles import exact

STAGES = exact([["0", "3/2"], ["2/5", "1/5"]])


@pytest.fixture
def table(tmp_path):
    def load(text, name="a.csv", **options):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return exactpos.load(tmp_path / name, **options)

    return load


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ('"","V1","V2" / "1",0,1.5 / "2",0.4,0.2', []),
        ('"","V2","V1" / "1",1.5,0 / "2",0.2,0.4', []),
        ('"V1","V2" / "1",0,1.5 / "2",0.4,0.2', []),
        ('"","young","adult" / "1",0,1.5 / "2",0.4,0.2', []),
        ("id,young,adult / 1,0,1.5 / 2,0.4,0.2", []),
        ("age,1,2,Total / 1,0,1.5,1.5 / 2,0.4,0.2,0.6", ["Total"]),
        ("stage,young,adult / young,0,1.5 / adult,0.4,0.2 / Total,0.4,1.7", ["Total"]),
        ("young,0,1.5 / adult,0.4,0.2 / Total,0.4,1.7", ["Total"]),
        ("stage,young,adult / unit,1/yr,1/yr / young,0,1.5 / adult,0.4,0.2", ["unit"]),
        ("young,adult / per year,per year / 0,1.5 / 0.4,0.2", ["per year"]),
        ("stage,young,adult,remarks / young,0,1.5,guess / adult,0.4,0.2,", ["remarks"]),
        ("young,adult,remarks / 0,1.5,guess / 0.4,0.2,measured", ["remarks"]),
        (
            ",a,b,Final demand / a,0,1.5,350 / b,0.4,0.2,1700 / Value added,0.6,0.7,",
            ["Final", "Value"],
        ),
        (
            ",a,b,Final demand / a,0,1.5,350 / b,0.4,0.2,1700 / Value added,0.6,0.7,0",
            ["Final", "Value"],
        ),
        (
            ",a,b,Households,Total output / a,0,1.5,3,4.5 / b,0.4,0.2,1,1.6 / Labour,4,6,0,10"
            " / Total output,4.4,7.7,4,",
            ["Households", "Labour", "line 5", "column 5"],
        ),
        (",a,b,Sum / a,0,1.5,1.5 / b,0.4,0.2,0.6 / Sum,0.4,1.7,2.1", ["line 4", "column 4"]),
        ("from,A+,A-,NR / A+,0,1.5,0.1 / A-,0.4,0.2,0.3", ["NR"]),
        ("Year,2020 / code,name,s1,s2 / s1,Farm,0,1.5 / s2,Mill,0.4,0.2", ["Year", "name"]),
        (",young,adult / under 3 µm,0,1.5 / adult,0.4,0.2", []),
        (",0-4,5-9 / 0-4,0,1.5 / 5-9,0.4,0.2", []),
        ("#from,adult,young / young,1.5,0 / adult,0.2,0.4", []),
        ("# counted in May / 0,1.5 / 0.4,0.2", ["counted"]),
        ("0,1 1/2 / 4×10-1,2×10⁻¹", []),
        ("0;1,5 / 4,0 x 10^-1;=1-0,8", []),
    ],
)
def test_the_block_is_found_and_the_rest_is_named(table, text, left_out):
    system = table(text)
    assert system.A.tolist() == STAGES
    notes = [note for note in system.notes if note.startswith("left out")]
    assert len(notes) == bool(left_out)
    assert all(name in notes[0] for name in left_out)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (",juv,adult / juv,0.2 (0.05),1.8 (0.3) / adult,0.5,0.7", "cell B2.*beside a bracket"),
        ("0.2(5),1 / 0,1", "cell A1.*beside a bracket"),
        ("1.5–2.5,1 / 0,1", "cell A1.*range"),
        ("-k,1 / 0,1.5 - 2.5", "cell B2.*range"),
        ("0.5 ± 0.1,1 / 0,1", "error"),
        ("0.5+/-0.1,1 / 0,1", "error"),
        ("2.5×103,1 / 0,1", "raised digits"),
        ("0.5²,1 / 0,1", "footnote"),
        ("0.5a,1 / 0,1", "cell A1.*--symbolic"),
        ("-1a,1 / 0,1", "cell A1.*--symbolic"),
        ("0.5 kg,1 / 0,1", "cell A1"),
        (",a,b / a,0.2/yr,1 / b,0,1", "cell B2"),
        (",a,b / a,ND,1 / b,0,1", "cell B2.*--symbolic"),
        (",a,b / a,-k,see text / b,0,1", "cell C2"),
        ("1,2,NA / 3,4,NA / NA,NA,NA", "not a number"),
        ("from,to,rate / a,b,0.5 / b,a,0.25", "list of flows"),
        ("from,to,rate / 1,2,0.5 / 2,1,0.25 / 1,1,0.1", "list of flows"),
        ("a,b,0.5 / b,c,0.25 / c,a,0.1", "list of flows"),
        (",egg,juv,adults / egg,0,0,5 / juv,0.1,0,0 / adult,0,0.5,", "may be one state"),
        (",egg,juv,old / egg,0,0,5 / juv,0.1,0,0 / mature,0,0.5,0.9", "may be one state"),
        (",Adults,Juveniles / juv,1,2 / adult,3,4", "another place"),
        (",a,b / a,1,2 / b,3,4 / ,a,b / a,5,6 / b,7,8", "used twice.*--range"),
        (",a,b / a,1,2 / b,3,4 / ,c,d / c,5,6 / d,7,8", "B2:C3 and at B5:C6"),
        (",a,b / a,0,5,0,1 / b,0,2,0,3", "line 2 has 5 cells"),
        ("a,b,c,Total / a,1,2,3 / b,4,5,6 / c,7,8,9", "stands over the row labels"),
        (",a,b,Razem / a,1,2,3 / b,3,4,7 / Razem,4,6,10", "may be totals"),
        ("0,1 / 0.5,0.25 / 0.5,1.25", "labels, or end with totals"),
        (",young,adult / 2,0.4,0.2 / 1,0,1.5", "out of order"),
        (",a,b,total N / a,1,2,3 / b,4,5,6 / total N,7,8,9", "a total or a state"),
        (",F / P,0.5", "--labels"),
        (",0 / 0,0.5", "--labels"),
        ("1,2 / 3,4 / 5,6", "must be square"),
        ("a,b,c / b,a,d / c,d,a", "--labels"),
    ],
)
def test_what_is_doubtful_is_refused(table, text, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        table(text)


@pytest.mark.parametrize(
    ("text", "options", "literal"),
    [
        ("-a,b / a,-b-c", {}, "[-a b; a -b-c]"),
        ("0,F2,F3 / P1,0,0 / 0,P2,0", {}, "[0 F2 F3; P1 0 0; 0 P2 0]"),
        ("-2k,1/tau / 1/tau,k", {}, "[-2*k 1/tau; 1/tau k]"),
        ("0,βS / k²,0", {}, "[0 beta*S; k^2 0]"),
        ("-1,k / 1,-2", {}, "[-1 k; 1 -2]"),
        ("-a,b,c / b,-1,0 / c,0,-2", {}, "[-a b c; b -1 0; c 0 -2]"),
        ("a,b,, / c,a,b, / ,c,a,b / ,,c,a", {}, "[a b 0 0; c a b 0; 0 c a b; 0 0 c a]"),
        ("pool,gut,blood / gut,-ka,0 / blood,ka,-2ke", {}, "[-ka 0; ka -2*ke]"),
        ("0,birth / growth,0.5", {"symbolic": True}, "[0 birth; growth 0.5]"),
        ("0,birth / 1,0.5", {"values": {"birth": 2}}, "[0 2; 1 0.5]"),
        (",a,b,old / a,1,2,3 / b,4,5,6 / c,7,8,8", {"labels": "both"}, "[1 2 3; 4 5 6; 7 8 8]"),
    ],
)
def test_a_plainly_symbolic_table_or_a_settled_one(table, text, options, literal):
    assert table(text, **options).A == exactpos.load(literal).A


SHEET = "Survey,,, / ,adult,young,n / young,1.5,0,12 / adult,0.2,0.4,30 / ,7,8,9"


@pytest.mark.parametrize("cells", ["B3:C4", "A2:C4", "$c$4:$b$3"])
def test_a_range_heeds_the_labels_beside_it(table, cells):
    system = table(SHEET, range=cells)
    assert (system.A.tolist(), system.states) == (STAGES, ("young", "adult"))
    assert "line 5" in system.notes[0]
    assert "column 4" in system.notes[0]


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [("B3", "such as B3:G8"), ("B3:F7", "ends at D5"), ("B3:D4", "square"), ("X90:Y91", "nothing")],
)
def test_a_bad_range(table, cells, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        table(SHEET, range=cells)


def test_a_range_counts_rows_as_a_spreadsheet_does(table):
    assert table('"two\nlines",, / 1,2,3 / 4,5,6 / 7,8,9', range="A2:B3").A.tolist() == [
        [1, 2],
        [4, 5],
    ]


def test_an_option_that_the_source_has_no_use_for_is_refused():
    for options in ({"range": "A1:B2"}, {"inputs": "u"}, {"at": {"x": 0}}):
        with pytest.raises(exactpos.InputError, match=f"--{next(iter(options))} is for"):
            exactpos.load("[1 2; 3 4]", **options)


def saved(path, rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("options", [{}, {"decimal": ","}])
def test_a_numeric_cell_never_meets_the_decimal_mark(tmp_path, options):
    system = exactpos.load(saved(tmp_path / "a.xlsx", [[-1.125, "1,5"], [0, -2]]), **options)
    assert system.A.tolist() == [[Fraction(-9, 8), Fraction(3, 2)], [0, -2]]


def test_a_formula_counts_only_if_it_was_calculated(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [-1, 0, "=2*3"])
        sheet.write_row(1, 0, [0, -1, 0])
        sheet.write_formula(1, 0, "=2*3", None, 6)
    assert exactpos.load(tmp_path / "a.xlsx", range="A1:B2").A.tolist() == [[-1, 0], [6, -1]]
    with pytest.raises(exactpos.InputError, match=r"cell C1.*never calculated"):
        exactpos.load(tmp_path / "a.xlsx", range="B1:C2")
    calculated = io.BytesIO()
    with zipfile.ZipFile(tmp_path / "a.xlsx") as old, zipfile.ZipFile(calculated, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'fullCalcOnLoad="1"', b""))
    (tmp_path / "b.xlsx").write_bytes(calculated.getvalue())
    assert exactpos.load(tmp_path / "b.xlsx", range="B1:C2").A.tolist() == [[0, 0], [-1, 0]]


def test_formatted_empty_cells_cost_no_memory(tmp_path):
    import tracemalloc

    book = Workbook()
    for row in ([-3, 1], [1, -3]):
        book.active.append(row)
    for k in range(1, 1000):
        book.active[f"XFD{k}"].fill = PatternFill("solid", "FFFF00")
    book.save(tmp_path / "a.xlsx")
    exactpos.load(saved(tmp_path / "warm.xlsx", [[1]]))
    tracemalloc.start()
    system = exactpos.load(tmp_path / "a.xlsx")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (system.A.tolist(), peak < 10_000_000) == ([[-3, 1], [1, -3]], True)


@pytest.mark.parametrize(
    ("text", "literal"),
    [
        ("0,fec / surv,0", "[0 fec; surv 0]"),
        ("ka,0 / kel,kb", "[ka 0; kel kb]"),
        ("pj,fa / sj,sa", "[pj fa; sj sa]"),
        (",juv,adult / juv,0,fec / adult,surv,0.5", "[0 fec; surv 0.5]"),
        ("0,2s / s,0", "[0 2*s; s 0]"),
        ("-1/RC,0 / 0,-1/T", "[-1/RC 0; 0 -1/T]"),
        ("2·10⁻¹,=2·3 / 0,1", "[0.2 6; 0 1]"),
    ],
)
def test_a_table_of_names_needs_no_option(table, text, literal):
    assert table(text).A == exactpos.load(literal).A


@pytest.mark.parametrize(
    "text",
    [
        "young,adult / 0,1.5",
        "young,0 / adult,1.5",
        "0,oops / 0.3,0.5",
        ",a,b / a,0,missing / b,trace,0.5",
        "-1/day,0 / 0,-1",
        ",a,b / a,0·5,0·1 / b,0·4,0·2",
        "1·5,1 / 1,1",
    ],
)
def test_stray_words_and_raised_points_are_refused(table, text):
    with pytest.raises(exactpos.InputError, match=r"\(cell|labels or entries"):
        table(text)


@pytest.mark.parametrize("source", ["[0·5 1; 1 1]", "x' = -x + 0·5*x", [["1·05"]], "1/(s + 0·5)"])
def test_a_raised_point_is_no_product(source):
    with pytest.raises(exactpos.InputError, match="decimal point"):
        exactpos.load(source)
