"""The numbers of Tables 1 to 3 as they are printed, misprints included.

R. Castelli and H. Teismann, "Rigorous numerics for NLS: bound states, spectra, and
controllability", preprint of Physica D 334 (2016) 158–173.
"""

from fractions import Fraction
from typing import NamedTuple

from checker import Problem


class PrintedState(NamedTuple):
    sigma: int
    nodes: int
    mu: str
    modes: int
    decay: str
    radius: str


class PrintedEigenvalue(NamedTuple):
    """An empty imaginary part means a real number. Γ's goes with β's upper sign."""

    nodes: int
    real: str
    imag: str
    decay: str
    radius: str
    gamma_real: str
    gamma_imag: str
    gamma_error: str


class PrintedSpectrum(NamedTuple):
    sigma: int
    mu: str
    rows: tuple[PrintedEigenvalue, ...]


def problem(sigma: int, nodes: int, mu: str) -> Problem:
    return Problem(sigma, nodes, Fraction(mu), Fraction(mu))


TABLE_1 = (
    PrintedState(1, 0, "12.898", 18, "4", "4.0089e-13"),
    PrintedState(1, 0, "43.273", 24, "4", "4.7045e-10"),
    PrintedState(1, 0, "80.518", 30, "3.5", "2.9894e-9"),
    PrintedState(1, 1, "12.898", 30, "4", "7.6398e-13"),
    PrintedState(1, 1, "43.273", 30, "3.5", "1.3889e-11"),
    PrintedState(1, 1, "80.518", 30, "3.2", "2.5216e-8"),
    PrintedState(1, 2, "12.898", 44, "3.1", "5.5127e-12"),
    PrintedState(1, 2, "43.273", 58, "3.1", "1.0442e-11"),
    PrintedState(1, 2, "80.518", 80, "3", "3.7820e-14"),
    PrintedState(-1, 0, "89.237", 20, "4", "9.0256e-8"),
    PrintedState(-1, 0, "161.521", 30, "3.5", "3.1080e-9"),
    PrintedState(-1, 0, "254.916", 36, "3.1", "6.7484e-9"),
    PrintedState(-1, 1, "89.237", 20, "4", "4.9679e-8"),
    PrintedState(-1, 1, "161.521", 30, "3.1", "8.4114e-10"),
    PrintedState(-1, 1, "254.916", 34, "3.1", "4.0952e-8"),
    PrintedState(-1, 2, "89.237", 16, "4", "2.2678e-12"),
    PrintedState(-1, 2, "161.521", 54, "3.5", "1.2129e-11"),
    PrintedState(-1, 2, "254.916", 54, "3", "1.0558e-14"),
)
TABLE_2 = PrintedSpectrum(
    1,
    "43.273",
    (
        PrintedEigenvalue(0, "13.413", "", "3", "1.189e-7", "0.9771", "", "2.379e-7"),
        PrintedEigenvalue(0, "238.868", "", "3", "0.355e-7", "-4.6741", "", "0.709e-7"),
        PrintedEigenvalue(0, "791.201", "", "3", "0.622e-7", "-8.8452", "", "1.243e-7"),
        PrintedEigenvalue(1, "90.461", "", "3", "2.027e-8", "3.4138", "", "4.0546e-8"),
        PrintedEigenvalue(1, "426.79", "", "3", "1.842e-8", "-6.5821", "", "3.685e-8"),
        PrintedEigenvalue(1, "743.05", "", "3", "2.264e-8", "-8.6971", "", "4.5283e-8"),
        PrintedEigenvalue(1, "40.30", "15.51", "3", "6.258e-8", "-0.4929", "1.3720", "1.2517e-7"),
        PrintedEigenvalue(2, "221.73", "", "3", "1.357e-9", "5.462", "", "4.763e-9"),
        PrintedEigenvalue(2, "676.54", "", "3", "1.821e-9", "-8.4667", "", "5.003e-9"),
        PrintedEigenvalue(2, "59.95", "25.55", "3", "2.932e-9", "0.6855", "-1.5570", "5.863e-9"),
        PrintedEigenvalue(2, "120.36", "33.13", "3", "2.402e-9", "0.4625", "-2.8174", "4.804e-9"),
    ),
)
TABLE_3 = PrintedSpectrum(
    -1,
    "254.916",
    (
        PrintedEigenvalue(0, "78.671", "", "3", "5.1339e-6", "1.7575", "", "1.0268e-5"),
        PrintedEigenvalue(0, "360.29", "", "3", "2.0547e-6", "-5.7589", "", "4.1094e-6"),
        PrintedEigenvalue(0, "943.45", "", "3", "3.3776e-6", "-9.8213", "", "6.7551e-6"),
        PrintedEigenvalue(1, "5.1026", "", "3", "2.2796e-4", "3.7268e-3", "", "4.5592e-4"),
        PrintedEigenvalue(1, "284.60", "", "3", "1.0601e-5", "-5.1979", "", "2.1203e-5"),
        PrintedEigenvalue(1, "861.30", "", "3", "9.8321e-6", "-9.6062", "", "1.9664e-5"),
        PrintedEigenvalue(2, "24.184", "", "2.8", "5.277e-12", "-0.130", "", "2.356e-11"),
        PrintedEigenvalue(2, "452.93", "", "2.8", "1.176e-12", "-7.229", "", "3.993e-12"),
        PrintedEigenvalue(2, "774.05", "", "2.8", "1.369e-12", "-9.397", "", "4.067e-12"),
    ),
)
# The state and the eigenvalue of each panel.
FIGURE_2 = ((problem(1, 1, "43.273"), 743.05), (problem(-1, 0, "254.916"), 360.29))
