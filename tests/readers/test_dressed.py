"""However a random matrix is dressed, it comes back as itself or is refused."""

import csv
import io
import random
from collections import Counter
from fractions import Fraction

import pytest
from openpyxl import Workbook

import exactpos

LABELS = [
    ["egg", "larva", "pupa", "adult", "dead"],
    ["a", "b", "c", "d", "f"],
    ["AAA", "AA+", "AA", "AA-", "B"],
    ["0-4", "5-9", "10-14", "15-19", "20+"],
    ["1", "2", "3", "4", "5"],
    ["0", "1", "2", "3", "4"],
    ["x1", "x2", "x3", "x4", "x5"],
    ["open sea", "Küste", "river, upper", "lake (deep)", "soil/litter"],
]
NOISE = ["{} (0.05)", "{}–9", "{} ± 0.1", "{}*", "{}a", "<{}", "{} kg", "{}²", "({})", "{} [1]"]


def random_matrix(chance):
    size, scale = chance.randint(2, 5), chance.choice([1, 10, 1000])
    top = chance.choice([3, 3 * scale])
    return [
        [
            Fraction(chance.randint(-top // 3, top) * (chance.random() < 0.7), scale)
            for _ in range(size)
        ]
        for _ in range(size)
    ]


def spelt(value, chance):
    """Text with a decimal point."""
    forms = [f"{float(value):g}", f"{float(value):.4f}", f"{value}", f"{float(value * 100):g}%"]
    forms += [
        f"{float(value):.4e}",
        f"{float(value * 1000):g}×10-3",
        f"{float(value):g}".replace("-", "−"),
    ]
    return chance.choice(forms[:1] * 8 + forms)


def dressed(matrix, chance):
    """Rows of cells, and whether the dress is one that must be read."""
    size, names = len(matrix), chance.choice(LABELS)[: len(matrix)]
    has_header, has_names = chance.choice([(1, 1)] * 4 + [(1, 0), (0, 1), (0, 0)])
    order = chance.sample(range(size), size) if has_header and has_names else list(range(size))
    rows, header = [[row[j] for j in order] for row in matrix], [names[j] for j in order]
    is_plain = has_header and has_names and not names[0].isdigit()
    if names[0] == "1" and chance.random() < 0.5:
        header = [f"V{name}" for name in header]
    if chance.random() < 0.15:
        is_plain, row = False, chance.choice(rows)
        row[0] = chance.choice(NOISE).format(f"{float(row[0]):g}")
    side = list(names)
    if has_header and chance.random() < 0.4:
        title = chance.choice(
            ["Total", "Final demand", "remarks"] if has_names else ["Total", "remarks"]
        )
        header.append(title)
        for row, own in zip(rows, matrix, strict=True):
            row.append(
                chance.choice(["guess", "from 1998", ""]) if title == "remarks" else sum(own)
            )
    if has_names and chance.random() < 0.4:
        side.append(chance.choice(["Total", "Sum", "Value added"] if has_header else ["Total"]))
        rows.append([sum(row[j] for row in matrix) for j in order] + [""] * (len(rows[0]) - size))
    if has_header and chance.random() < 0.25:
        side.insert(0, chance.choice(["unit", ""]))
        rows.insert(0, [chance.choice(["1/day", "per year", "(kg)"])] * len(header))
    if has_names:
        rows = [[name, *row] for name, row in zip(side, rows, strict=True)]
    if has_header:
        rows.insert(0, [chance.choice(["", "", "stage", "from/to", "i\\j"])] * has_names + header)
    if chance.random() < 0.3:
        rows = [["Table 2: rates in 2019"], [], *rows]
    if chance.random() < 0.2:
        rows += [[], ["Source: own counts"]]
    if chance.random() < 0.2:
        rows = [["", *row] for row in rows]
    return rows, is_plain


def written(rows, chance, folder):
    if chance.random() < 0.1:
        book = Workbook()
        for row in rows:
            book.active.append([float(x) if isinstance(x, Fraction) else x or None for x in row])
        book.save(folder / "a.xlsx")
        return folder / "a.xlsx"
    delimiter, mark = chance.choice([",.", ";,", ";.", "\t.", "\t,"])
    width, stream = max(map(len, rows)) * chance.randint(0, 1), io.StringIO()
    csv.writer(stream, delimiter=delimiter, quoting=chance.choice([0, 1])).writerows(
        [spelt(x, chance).replace(".", mark) if isinstance(x, Fraction) else x for x in row]
        + [""] * (width - len(row))
        for row in rows
    )
    (folder / "a.csv").write_bytes(stream.getvalue().encode(chance.choice(["utf-8", "utf-16"])))
    return folder / "a.csv"


def outcome(seed, folder):
    chance = random.Random(seed)
    matrix = random_matrix(chance)
    rows, is_plain = dressed(matrix, chance)
    path = written(rows, chance, folder)
    try:
        found = exactpos.load(path).matrices["A"].dense()
    except exactpos.InputError as error:
        is_fair = not is_plain or "--decimal" in str(error) or "may be totals" in str(error)
        return "refused" if is_fair else f"seed {seed} is refused: {error}"
    return "same" if found == matrix else f"seed {seed} is misread"


def test_tables(tmp_path):
    counts = Counter(outcome(seed, tmp_path) for seed in range(1500))
    assert counts.keys() == {"same", "refused"}
    assert counts["same"] > 2 * counts["refused"]


def spellings(matrix):
    size = len(matrix)
    rows = [[str(x) for x in row] for row in matrix]
    columns = list(zip(*rows, strict=True))

    def joined(lines, opening, closing, gap=", ", between=", "):
        return between.join(opening + gap.join(line) + closing for line in lines)

    yield f"matrix(c({joined(columns, '', '')}), nrow = {size})"
    yield f"A <- matrix(c({joined(rows, '', '')}), {size}, {size}, byrow=TRUE)"
    yield f"t(matrix(c({joined(rows, '', '')}), ncol={size}))"
    yield f"rbind({joined(rows, 'c(', ')')})"
    yield f"cbind({joined(columns, 'c(', ')')})"
    yield f"np.array([{joined(columns, '[', ']')}]).T"
    yield f"np.array([{joined(rows, '', '')}]).reshape({size}, {size})"
    yield f"np.matrix('{joined(rows, '', '', ' ', '; ')}')"
    yield f"[{joined(columns, '', '', ' ', '; ')}]'"
    scaled = [[str(-2000 * x) for x in row] for row in matrix]
    yield f"-1e-3*[{joined(scaled, '', '', ' ', '; ')}]/2"
    yield f"Transpose[{{{joined(columns, '{', '}')}}}]"
    terms = [" + ".join(f"({x})*y{j}" for j, x in enumerate(row)) for row in rows]
    yield "; ".join(f"y{i}' = {side}" for i, side in enumerate(terms))
    yield "\n".join(f"2 dy{i}/dt = 2*({side})" for i, side in enumerate(terms))


@pytest.mark.parametrize("seed", range(15))
def test_text(seed):
    matrix = random_matrix(random.Random(seed))
    for text in spellings(matrix):
        assert exactpos.load(text).matrices["A"].dense() == matrix, text
