from .batch import denoise_many as denoise_many
from .comparison import compare as compare
from .denoising import denoise as denoise
from .description import info as info
