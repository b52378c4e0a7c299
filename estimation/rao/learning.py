"""What has been learnt of the unit's response, for the screen."""

from dataclasses import dataclass

from estimation.quality import Status
from estimation.series import FloatArray
from estimation.waves.spectrum import Spectrum


@dataclass(frozen=True)
class RaoCurve:
    """Metres of heave per metre of wave, for one sea direction. The uncertainty is a standard deviation."""

    frequency_hz: FloatArray
    amplitude_m_per_m: FloatArray
    uncertainty_m_per_m: FloatArray | None = None


@dataclass(frozen=True)
class RaoLearning:
    """`source` says what it learns from, in a crew's words, and is empty until something is learnt.

    The curves are for waves at `heading_rad` (as in `Rao`), or for all directions where that is unknown.
    The spectra are those of the 20 minutes up to `period_end_s`; the expected one comes from the RAO
    as it was before them. `warning` is empty unless the crew should do something.
    """

    status: Status
    method: str
    source: str = ""
    hours_learnt: float = 0.0
    since_s: float | None = None
    design: RaoCurve | None = None
    learnt: RaoCurve | None = None
    heading_rad: float | None = None
    period_end_s: float | None = None
    wave_spectrum: Spectrum | None = None
    heave_spectrum: Spectrum | None = None
    expected_heave_spectrum: Spectrum | None = None
    warning: str = ""
