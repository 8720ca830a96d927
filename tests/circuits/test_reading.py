"""Each form of a netlist, against the value that ngspice, Lcapy or a hand calculation gives."""

import pytest
import sympy

import exactpos
from tests.circuits.reference import CASES, characteristic, formula, netlist, s, same


@pytest.mark.parametrize(
    ("name", "polynomial", "positive", "stable"),
    [
        ("rshunt.cir", "s**2 + s/2 + 1", False, True),
        ("power-tower.cir", "s + 1/64", True, True),
        ("capacitor-model.cir", "s + 1/2", True, True),
        ("rser-in-comment.cir", "s**2 + 1", False, False),
        ("current-probe.cir", "s**2 + 3*s + 1", True, True),
        ("loop-order-a.cir", "s**2 + 7*s/2 + 5/2", True, True),
        ("loop-order-b.cir", "s**2 + 7*s/2 + 5/2", True, True),
        ("bare-and-numbered.cir", "s**2 + (C*(2*R + R2)*s + 1)/(C**2*R*R2)", True, True),
        ("functions.cir", "s + 1/2", True, True),
        ("linear-behavioural.cir", "s + 2", True, True),
        ("resistor-model.cir", "s + 500", True, True),
        ("multiplier.cir", "s + 1/2", True, True),
        ("ideal-opamp.cir", "s + 1/(R2*C1)", True, True),
    ],
)
def test_cases(name, polynomial, positive, stable):
    result = exactpos.analyze(CASES / name, opamp="opamp" if "opamp" in name else None)
    assert same(characteristic(result.system), formula(polynomial))
    assert (bool(result.positive), bool(result.stable)) == (positive, stable)
    for verdict in result.properties.values():
        assert "parts" in verdict.certificate["statement"]["circuit"]
        assert exactpos.verify(verdict.certificate)


def resistance(*cards, **options):
    """Of whatever the cards put between a and ground."""
    return -1 / exactpos.load(netlist("Cprobe a 0 1", *cards), **options).A[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("2^3^2", "64"), ("5-2**2", "1"), ("-2**2+5", "1"), ("2**-1", "1/2"), ("(-2)**3", "8")],
        *[("7%4", "3"), ("5+-7%4", "2"), ("7.5%2", "3/2"), ("7\\2", "3"), ("2*7%4", "2")],
        *[("0?2:0?3:4", "4"), ("1+2>2 ? 5 : 6", "5"), ("1||0&&0", "1"), ("!0+1", "2")],
        *[("1 ? 2 : 1/0", "2"), ("if(1<>1,2,3)", "3"), ("limit(5,1,3)", "3"), ("sqr(3)", "9")],
        *[("log10(1000)", "3"), ("exp(0)", "1"), ("8**(1/3)", "2"), ("nint(2.5)", "2")],
        *[("-int(-2.5)", "2"), ("-floor(-2.5)", "3"), ("ceil(pi)", "4"), ("pwr(-2,3)", "8")],
        *[("min(sqrt(2),1.5)", "sqrt(2)"), ("2k*X", "2000*X"), ("MAX(1,2)", "2")],
    ],
)
def test_formulas(text, value):
    assert resistance(f"R1 a 0 {{{text}}}") == formula(value)


def test_an_argument_that_names_a_parameter_of_both_circuits():
    cards = [".param r=7", "X1 a s r=3 q={2*r}", ".subckt s p r=1 q=1", "R1 p 0 {q}", ".ends"]
    assert (resistance(*cards), resistance(*cards, dialect="ngspice")) == (14, 6)
    assert "r is the caller's" in " ".join(exactpos.load(netlist("C1 a 0 1", *cards)).notes)


def test_a_port_that_is_ground_drops_its_node_aloud():
    cards = ["C1 a 0 1", "R1 b 0 1", "X1 a b s", ".subckt s p gnd", "R1 p gnd 1", ".ends"]
    assert "X1 does not join it to b" in " ".join(exactpos.load(netlist(*cards)).notes)


@pytest.mark.parametrize(
    ("sweep", "names"), [("V1 0 1 1", []), ("V1 0 1 1 R1 1 2 1", ["R1"]), ("param g 0 1 1", ["g"])]
)
def test_a_sweep_of_the_circuit_itself_is_noted(sweep, names):
    cards = [".param g=1", "V1 i 0 1", "R1 i a {g}", "C1 a 0 1", f".dc {sweep}"]
    notes = exactpos.load(netlist(*cards)).notes
    assert [note.split()[2].rstrip(",") for note in notes if note.startswith(".dc")] == names


def test_an_op_amp_excuses_one_missing_file():
    cards = ["R1 a b 1", "C1 a b 1", "X1 a 0 b op", ".lib op.lib", ".include parts.inc"]
    with pytest.raises(exactpos.InputError, match="no such file"):
        exactpos.load(netlist(*cards), opamp="op")


@pytest.mark.parametrize("card", ["R1 1 0 r=3", "L1 1 0 2 Value=3", "L1 1 0 Value=2 3"])
def test_lcapys_named_values_are_checked(card):
    with pytest.raises(exactpos.InputError, match="must name one of its values"):
        exactpos.load(f"C1 1 0\n{card}", dialect="lcapy")


def test_an_irrational_value_is_rounded_aloud():
    system = exactpos.load(netlist("C1 a 0 1", "R1 a 0 {exp(1)}"))
    assert float(-1 / system.A[0]) == pytest.approx(2.718281828459045)
    assert "rounded" in " ".join(system.notes)


@pytest.mark.parametrize(
    ("cards", "value"),
    [
        ("R1 a 0 2 m=4 scale=3", "3/2"),
        ("R1 a 0 rm|.model rm r r=5 scale=2", "10"),
        ("R1 a 0 rm 2|.model rm r(r=5)", "2"),
        ("R1 a 0 rm l=4u|.model rm r rsh=5", "2"),
        ("R1 a 0 2 tc1=0.1|.temp 37", "4"),
        ("R1 a 0 2 tc=0.1,0.01 temp=37", "6"),
        ("R1 a 0 2 rm|.model rm r tc1=0.1 tnom=17", "4"),
        ("R1 a 0 2|.options reltol=1e-6 rshunt=2|.savebias x.txt", "1"),
        ("G1 a 0 a 0 1 m=4", "1/4"),
        ("G1 a 0 POLY(2) (a,0) (0,a) 0 3 1 0 0", "1/2"),
        ("G1 a 0 VALUE {V(a,0)/4}", "4"),
        ("B1 a 0 I = f(v(A)) + 2*sin(time)|.func f(x) {x/3}", "3"),
        ("V1 a b 0|B1 b 0 V=5*I(v1)", "5"),
        ("X1 a s m=2|.subckt s p|V1 p q 0|H1 q 0 V1 6|.ends", "3"),
        ("X1 a s m=2|.subckt s p|X2 p t m=3|.ends|.subckt t p|R1 p 0 6|.ends", "1"),
        ("X1 a s m=2|.subckt s p m=1|R1 p 0 {4*m}|.ends", "8"),
        (
            "X1 a s n=2|.subckt s p n=1|.if(n==1)|R1 p 0 1|.elseif (n == 2)|R1 p 0 7|.endif|.ends",
            "7",
        ),
        (
            ".if (0)|.if (1)|D1 a 0 d|.else|.inc x|.endif|.else|.param r=4|.endif|R1 a 0 {r}",
            "4",
        ),
        (".param f(x)={2*x} n=1 r = n == 1 ? f(2) : 3|R1 a 0 'r'", "4"),
        (".param r=1|R1 a 0 {r}|.control|alterparam r = 2|.endc", "r"),
        (".if (1)|.param r=2|.endif|.param r=5|R1 a 0 {r}", "5"),
        (".param r=5|.if (1)|.param r=2|.endif|R1 a 0 {r}", "2"),
        (".if (1)|.func f(x) {2}|.endif|.param f(x)={5} f=1|R1 a 0 {f(1)}", "5"),
        ("R1 a 0 2 rm tc=0.1|.model rm r tc1=5 tc2=0.01|.temp 37", "6"),
        ("R1 a 0 rm|.model rm r r=3|.model RM R R=3|.model d d n=1|.model d d n=2", "3"),
        (
            ".model rm r r=5|X1 a t|.subckt t p|.model rm r r=3|X1 p s|.ends"
            "|.subckt s p|R1 p 0 rm|.ends",
            "5",
        ),
        (".model rm r r={x}|X1 a s x={x}|.subckt s p x=1|R1 p 0 rm|.ends", "x"),
        ("*# Source 1|*# alternative to R2|R1 a 0 2", "2"),
        (".global g|R1 g 0 3|X1 a a s|.subckt s p g|R1 p g 2|.ends", "5"),
        ("X1 a s|R2 x1.M 0 3|.subckt s p|R1 p m 2|.ends", "5"),
        ("R1 a 0 2|.options xtrtol=1 runlvl=5 accurate|.control|set temp=50|.endc", "2"),
    ],
)
def test_cards(cards, value):
    assert resistance(*cards.split("|")) == formula(value)


@pytest.mark.parametrize(
    ("cards", "polynomial"),
    [
        ("L1 a 0 1|C1 a 0 1|.option rseries=2", "s**2 + 2*s + 1"),
        ("R1 a 0 1|.option cshunt=2", "s + 1/2"),
        (".param Rser=2|L1 a 0 {Rser}|C1 a 0 1|* generated by LTspice, as x.asc", "s**2 + 1/2"),
        ("L1 a 0 1|+ Rser=2|C1 a 0 1", "s**2 + 2*s + 1"),
        ("L1 a 0 1|C1 a 0 1|.backanno", "s**2 + s/1000 + 1"),
        ("V1 i 0 1|E1 a 0 i 0 Laplace=2/(s**2+s+3)|R1 a 0 1", "s**2 + s + 3"),
        ("V1 i 0 1|E1 a 0 LAPLACE {V(i)-V(a)} = {4/(1+s)}|R1 a 0 1", "s + 5"),
        ("R1 a 0 2|B1 a 0 I=3*ddt(v(a))", "s + 1/6"),
        ("R1 p q 2|C1 p q 1", "s + 1/2"),
    ],
)
def test_modes(cards, polynomial):
    assert same(characteristic(exactpos.load(netlist(*cards.split("|")))), formula(polynomial))


@pytest.mark.parametrize(
    ("cards", "complaint"),
    [
        (".option wobble=1", "the option 'wobble' is not known"),
        (".alter", r"\.alter is not supported"),
        (".control|alter R1 2|.endc", "alter in a .control block"),
        ("*#alter R1 2", "alter in a .control block"),
        ("R2 a 0 1 tc1=1|.control|option temp=50|.endc", "the temperature is swept"),
        ("R2 a 0 rm|.model rm r r=3|.model rm r r=5", "line 5 and line 6 define it differently"),
        (".model rm r r={x}|X1 a s|.subckt s p x=1|R1 p 0 rm|.ends", "it uses x"),
        ("B1 b 0 V=v(a) m=2", "ngspice multiplies the voltage"),
        ("B1 a 0 I=v(a)*(1==3>2)", "how these comparisons group"),
        (".include lost.inc", "lost.inc: no such file"),
        (".if (x)|.endif", "needs numbers: give x with --set"),
        (".if (1)", ".if has no .endif"),
        (".step R1 1 2 1", ".step of 'R1'"),
        ("R2 a 0 1 ac=2", "the attribute 'ac'"),
        ("R2 a 0 1 tc1=1|.temp 0 50", "the temperature is swept"),
        ("R2 a 0 rm 2|.model rm res r=3", "PSpice multiplies"),
        ("R2 a 0 1 cm|.model cm c", "it is of type c"),
        ("R2 a 0 {2*-3**2}", "simulators disagree"),
        ("R2 a 0 {v(a)}", "must be constant"),
        ("R2 a 0 {f(1)}|.func f(x) {f(x)}", "the nesting of calls to f"),
        ("V2 b 0 1 portnum 1 z0 50", "'portnum' on a source"),
        ("B1 a 0 I=v(a)*v(a)", r"not linear in v\(a\)"),
        ("B1 a 0 I=v(a)*time", r"not linear in v\(a\)"),
        ("B1 a 0 I=1/v(a)", r"not linear in v\(a\)"),
        ("B1 a 0 I=limit(v(a),0,1)", "with limit it is not linear"),
        ("G1 a 0 POLY(1) a 0 0 1 2", "degree 2"),
        ("G1 a 0 TABLE {v(a)} = (0,0) (1,1)", "TABLE"),
        ("G1 a 0 a 0 Laplace=exp(-s)", "not rational in s"),
        ("X1 a 0 b amp|.lib amp.sub", "--opamp amp"),
    ],
)
def test_refusals_name_their_cause(cards, complaint):
    with pytest.raises(exactpos.InputError, match=complaint):
        exactpos.load(netlist("R1 a 0 1", "C1 a 0 1", *cards.split("|")))


@pytest.mark.parametrize(
    ("cards", "inputs"),
    [
        ("V1 i 0 1|V2 i b DC 0", ("V1",)),
        ("V1 i 0 0|V2 i b", ("V1",)),
        ("V1 i 0 1|V2 i b 0 AC", ("V1", "V2")),
        ("V1 i 0 1|V2 i b 0|.dc V2 0 1 0.1", ("V1", "V2")),
        ("V1 i 0 1|B2 i b V=v(a)/2+1", ("V1", "B2")),
    ],
)
def test_which_sources_are_inputs(cards, inputs):
    assert exactpos.load(netlist(*cards.split("|"), "R1 b a 1", "C1 a 0 1")).inputs == inputs


@pytest.mark.parametrize(
    "cards",
    [
        "E1 3 0 opamp 0 2 7 1 2|C2 2 3 3",
        "E1 3 0 opamp 0 2 Ro=2 Ad=7|C2 2 3 Value=3",
        "E1 3 0 2 0 5 Ac=2|R2 2 3 1",
        "E1 3 4 fdopamp 2 0 0 5|R2 3 4 1",
        "TF1 3 0 2 0 3|R2 3 0 2",
        "GY1 3 0 2 0 3|C2 3 0 2",
        "G1 3 0 2 0 3|R2 3 0 {2**2**3}",
        "Z1 2 3 {2*s + 1/(s + 1)}|Y1 3 0 {s + 2}",
        "V2 2 4 0|R2 4 0 1|F1 3 0 V2 2|R3 3 0 1",
    ],
)
def test_lcapys_parts_agree_with_lcapy(cards):
    lcapy = pytest.importorskip("lcapy")
    text = "\n".join(["V1 1 0 s 1", "R1 1 2 2", "C1 2 0 3", *cards.split("|")])
    expected = lcapy.Circuit(text)[3].V(lcapy.s).sympy
    found = exactpos.transfer(text, dialect="lcapy", observe="v(3)").transfer
    assert found.shape == (1, 1)
    assert same(found[0], expected.subs(dict.fromkeys(expected.free_symbols, s)))


@pytest.mark.parametrize(
    ("cards", "gain"),
    [
        ("R1 1 2 R value={R}|C1 2 3 C value=1M vinit=0|N1 3 0 0 2", "-1/(1000000*R*s)"),
        ("R1 1 2 {r}|T1 3 0 2 0 {n}|C1 3 0 {c}", "n/(1 + s*r*c*n**2)"),
        ("W1 1 0 3 0 {g}|C1 3 0 {c}", "g/(s*c)"),
        ("O1 1 3 3 0 amp|.model amp OV av={a/(1+s*t)} zo=0", "a/(1 + a + s*t)"),
        ("E1 3 0 1 0 EZ value=2 zo={s*l}|R1 3 0 1", "2/(1 + s*l)"),
        ("Q1 3 1 0 0 QV gm={g} gpi=1 cbc={c}|R1 3 0 1", "(s*c - g)/(1 + s*c)"),
    ],
)
def test_slicaps_parts(cards, gain):
    text = netlist("V1 1 0 V value=0 noise={S_v}", ".detector V_3", *cards.split("|"))
    result = exactpos.transfer(text)
    assert "SLiCAP" in result.notes[0]
    assert same(result.transfer[0], formula(gain))


def test_a_schematic_without_node_0_states_its_ground():
    system = exactpos.load("V1 1 2; down\nR1 1 3\nW 3 4\nW 3 4\nC1 4 2", observe="v(3)")
    assert "2 was taken as ground" in " ".join(system.notes)
    assert sympy.Matrix([[1]]) == system.C
