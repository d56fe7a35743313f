from .dataset import Dataset as Dataset
from .dataset import read as read
from .dataset import write as write
from .grid import Axis as Axis
