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
        "hard to tell apart. (Complex profiles are twins only if one is a real multiple of the other: a pair a "
        "quarter turn apart has MOU 1 too, and is solved.)",
        r"\max_{i \ne j} \frac{|d_i^H d_j|}{\|d_i\|\,\|d_j\|}, \quad d_i = [D_1(i,i), \dots, D_K(i,i)]^T",
    ),
    "cond-a": Term(
        "cond(A), the conditioning of the mixture",
        "How far the mixing squashes a circle. Alike sensors raise it, and so do unequal gains. At 1 the sources "
        "are only turned or mirrored, which is still a mixture.",
        r"\sigma_{\max}(A) \,/\, \sigma_{\min}(A)",
    ),
    "cond-d": Term(
        "cond(D), the range of source strengths",
        "How many times stronger the strongest source is than the weakest, in the most uneven matrix.",
        r"\max_k \frac{\max_i |D_k(i,i)|}{\min_i |D_k(i,i)|}",
    ),
    "pl-db": Term(
        "PL, the perturbation level",
        "How much random error is added to exact matrices; fewer decibels mean more noise. As in the paper it "
        "compares sizes, not powers: 20 dB is noise at 1 % of the matrix, 10 dB at 10 %.",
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
    "samples": Term(
        "Samples",
        "Real matrices are averages over a limited number of samples, and so are never exact. Fewer samples mean more "
        "of this noise. It is mixed along with the sources, unlike noise that is added afterwards. There must be at "
        "least N samples, and the matrices are then positive definite.",
        r"M_k = \frac{1}{T} \sum_{t=1}^{T} x_k(t) \, x_k(t)^H, \quad x_k(t) = A \, s_k(t)",
    ),
    "crosstalk": Term(
        "Crosstalk",
        "The share of an output's power that comes from other sources, were all sources equally loud. That of the "
        "worst output is given. 1 % is 20 dB.",
        r"\max_i \frac{\sum_{j \ne i} |G_{ij}|^2}{\sum_j |G_{ij}|^2}",
    ),
    "seed": Term("Seed", "The number of the random problem. The same seed and settings give the same problem."),
    "start": Term(
        "Start",
        "The first guess, which the sweeps then improve. “own” is what each algorithm's authors chose: mostly the "
        "identity, which leaves the mixture as it is, but UWEDGE's own start already diagonalizes the first matrix, "
        "and that of Whiten + JADE is already whitened. "
        "“direct” is the closed-form answer from two matrices.",
    ),
    "sweep": Term(
        "Sweep",
        "One round in which an algorithm updates its whole answer once. “Solved in 4 sweeps” counts those until PI "
        "is below 1e-10. “Sweeps run” counts all until it stops, which may be more.",
    ),
    "runs": Term(
        "Median and spread",
        "With several problems, each line is the middle run and its band holds the middle half of the runs.",
    ),
    "pi": Term(
        "PI, the performance index",
        "How much of the wrong sources is left in the outputs. Lower is better, and 0 is perfect. Without "
        "noise, below 1e-10 counts as solved. PI depends on how loud each output is, which no algorithm can know, "
        "so every answer is first scaled in one way: the columns of V⁻¹ get length 1.",
        r"\frac{1}{2N(N-1)} \sum_n \Big( \sum_m \frac{|G_{nm}|^2}{\max_k |G_{nk}|^2} - 1"
        r" + \sum_m \frac{|G_{mn}|^2}{\max_k |G_{kn}|^2} - 1 \Big)",
    ),
    "estimated-pi": Term(
        "Estimated PI",
        "PI as the matrices themselves suggest it, for those who do not know the true mixture. It adds what the run "
        "has left undone to what the noise hides. It is too hopeful when two sources are nearly twins, and cannot "
        "see noise in two real matrices.",
        r"\operatorname{mean}_{i \ne j} \big(|E_{ij}|^2 + \operatorname{var} E_{ij}\big), \quad"
        r" (V T_l V^H)_{ij} \approx E_{ij} d_{lj} + E_{ji}^* d_{li}",
    ),
    "cost": Term(
        "Cost",
        "How much the algorithm has left off the diagonals. It needs no true mixture, but a low cost does not prove "
        "the answer right, and with noise it never reaches zero.",
        r"\sum_k \|\operatorname{off}(V M_k V^H)\|_F^2 \Big/ \sum_k \|V M_k V^H\|_F^2",
    ),
    "g": Term(
        "G, the global matrix",
        "How much of each source (column) reaches each output (row). The order and loudness of the outputs "
        "cannot be known, so any pattern with one filled cell in each row and column is a success.",
        r"G = V A",
    ),
    "bound": Term(
        "Cramér–Rao bound",
        "The lowest PI that any unbiased method can reach on average at this noise, while errors are small. One lucky "
        "run can dip below it, and so can a method that knows more about the mixture. Added noise and few samples "
        "each have a bound of their own.",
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
        "Three ways to boil signals down to matrices. Each picks up a different way in which sources differ. "
        "Auto uses all three, then a refinement.",
        r"M_\tau = \langle x(t + \tau)\, x(t)^H \rangle, \quad M_b = \langle x x^H \rangle_{\text{block } b},"
        r" \quad M_{ij} = \operatorname{cum}(x, x^H, x_i, x_j^*)",
    ),
    "refinement": Term(
        "Refinement",
        "A step after the sweeps, when the statistics are auto. It learns what each output is like, estimates how much "
        "of the others is still in it, and subtracts that. It is no part of the algorithm, and not CJDi-LS's fit.",
        r"y \leftarrow (I - E)\,y, \quad E_{ij} = \text{estimated gain of source } j \text{ into output } i",
    ),
    "share": Term(
        "Off-diagonal share",
        "How much of the matrices lies off their diagonals after unmixing, from 0 to 1. Unlike PI, it "
        "needs no true mixture, but it can be 0 at a wrong answer.",
        r"\sum_k \|\operatorname{off}(V M_k V^H)\|_F^2 \Big/ \sum_k \|V M_k V^H\|_F^2",
    ),
    "source": Term("Source", "One of the original signals: a voice, a heartbeat, a radio transmitter."),
    "sensor": Term("Sensor", "A microphone, electrode or antenna. Each records its own blend of all the sources."),
    "output": Term("Output", "One signal after unmixing. If all went well, it holds a single source."),
    "matrix": Term(
        "Matrix",
        "A table of numbers. Those to be diagonalized have a cell for each pair of sensors, which says how much "
        "the two signals move together.",
    ),
    "diagonal": Term(
        "Diagonal",
        "The cells of a matrix from top left to bottom right. A matrix is diagonal when all its other cells, the "
        "off-diagonal ones, are zero.",
        r"\operatorname{off}(M) = M - \operatorname{diag}(M)",
    ),
    "a": Term(
        "A, the mixing matrix",
        "How much of each source (column) reaches each sensor (row). The algorithms are never told it. "
        "A real room also adds delays and echoes, which one such matrix cannot describe.",
        r"x(t) = A\, s(t)",
    ),
    "v": Term(
        "V, the unmixing matrix",
        "What an algorithm looks for, also called the diagonalizer. Each row says how to add and subtract the "
        "sensors to get one output.",
        r"y(t) = V x(t)",
    ),
    "profile": Term(
        "Profile",
        "The strength of one source in each of the matrices. Sources can be told apart only if their profiles "
        "differ by more than a real factor. A complex factor is difference enough.",
        r"d_i = [D_1(i,i), \dots, D_K(i,i)]^T",
    ),
    "leak": Term(
        "Leak",
        "A column of the downloads and a quantity of the lessons. It is like crosstalk, but adds up sizes and not "
        "powers, so it is the larger number: a leak of 9 % from one source is a crosstalk of 1 %.",
        r"\max_i \Big(1 - |G_{ii}| \Big/ \sum_j |G_{ij}|\Big) \quad \text{(rows sorted)}",
    ),
    "solved": Term(
        "Solved and separated",
        "Without noise, a run is solved when its PI ends below 1e-10, and stuck when it stops above that. With "
        "noise no run is exact, and one has separated the sources when its crosstalk is below 1 %.",
    ),
    "convergence": Term(
        "Convergence",
        "A run has converged when its answer stops moving, right or not. Linear convergence gains the same "
        "number of digits in each sweep; quadratic convergence doubles them.",
    ),
    "givens": Term(
        "Givens rotation",
        "Turns two signals into each other by an angle θ and leaves the rest alone. It keeps lengths and right angles.",
        r"\begin{bmatrix} \cos\theta & \sin\theta \\ -\sin\theta & \cos\theta \end{bmatrix}",
    ),
    "shear": Term(
        "Shear",
        "Slants two signals towards or away from each other by an amount y, as a square leans into a diamond. It "
        "changes angles, which no rotation can, and keeps areas, so it can always be undone.",
        r"\begin{bmatrix} \cosh y & \sinh y \\ \sinh y & \cosh y \end{bmatrix}",
    ),
    "orthogonal": Term(
        "Orthogonal and non-orthogonal",
        "An orthogonal mixture (unitary, for complex numbers) only turns or mirrors the sources. A non-orthogonal "
        "one also stretches and slants them, as nearly every real set of sensors does.",
        r"A^H A = I",
    ),
    "whitening": Term(
        "Whitening",
        "A first step that makes the recordings equally strong and uncorrelated, by making one matrix the identity. "
        "If that matrix is right, only a turn is left to find. If it is biased, as by sensor noise, neither turning "
        "nor more data can repair the error.",
        r"W C W^H = I, \quad \text{usually } C = \langle x x^H \rangle",
    ),
    "sobi": Term(
        "SOBI and JADE",
        "The two classic methods. Both whiten, and then turn until their matrices are diagonal: SOBI takes the "
        "matrices at several lags, and JADE takes cumulants. In the library, separate(method='jade') is SOBI on lags "
        "and JADE on cumulants.",
        r"V = U W, \quad U U^H = I",
    ),
    "lag": Term(
        "Lag",
        "A delay, in samples. The matrix at a lag says how much each recording resembles each other one that much "
        "later. Lags tell apart sources that hum at different pitches.",
        r"M_\tau = \langle x(t + \tau)\, x(t)^H \rangle",
    ),
    "autocorrelation": Term(
        "Autocorrelation",
        "How much a signal resembles itself a lag later, from −1 to 1. Where two sources have the same, that lag "
        "cannot tell them apart.",
        r"\langle s(t + \tau)\, s(t)^* \rangle \,/\, \langle |s|^2 \rangle",
    ),
    "block": Term(
        "Block",
        "A stretch of the recording, with a matrix of its own. Blocks tell apart sources that are loud at different "
        "times.",
        r"M_b = \langle x x^H \rangle_{\text{block } b}",
    ),
    "cumulant": Term(
        "Cumulant",
        "How far a signal's values depart from a bell curve, by being more peaked or flatter. It is zero for a "
        "Gaussian signal, so cumulants can separate sources of which at most one is Gaussian.",
        r"\operatorname{cum}(s) = \langle s^4 \rangle - 3 \langle s^2 \rangle^2 \quad \text{(real } s\text{)}",
    ),
    "sensor-noise": Term(
        "Sensor noise",
        "The hiss that each sensor adds of its own; fewer decibels mean more of it. It does not resemble itself a "
        "moment later, so it biases the matrix at lag 0 and no other lag, however long the recording is.",
        r"M_0 = A D_0 A^H + \sigma^2 I",
    ),
    "covariance": Term(
        "Covariance",
        "The average product of two signals: above zero when they rise and fall together, below zero when they "
        "move against each other, and zero when they are uncorrelated.",
        r"\langle x_i(t)\, x_j(t)^* \rangle",
    ),
    "hermitian": Term(
        "Hermitian",
        "Equal to its own mirror image in the diagonal, with imaginary parts negated; for real numbers, "
        "symmetric. Each complex matrix splits into two Hermitian parts, which the algorithm cards call T.",
        r"T_{2k-1} = \frac{M_k + M_k^H}{2}, \quad T_{2k} = \frac{M_k - M_k^H}{2\jmath}",
    ),
    "singular": Term(
        "Singular",
        "Impossible to undo. V is singular when two outputs have merged or one has vanished; the run has then failed.",
        r"\det V = 0",
    ),
    "criterion": Term(
        "Criterion",
        "The number that an algorithm tries to make small. It is computed from the matrices alone, whereas PI "
        "needs the true mixture.",
    ),
    "flop": Term("Flop", "The paper's unit of work: one real multiplication and one real addition."),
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
