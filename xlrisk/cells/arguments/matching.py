"""Matching two lists of labels by name."""

from collections import Counter
from collections.abc import Sequence

from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text.vocabulary import is_caption, label_key, plain_words
from xlrisk.errors import InputError


def are_other_names(label: str, other: str) -> bool:
    """Whether two lone numbers are labelled as different things.

    A lone number's label may be a mere caption, such as "Daily variance" or "Spot move", so both
    must look like names, and "DAX" may also be called "DAX index".
    """
    words, other_words = set(plain_words(label)), set(plain_words(other))
    tickers = label.isupper() and other.isupper()
    single = len(words) == 1 == len(other_words)
    captions = is_caption(label) or is_caption(other)
    related = words <= other_words or other_words <= words
    return (tickers or single) and not (captions or related)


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
