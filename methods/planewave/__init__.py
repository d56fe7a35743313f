"""The plane-wave orthogonal polynomial transform: slopes, flattening and projection."""
