"""Where the source papers, read as printed, give a wrong number. Plain text only, for the site and the docs.

The papers were read as scanned text, so a misprint may be the scan's.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Erratum:
    """In `example`, the paper's form gives `printed` and the truth is `right`, which `command` prints."""

    paper: str
    where: str
    finding: str
    example: str
    printed: str
    right: str
    command: str
    is_caution: bool = False  # the printed number is right, and easily taken for another


def _exactly(call: str, arguments: str) -> str:
    return f'python -c "import crittables as ct; print(ct.{call}({arguments}, exact=True))"'


def _greater(arguments: str, family: str = "renyi") -> str:
    return f"crittables probability {family} --side greater {arguments} --exact"


_BIRNBAUM_LIENTZ = "Birnbaum and Lientz 1969"
_EICKER = "Eicker 1970"
_STECK_1971 = "Steck 1971"
_ALLEN_BEEKMAN = "Allen and Beekman 1967"
_STECK_1974 = "Steck 1974"

ERRATA: tuple[Erratum, ...] = (
    Erratum(
        _BIRNBAUM_LIENTZ,
        "2.2.1–2.2.3, 2.4.1, 2.4.2",
        "These look only at observations inside [a, b], though the supremum may be reached at F = a itself. "
        "Here that statistic is called over points. In the example their value has a true size of 8.65%.",
        "5% critical value; weight F, n = 10, F ≥ 1/2",
        "0.52584099",
        "0.6",
        "crittables value renyi --n 10 --weight F --side greater --a 0.5 --alpha 0.05",
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "footnote 2",
        "The figure rejected as Csörgő's mistake is correct for the supremum. The one put in its place "
        "belongs to the maximum over the observations. With ≤ for <, the supremum has 37/64.",
        "P(T < 1/3); weight F, n = 3, F ≥ 1/2",
        "45/64",
        "25/64",
        _greater("--n 3 --weight F --a 1/2 --c 1/3"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "Theorem 2.4",
        "The formula needs nΔ + d ≤ 1. Past that, its factor 1 − nΔ − d is negative and the probability is "
        "aⁿ.",
        "n = 3, Δ = 2/5, d = 0, a = 1/2",
        "-219/1000",
        "1/8",
        _greater("--n 3 --weight F --over points --a 1/2 --c=-1/6"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "2.4.3",
        "aⁿ is the chance that no observation lies in the range. The supremum 1.3.3 equals 1 for every "
        "sample.",
        "P(T < 1/2); weight 1-F, n = 3, F ≥ 1/2",
        "1/8",
        "0",
        _greater("--n 3 --weight 1-F --a 1/2 --c 1/2"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "Theorem 2.5",
        "When M = 0 the second sum must start at i = 1, since its term for i = 0 repeats the leading term.",
        "n = v = 2, Δ = 1/4, d = 1/8",
        "15/32",
        "21/64",
        _exactly("rectangle_probability", "['3/8', '5/8'], [1, 1]"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "2.5.1",
        "The power of v(1 − c)/n inside the sum is one too high: it should be i − 1.",
        "P(T < 1/2); weight Fn, n = 4, Fn ≤ 1/2",
        "189/512",
        "135/256",
        _greater("--n 4 --weight Fn --over Fn --b 1/2 --c 1/2"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "2.5.3",
        "In the first sum, v(1 + c)/n lacks a term −c. In the second, the factor (v − i)(1 + c)/n should "
        "carry no exponent.",
        "P(T < 1/2); weight 1-Fn, n = 6, Fn ≤ 2/3",
        "619/512",
        "79/128",
        _greater("--n 6 --weight 1-Fn --over Fn --b 2/3 --c 1/2"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "2.6.1, 2.6.2",
        "The upper limit should be k = ⌊n(1 − a)⌋. The printed min{0, [n(1 − a)] − 1} keeps one term at "
        "most, and without the min it is still one short.",
        "P(T < 1/2); weight Fn, n = 4, Fn ≥ 1/2",
        "15/16",
        "177/256",
        _greater("--n 4 --weight Fn --over Fn --a 1/2 --c 1/2"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "Theorem 2.6, 2.6.2",
        "Terms with d + jΔ ≥ 1, which in 2.6.2 means c + j/n ≥ 1, must be left out.",
        "P(T < 3/5); weight one, n = 4, Fn ≥ 1/4, summed to k = 2",
        "9267/10000",
        "9663/10000",
        _greater("--n 4 --over Fn --a 1/4 --c 3/5"),
    ),
    Erratum(
        _BIRNBAUM_LIENTZ,
        "footnote 3",
        "Csörgő's figure is the correct one for the range Fn ≥ a of 1.5.1. The footnote's own is for Fn > a.",
        "P(T < 1/2); weight Fn, n = 4, Fn ≥ 1/2",
        "213/256",
        "177/256",
        _greater("--n 4 --weight Fn --over Fn --a 1/2 --c 1/2"),
    ),
    Erratum(
        _EICKER,
        "1.11, 1.13a",
        "The leading binomial coefficient should be n over s, not κ over s. 1.13b to 1.13d are unaffected.",
        "n = 2, δ = 5/8, γ = 7/4 on (0, 2/5)",
        "99/98",
        "187/196",
        _exactly("line_probability", "2, '5/8', '7/4', 0, '2/5'"),
    ),
    Erratum(
        _EICKER,
        "1.14",
        "If the line ends above 1, the factors n − h and n − s need the line's height n(δ + γβ) in place of "
        "n.",
        "n = 2, δ = 5/8, γ = 7/4 on (0, 2/5)",
        "21/25",
        "187/196",
        _exactly("line_probability", "2, '5/8', '7/4', 0, '2/5'"),
    ),
    Erratum(
        _EICKER,
        "1.17d, 1.38",
        "A sum that reaches the last observation meets b(0; −1, p), which has to be read as 1/(1 − p) and "
        "not as 0. 1.17c needs no such convention.",
        "n = 2, δ = 0, γ = 2 on (0, 3/4), reading it as 0",
        "3/4",
        "1/2",
        _exactly("line_probability", "2, 0, 2, 0, '3/4'"),
    ),
    Erratum(
        _EICKER,
        "1.25a, 1.25b",
        "The factor n − λ should be n − λ*. The two differ when nβ is a whole number.",
        "1.25a with n = 2 on (1/10, 1/2)",
        "1/8",
        "1/4",
        _exactly("line_probability", "2, 0, 1, '1/10', '1/2'"),
    ),
    Erratum(
        _EICKER,
        "2.21c",
        "The last binomial distribution needs the parameter α/(1 − β + α), as in 1.35, not 1/(1 − β + α).",
        "n = 2, α = 1/4, β = 1/2, a = b = 1",
        "3/8",
        "3/4",
        _exactly("rectangle_probability", "[0, '1/2'], [1, 1]"),
    ),
    Erratum(
        _STECK_1971,
        "section 2, first corollary",
        "Each entry lacks the binomial coefficient j over j − i + 1. The 1974 paper quotes it with that "
        "factor.",
        "m = 2, all bounds 0 and 1",
        "0",
        "1",
        _exactly("rectangle_probability", "[0, 0], [1, 1]"),
    ),
    Erratum(
        _STECK_1971,
        "section 4.2",
        "In the expected area the leading 1 must be divided by n + 1 as well: (1 + Σ(v − u))/(n + 1). Table "
        "1 uses the correct form.",
        "n = 2, u = (0, 1/2), v = (1/2, 1)",
        "4/3",
        "2/3",
        'python -c "from crittables.papers.steck1971 import expected_area; '
        'from fractions import Fraction as Q; print(expected_area([0, Q(1, 2)], [Q(1, 2), 1]))"',
    ),
    Erratum(
        _STECK_1971,
        "Table 1, modified Kolmogorov region",
        "The column holds the exact area 2c − c² of the band, where c is the two-sided critical value of "
        "Pyke's statistic. The sum Σ(v − u)/(n + 1) that the text offers for it does not reproduce the "
        "column.",
        "n = 10, level 0.90, by the text's sum",
        "0.484",
        "0.513",
        "python -c \"import crittables as ct; c = ct.Pyke(10).isf(0.1); print(f'{2 * c - c * c:.3f}')\"",
    ),
    Erratum(
        _ALLEN_BEEKMAN,
        "Table 1",
        "A caution, not a mistake: as 2.1 says, the entries are the strict P(K < k/λ). K has an atom at "
        "k/λ, so they are not values of its distribution function.",
        "P(T ≤ 2/5); λ = 5",
        "0.30845",
        "0.3634748076",
        "crittables probability kac --mean 5 --c 2/5",
        is_caution=True,
    ),
    Erratum(
        _ALLEN_BEEKMAN,
        "Table 1, λ = 35, k = 21",
        "The only one of the 222 entries that is not correctly rounded. It is within the error of 0.00015 "
        "that the authors allow themselves.",
        "P(T < 21/35); λ = 35",
        "0.99891",
        "0.9989810226",
        "crittables probability kac --mean 35 --c 21/35",
    ),
    Erratum(
        _STECK_1974,
        "section 5, Smirnov's bounds",
        "Theorem 1 holds only for bounds b(i) ≤ n + i, so those given for D⁻ must first be cut down to that.",
        "P(T ≤ 5/6); side less, m = 2, n = 3, where b = (3, 6)",
        "6/5",
        "9/10",
        "crittables probability smirnov --side less --m 2 --n 3 --c 5/6 --exact",
    ),
    Erratum(
        _STECK_1974,
        "section 5, R as a maximum",
        "The maximum over the X's of rank t or more misses the supremum when it is reached at place t and a "
        "Y stands there. The rank bounds that follow it do describe the supremum.",
        "P(T ≤ 1/2); m = n = t = 3",
        "3/5",
        "1/2",
        _greater("--m 3 --n 3 --t 3 --c 1/2", "renyi2"),
    ),
    Erratum(
        _STECK_1974,
        "section 5, k₀",
        "k₀ should be ⌊t(m + a)/(m + n)⌋ + 1. The printed ceiling is less than that at whole numbers.",
        "P(T ≤ 0); m = n = t = 2",
        "1/3",
        "1/2",
        _greater("--m 2 --n 2 --t 2 --c 0", "renyi2"),
    ),
)
