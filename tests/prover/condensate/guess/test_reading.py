import io
import pathlib

import numpy as np
import pytest

from prover import InputError
from prover.condensate.guess.reading import read

X = np.arange(-12, 13) / 4
PSI = np.round(X * np.exp(-X * X / 2), 6)
PHASE = np.exp(0.7j)


def rows(form, change=str):
    pairs = enumerate(zip(X, PSI, strict=True))
    return "".join(
        change(form.format(x=x, p=p, i=i, z=complex(p * PHASE))) + "\n" for i, (x, p) in pairs
    )


def commas(line):
    return line.replace(".", ",")


def npy(array, **options):
    stream = io.BytesIO()
    np.save(stream, array, **options)
    return stream.getvalue()


def saved(tmp_path, content):
    path = tmp_path / "guess"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


REAL = {
    "bare": rows("{x} {p}"),
    "savetxt": "# x, psi\n" + rows("{x:.18e} {p:.18e}"),
    "a title, a count and remarks": "g = 10 mu = 3\n25\n\nx,ψ(x)\n" + rows("{x}, {p}") + "# end\n",
    "semicolons": "r;Wert\n" + rows("{x:.3f};{p:.6f};", commas),
    "decimal commas and spaces": rows("  {x:.3f}   {p:.6f}", commas),
    "decimal commas in quotes": rows('"{x}","{p}"', commas),
    "UTF-16": rows("{x}\t{p}\r").encode("utf-16"),
    "Fortran": rows(" {x:.8E} {p:.8E}", lambda line: line.replace("E", "D")),
    "Fortran's long exponent": rows("{x} {p:.6f}+000"),
    "Mathematica": rows("{x}\t{p:.8e}", lambda line: line.replace("e", "*^")),
    "Markdown": "| x | psi |\n|---|---|\n" + rows("| {x} | {p} |"),
    "pandas": "0,1\n" + rows("{x},{p}"),
    "pandas with an index": ",0,1\n" + rows("{i},{x},{p}"),
    "pandas with names": ",x,psi\n" + rows("{i},{x},{p}"),
    "a series": ",0\n" + rows("{x},{p}"),
    "R": '"x" "psi"\n' + rows('"{i}" {x} {p}'),
    "swapped by name": "psi,x\n" + rows("{p},{x}"),
    "swapped": rows("{p},{x}"),
    "two rows": " ".join(map(str, X)) + "\n" + " ".join(map(str, PSI)),
    "npy in rows": npy([X, PSI]),
    "npy in columns": npy(np.asfortranarray(np.c_[X, PSI]).astype(">f8")),
    "npy with fields": npy(np.rec.fromarrays([PSI, X], names="psi,x")),
}
COMPLEX = {
    "numpy": rows("({x}+0j) {z}"),
    "Julia": rows("{x}\t{z.real} + {z.imag}im", lambda line: line.replace("+ -", "- ")),
    "Matlab": rows("{x},{z.real}{z.imag:+}i"),
    "Fortran": rows("{x} ({z.real},{z.imag})"),
    "three columns": rows("{x} {z.real} {z.imag}"),
    "named columns": "Im(psi),x,Re(psi)\n" + rows("{z.imag},{x},{z.real}"),
    "npy": npy([X, PSI * PHASE]),
}


@pytest.mark.parametrize("form", REAL)
def test_the_ways_to_save_it(tmp_path, form):
    x, values, notes = read(saved(tmp_path, REAL[form]))
    assert (list(x), list(values), notes) == (list(X), list(PSI), ())


@pytest.mark.parametrize("form", COMPLEX)
def test_complex_values(tmp_path, form):
    x, values, _ = read(saved(tmp_path, COMPLEX[form]))
    assert list(x) == list(X)
    assert values == pytest.approx(PSI * PHASE)


@pytest.mark.parametrize(
    "content", ["x,V,psi\n" + rows("{x},n/a,{p}"), "# x V psi\n" + rows("{x} 7 {p}")]
)
def test_another_column_is_ignored_with_a_note(tmp_path, content):
    _, values, notes = read(saved(tmp_path, content))
    assert (list(values), notes) == (list(PSI), ("The guess's column 'V' was ignored.",))


GOOD = rows("{x},{p}")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no row of just two numbers"),
        (rows("{p}"), "no row of just two numbers"),
        (GOOD + "4,nan\n", "line 26: 'nan' is not a finite"),
        (GOOD + "4,1e999\n", "line 26: '1e999' is not a finite"),
        (GOOD + "4\n", "line 26: 2 values are expected, not 1"),
        (GOOD + "x,psi\n" + GOOD, "line 26: 'x' is not a number"),
        (GOOD + "4,(0.5)\n", "line 26: '.0.5.' is not a number"),
        ("-4,#N/A\n" + GOOD, "line 1: '#N/A' is not"),
        ("n/a,0.5\n" + GOOD, "line 1: 'n/a' is not"),
        (",0.5\n" + GOOD, "line 1: 2 values"),
        ("x,psi\n" + rows("{x},{p:.6f}", commas), "4 column.*decimal comma"),
        ("x,psi,V\n1,1,1\n2,1,5,1\n", "line 3: there is a value under no header"),
        (rows("{x} {p} {i}"), "3 column"),
        ("1,000 1,250\n2,000 1,500\n", "line 1: .*decimals or thousands"),
        (npy(PSI), r"shape \(25,\)"),
        (npy([X, np.where(X == 0, np.nan, PSI)]), "NaN or an infinity, at index 12"),
        (npy([X, PSI])[:-9], "damaged"),
        (npy([X * 1j, PSI]), "x is complex"),
    ],
    ids=lambda each: each if len(each) < 50 and isinstance(each, str) else "",
)
def test_a_bad_file(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, content))


def test_nothing_is_unpickled(tmp_path):
    class Touch:
        def __reduce__(self):
            return pathlib.Path.touch, (tmp_path / "touched",)

    with pytest.raises(InputError, match="never unpickled"):
        read(saved(tmp_path, npy(np.array([Touch(), Touch()]), allow_pickle=True)))
    assert not (tmp_path / "touched").exists()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("absent.csv", "cannot read absent.csv"),
        ("", "not the name of a file"),
        ("both.npz", "text, CSV or .npy"),
        ((X, PSI[1:]), "of one length"),
        (np.exp, "two arrays of numbers"),
        ((X, np.ma.masked_less(PSI, 0)), "masked"),
    ],
)
def test_a_bad_argument(source, cause):
    with pytest.raises(InputError, match=cause):
        read(source)
