from .board import Scores as Scores
from .declaring import Range as Range
from .exchange import export as export
from .loading import load as load
from .running import score as score
