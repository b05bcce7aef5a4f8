import io
import itertools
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


def table(*columns):
    return "".join(" ".join(map(str, row)) + "\n" for row in np.transpose(columns))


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
    "Fortran, padded": rows("{x:12.7f}   ({z.real:16.8E},{z.imag:16.8E})"),
    "with the density": "".join(
        f"{x} {p * p} {(p * PHASE).real} {(p * PHASE).imag}\n" for x, p in zip(X, PSI, strict=True)
    ),
    "PsiR and PsiI": "t = 0.00\n x V PsiR PsiI Psi2\n" + rows("{x} {i} {z.real} {z.imag} 1"),
    "names that compete": "rho,U,r,psi_im,phi,psi_re\n" + rows("1,{i},{x},{z.imag},0.7,{z.real}"),
    "three columns": rows("{x} {z.real} {z.imag}"),
    "named columns": "Im(psi),x,Re(psi)\n" + rows("{z.imag},{x},{z.real}"),
    "npy": npy([X, PSI * PHASE]),
}


@pytest.mark.parametrize("form", REAL)
def test_the_ways_to_save_it(tmp_path, form):
    x, values, notes = read(saved(tmp_path, REAL[form]))
    assert (list(x), list(values)) == (list(X), list(PSI))
    assert notes == (("Column 3 was read as ψ.",) if form == "pandas with an index" else ())


@pytest.mark.parametrize("form", COMPLEX)
def test_complex_values(tmp_path, form):
    x, values, _ = read(saved(tmp_path, COMPLEX[form]))
    assert list(x) == list(X)
    assert values == pytest.approx(PSI * PHASE)


@pytest.mark.parametrize(
    "content",
    [
        "x,V,psi\n" + rows("{x},n/a,{p}"),
        "x,V,psi\num,Hz,-\n" + rows("{x},1,{p}"),
        "# x V psi\n" + rows("{x} 7 {p}"),
    ],
)
def test_another_column_is_ignored_with_a_note(tmp_path, content):
    _, values, notes = read(saved(tmp_path, content))
    assert (list(values), notes) == (list(PSI), ("The guess's column 'V' was ignored.",))


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_psi_beside_its_density_in_any_order(tmp_path, order):
    x, values, notes = read(saved(tmp_path, table(*np.array([X, PSI, PSI**2])[list(order)])))
    assert (list(x), list(values)) == (list(X), list(PSI))
    assert notes == (f"Column {order.index(1) + 1} was read as ψ.",)


@pytest.mark.parametrize("size", [0, 1e-17, 1e-3])
def test_an_imaginary_part_that_is_noise(tmp_path, size):
    noise = size * np.random.default_rng(0).normal(size=len(X))
    assert list(read(saved(tmp_path, table(X, PSI, noise))).values) == list(PSI + 1j * noise)


def test_a_long_file_is_thinned_but_its_bad_line_is_found(tmp_path):
    x = np.linspace(-6, 6, 400_000)
    lines = [f"{each:.18e} {2 * each:.18e}\n" for each in x.tolist()]
    columns = read(path := saved(tmp_path, "".join(lines)))
    assert path.stat().st_size > 2**24
    assert (columns.x[0], columns.x[-1], np.diff(columns.x).max() < 0.003) == (-6, 6, True)
    assert list(columns.values) == list(2 * columns.x)
    with pytest.raises(InputError, match="line 12346: 'nan'"):
        read(saved(tmp_path, "".join([*lines[:12345], "1 nan\n", *lines[:20000]])))


GOOD = rows("{x},{p}")
PLANE = np.reshape(np.meshgrid(X, X), (2, -1))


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
        (table(X, PSI, -100 / np.cosh(X) ** 2), "needs a header"),
        (table(X, -1000 / np.cosh(X) ** 2, np.exp(-X * X)), "needs a header"),
        (table(X, PSI**2, X * X / 2), "needs a header"),
        (table(X, PSI * np.cos(X), PSI * np.sin(X)), "not stationary"),
        (table(PLANE[0], PLANE[1], np.exp(-(PLANE[0] ** 2))), "give a radial cut"),
        (table(*np.outer(PSI, PSI)), "give a radial cut"),
        (",".join(map(str, PSI)), "x is missing"),
        ("1,000 1,250\n2,000 1,500\n", "line 1: .*decimals or thousands"),
        (npy(PSI), "x is missing"),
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
