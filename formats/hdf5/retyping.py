"""Replace a dataset of integers with one of floats, and keep all that leads to it."""

import h5py
import numpy as np

# By NetCDF's conventions, these attributes have the type of their dataset.
VALID_RANGES = ("valid_min", "valid_max", "valid_range", "actual_range")
_TYPED_LIKE_THE_DATA = ("_FillValue", "missing_value", *VALID_RANGES)


def float_dataset(file: h5py.File, name: str | bytes) -> h5py.Dataset:
    """The dataset, or if its type would round the result, a like one of 32-bit floats.

    The new one takes over its attributes, dimension scales, names and references.
    """
    old = file[name]
    if old.dtype.kind == "f" and old.dtype.itemsize >= 4:
        return old
    new = file.create_dataset_like(None, old, dtype=np.float32, scaleoffset=None)
    for key in old.attrs.keys() - {"DIMENSION_LIST"}:
        stored = old.attrs.get_id(key).dtype
        retyped = key in _TYPED_LIKE_THE_DATA and stored.kind in "fiu"
        new.attrs.create(key, old.attrs[key], dtype=new.dtype if retyped else stored)
    for before, after in zip(old.dims, new.dims, strict=True):
        for scale in before.values():
            before.detach_scale(scale)
            after.attach_scale(scale)
    items = {key: file[key] for key in links_of_type(file, h5py.h5l.TYPE_HARD)}
    for item in (file, new, *items.values()):
        _redirect_references(item, old, new)
    for key, item in items.items():
        if item == old:
            del file[key]
            file[key] = new
    return new


def links_of_type(file: h5py.File, kind: int) -> list[bytes]:
    """The paths of all the file's links of one kind. ``visititems_links`` needs UTF-8 names."""
    paths: list[bytes] = []
    file.id.links.visit(
        lambda path, link: paths.append(path) if link.type == kind else None, info=True
    )
    return paths


def _redirect_references(item: h5py.HLObject, old: h5py.Dataset, new: h5py.Dataset) -> None:
    """Make the references to ``old`` among an item's attributes and values refer to ``new``."""

    def redirected(reference: h5py.Reference) -> h5py.Reference:
        if not reference or item.file[reference] != old:
            return reference
        if not isinstance(reference, h5py.RegionReference):
            return new.ref
        region = h5py.h5r.get_region(reference, old.id)
        return h5py.h5r.create(new.id, b".", h5py.h5r.DATASET_REGION, region)

    each = np.vectorize(redirected, otypes=[object])
    for key in list(item.attrs):
        if h5py.check_ref_dtype(stored := item.attrs.get_id(key).dtype):
            item.attrs.create(key, each(item.attrs[key]), dtype=stored)
    if isinstance(item, h5py.Dataset) and h5py.check_ref_dtype(item.dtype) and item.size:
        item[...] = each(item[()]).astype(item.dtype)
