"""Every term that the pages use: everyday words for the tooltip, and the formula behind it."""

from typing import NamedTuple


class Term(NamedTuple):
    title: str
    plain: str
    formula: str = ""
    """LaTeX."""


GLOSSARY = {
    "joint-diagonalization": Term(
        "Joint diagonalization",
        "Finding one unmixing recipe that makes several tables of numbers zero off their diagonals, all at once.",
        r"V M_k V^H \approx \text{diagonal}, \quad k = 1, \dots, K",
    ),
    "n": Term(
        "N, the size",
        "How many sources are mixed, and how many sensors hear them. More sources make more pairs to untangle.",
        r"M_k \in \mathbb{C}^{N \times N}",
    ),
    "k": Term(
        "K, the number of matrices",
        "How many different views of the same mixture we have. Each view is one more clue.",
        r"M_k = A D_k A^H + \Xi_k, \quad k = 1, \dots, K",
    ),
    "mou": Term(
        "MOU, the modulus of uniqueness",
        "How alike the two most similar sources look across the matrices. Near 1 they are almost twins, and "
        "hard to tell apart.",
        r"\max_{i \ne j} \frac{|d_i^H d_j|}{\|d_i\|\,\|d_j\|}, \quad d_i = [D_1(i,i), \dots, D_K(i,i)]^T",
    ),
    "cond-a": Term(
        "cond(A), the conditioning of the mixture",
        "How alike the sensors are. At 1 each hears something entirely its own; at 150 some hear nearly the same.",
        r"\sigma_{\max}(A) \,/\, \sigma_{\min}(A)",
    ),
    "cond-d": Term(
        "cond(D), the range of source strengths",
        "How many times stronger the strongest source is than the weakest, in the most uneven matrix.",
        r"\max_k \frac{\max_i |D_k(i,i)|}{\min_i |D_k(i,i)|}",
    ),
    "pl-db": Term(
        "PL, the perturbation level",
        "How much random error is added; fewer decibels mean more noise. As in the paper it compares sizes, not "
        "powers: 20 dB is noise at 1 % of the matrix, 10 dB at 10 %.",
        r"10 \log_{10} \frac{\|A D_k A^H\|_F}{\|\Xi_k\|_F}",
    ),
    "field": Term(
        "Real or complex",
        "Sound and heartbeats give real numbers. Radio signals also have a phase, and give complex ones.",
    ),
    "definite": Term(
        "Positive definite",
        "Every source has a positive strength in every matrix, as in covariances. Pham's algorithm needs this.",
        r"M_k = M_k^H, \quad x^H M_k x > 0 \ \text{ for all } x \ne 0",
    ),
    "seed": Term("Seed", "The number of the random problem. The same seed always gives the same problem."),
    "sweep": Term("Sweep", "One round in which an algorithm updates its whole answer once."),
    "runs": Term(
        "Median and spread",
        "With several problems, each line is the middle run and its band holds the middle half of the runs.",
    ),
    "pi": Term(
        "PI, the performance index",
        "How much of the wrong sources is left in the outputs. Lower is better, and 0 is perfect. Without "
        "noise, below 1e-10 counts as solved.",
        r"\frac{1}{2N(N-1)} \sum_n \Big( \sum_m \frac{|G_{nm}|^2}{\max_k |G_{nk}|^2} - 1"
        r" + \sum_m \frac{|G_{mn}|^2}{\max_k |G_{kn}|^2} - 1 \Big)",
    ),
    "g": Term(
        "G, the global matrix",
        "How much of each source (column) reaches each output (row). The order and loudness of the outputs "
        "cannot be known, so any pattern with one bright cell in each row and column is a success.",
        r"G = V A",
    ),
    "bound": Term(
        "Cramér–Rao bound",
        "The lowest PI that any unbiased method can reach on average at this noise. One lucky run can dip below it.",
        r"\frac{1}{2N(N-1)} \sum_{i \ne j} \operatorname{var}(E_{ij})"
        r"\Big(1 + \frac{\|a_i\|^2}{\|a_j\|^2}\Big), \quad \hat A = A(I + E)",
    ),
    "sir": Term(
        "SIR, the signal-to-interference ratio",
        "How much stronger the wanted source is than all the others in one signal. At 0 dB they tie; every "
        "10 dB more is ten times the power.",
        r"10 \log_{10} \frac{\|g_{ii} s_i\|^2}{\|\sum_{j \ne i} g_{ij} s_j\|^2}",
    ),
    "snr": Term(
        "SNR, the signal-to-noise ratio",
        "How much stronger a signal is than the random hiss on it. At 0 dB they tie; at 20 dB the hiss has a "
        "hundredth of the power.",
        r"10 \log_{10} \frac{\|\text{signal}\|^2}{\|\text{noise}\|^2}",
    ),
    "statistics": Term(
        "Lags, blocks and cumulants",
        "Three ways to boil signals down to matrices. Each picks up a different way in which sources differ.",
        r"M_\tau = \langle x(t + \tau)\, x(t)^H \rangle, \quad M_b = \langle x x^H \rangle_{\text{block } b},"
        r" \quad M_{ij} = \operatorname{cum}(x, x^H, x_i, x_j^*)",
    ),
    "share": Term(
        "Off-diagonal share",
        "How much of the matrices lies off their diagonals after unmixing, from 0 (perfect) to 1. Unlike PI, "
        "it can be measured without knowing the true mixture.",
        r"\sum_k \|\operatorname{off}(V M_k V^H)\|_F^2 \Big/ \sum_k \|V M_k V^H\|_F^2",
    ),
    "dls": Term(
        "DLS, direct least squares",
        "How badly the estimated mixture, with the best source strengths, rebuilds the matrices.",
        r"\min_{D_k} \sum_k \|M_k - V^{-1} D_k V^{-H}\|_F^2",
    ),
    "ils": Term(
        "ILS, indirect least squares",
        "How much is left off the diagonals after unmixing.",
        r"\sum_k \|\operatorname{off}(V M_k V^H)\|_F^2",
    ),
    "ils-log-det": Term(
        "ILS with log det",
        "ILS plus a penalty that stops V from collapsing. It can be negative.",
        r"C_{ILS}(V) - \log |\det V|",
    ),
    "ls": Term(
        "LS, least squares",
        "ILS with a leftover mixture B allowed. The table takes B = I, UWEDGE's end point, so it equals ILS.",
        r"\sum_k \|V M_k V^H - B \operatorname{diag}(V M_k V^H) B^H\|_F^2",
    ),
    "ll": Term(
        "LL, log-likelihood",
        "A measure of diagonality that exists only for positive-definite matrices.",
        r"\sum_k \log \frac{\det \operatorname{diag}(V M_k V^H)}{\det(V M_k V^H)}",
    ),
    "ils2": Term(
        "ILS2",
        "ILS carried back to the sensors, so that the loudness of the outputs does not matter.",
        r"\sum_k \|M_k - V^{-1} \operatorname{diag}(V M_k V^H) V^{-H}\|_F^2",
    ),
}
