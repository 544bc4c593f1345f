"""Matching two lists of labels by name."""

from collections import Counter
from collections.abc import Sequence

from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text.words import label_key
from xlrisk.errors import InputError


def label_order(
    argument: str, labels: Sequence[str], source: str, wanted: Sequence[str]
) -> list[int] | None:
    """Where each of `wanted`, the labels of `source`, stands in `labels`; None if in place."""
    keys, wanted_keys = list(map(label_key, labels)), list(map(label_key, wanted))
    if keys == wanted_keys:
        return None
    places, known = {key: i for i, key in enumerate(keys)}, set(wanted_keys)
    extra = [label for label, key in zip(labels, keys, strict=True) if key not in known]
    lacking = [label for label, key in zip(wanted, wanted_keys, strict=True) if key not in places]
    faults = [f"has the label {quoted(label)}, which is not in {source}" for label in extra[:1]]
    faults += [f"lacks the label {quoted(label)} of {source}" for label in lacking[:1]]
    if faults:
        raise InputError(f"{argument}: {', and '.join(faults)}; make the labels match")
    for names, name_keys in ((labels, keys), (wanted, wanted_keys)):
        key, count = Counter(name_keys).most_common(1)[0]
        if count > 1:
            raise InputError(
                f"{argument}: the label {quoted(names[name_keys.index(key)])} stands twice, so it "
                f"cannot be matched with {source}; give each its own label"
            )
    return [places[key] for key in wanted_keys]
