"""The scales that come with the product, with words and criteria written for it."""

from dataclasses import replace

from analyses.scales import SEVEN_TERMS, Level, Scale

FACTOR_NAMES = {"S": "Severity", "O": "Occurrence", "D": "Detection", "RI": "Repairability index"}

# No word here spells one of the seven terms, which a ten-step scale also accepts.
_STEPS = {
    "S": (
        ("Unnoticed", "Nobody would notice that anything had happened."),
        ("Trivial", "A close look shows a flaw, but the work is unaffected."),
        ("Slight", "People notice and carry on without help."),
        ("Annoying", "A convenience is impaired, or a little rework is needed."),
        ("Disruptive", "A convenience is lost, or work must be repeated."),
        ("Significant", "The main purpose is met only with a workaround or a delay."),
        ("Serious", "The main purpose is partly lost, or output is scrapped."),
        ("Disabling", "The main purpose is wholly lost, though nobody is hurt."),
        ("Harmful", "Someone may be hurt, or a legal requirement is broken."),
        ("Catastrophic", "Someone may be killed or permanently harmed."),
    ),
    "O": (
        ("Ruled out", "The design or process makes this cause impossible."),
        ("Remote", "Never seen in long experience of the same thing."),
        ("Rare", "Seen once or twice in long experience."),
        ("Infrequent", "Isolated cases, far apart."),
        ("Occasional", "Comes up now and then; prevention mostly works."),
        ("Recurring", "Comes back often enough that people expect it."),
        ("Regular", "A steady share of the work is affected."),
        ("Frequent", "Happens often; prevention does little."),
        ("Persistent", "Happens very often, or the method is new and barely tried."),
        ("Inevitable", "Expect it nearly every time; nothing prevents it."),
    ),
    "D": (
        ("Certain", "The failure cannot pass: the next step is blocked until it is put right."),
        ("Almost certain", "A proven automatic check catches the cause as it arises."),
        ("Very likely", "A proven automatic check catches every failure where it is made."),
        ("Likely", "A proven check catches it, at a later step."),
        ("Probable", "Every unit is measured, but the check depends on a person."),
        ("Even odds", "A check exists that misses about as much as it finds."),
        ("Doubtful", "Only samples are checked, or only by eye."),
        ("Unlikely", "The check is indirect, or has never been shown to work."),
        ("Very unlikely", "It would be found only by chance."),
        ("Undetectable", "Nothing looks for it before it has its effect."),
    ),
}
# The ten-step rows that give the shorter scales their criteria.
_FIVE_OF_TEN = (1, 3, 6, 8, 10)
_SEVEN_OF_TEN = (1, 2, 3, 5, 7, 9, 10)


def _numbered(words: list[tuple[str, str]]) -> tuple[Level, ...]:
    return tuple(Level(str(n), label, (n, n, n), criteria) for n, (label, criteria) in enumerate(words, start=1))


def builtin_scale(kind: str, factor_key: str) -> Scale:
    """`ten`, `five` or `terms`. Only S, O and D have words for their numbers."""
    steps = _STEPS.get(factor_key, (("", ""),) * 10)
    if kind == "ten":
        return Scale(kind, 1, 10, _numbered(list(steps)))
    if kind == "five":
        return Scale(kind, 1, 5, _numbered([steps[n - 1] for n in _FIVE_OF_TEN]))
    if kind == "terms":
        pairs = zip(SEVEN_TERMS, _SEVEN_OF_TEN, strict=True)
        return Scale(kind, 0, 10, tuple(replace(term, criteria=steps[n - 1][1]) for term, n in pairs))
    raise ValueError(f"There is no built-in scale “{kind}”.")


def numbered_scale(maximum: int, factor_key: str) -> Scale:
    """A scale from 1 to `maximum`: the built-in one where there is one."""
    if maximum in (5, 10):
        return builtin_scale("ten" if maximum == 10 else "five", factor_key)
    return Scale("custom", 1, maximum, _numbered([("", "")] * maximum) if maximum < 10 else ())
