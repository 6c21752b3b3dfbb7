"""Gives each column its role, from its header and from what it holds."""

import re
from dataclasses import dataclass
from itertools import pairwise

from analyses.sheets import declarations
from analyses.sheets.cautions import is_raw_rate
from analyses.sheets.cells import kind_of
from analyses.sheets.form import FIXED_HEADERS
from analyses.sheets.grid import as_text, column_number, letter, quoted
from analyses.sheets.mapping import Mapping
from analyses.sheets.stated_rpn import let_rpn_decide
from analyses.sheets.table import Table
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, ROLES, TEXT_FIELDS, SheetError
from analyses.sheets.vocabulary import Meaning, concepts_in, has_word, meanings, words
from analyses.sheets.wide import find_expert_columns
from analyses.wording import listing

RATED = (*CLASSIC_FACTORS, "RI")
SINGLE = ("code", "name", *TEXT_FIELDS, "owner", "due", "status", "evidence", "expert", "expert_weight")
PRODUCT = re.compile(r"\w\s*[*×]\s*\w|\w\s+x\s+\w", re.IGNORECASE)


@dataclass(frozen=True)
class Guess:
    """A column's likeliest meaning. `after` is set when its header speaks of the time after the actions."""

    column: int
    concept: str
    strength: int
    kind: str
    after: bool = False


def assign_roles(table: Table, mapping: Mapping) -> None:
    scales = [factor.scale for factor in mapping.factors]
    kinds = [kind_of(sample, scales) for sample in table.samples]
    _share_labels(table, kinds)
    chosen = _chosen_roles(table, mapping)
    table.roles = _declared_roles(table, mapping, set(chosen.values())) | chosen
    _leave_out_tables_beside(table)
    fixed = set(table.roles)
    guesses = [guess for column, kind in enumerate(kinds) if (guess := _guess(table, column, kind))]
    find_expert_columns(table, kinds, chosen)
    guesses = [guess for guess in guesses if guess.column not in table.roles]
    _assign_texts(table, guesses)
    if not table.experts:
        _assign_ratings(table, guesses)
        let_rpn_decide(table, kinds, fixed)
    _find_name(table, kinds, fixed)
    if not table.columns("action") and not table.columns("evidence"):
        _drop_action_details(table, fixed)
    for column, sample in enumerate(table.samples):
        if column not in table.roles and (sample or table.header.labels[column]):
            table.roles[column] = "text"
    _doubt_neighbours(table, kinds, fixed)


def _leave_out_tables_beside(table: Table) -> None:
    """A table that repeats this one's headers over other failure modes is no second set of ratings."""
    titles = [table.header.title(column).casefold() for column in range(table.grid.width)]
    names = [column for column, title in enumerate(titles) if concepts_in([title]) == {"name"}]
    names = [column for column in names if titles[column] == titles[names[0]]]
    if len(names) < 2 or table.samples[names[1]] in ([], table.samples[names[0]]):
        return
    first = next(column for column, title in enumerate(titles) if title)
    starts = [column - names[0] + first for column in names]
    spans = [range(start, end) for start, end in pairwise([*starts, len(titles)])]
    if not all(concepts_in(titles[column] for column in span) >= CLASSIC_FACTORS.keys() for span in spans):
        return
    wanted = table.column("name")
    for name, span in zip(names, spans, strict=True):
        if (names[0] if wanted is None else wanted) not in span:
            table.roles = dict.fromkeys((column for column in span if titles[column]), "ignore") | table.roles
            table.doubts.append(
                f"Another table stands beside the one that was read. To import it, choose column "
                f"{table.describe(name)} as the failure mode."
            )


def _doubt_neighbours(table: Table, kinds: list[str], fixed: set[int]) -> None:
    """More ratings under no header of their own may be a panel whose names were not found."""
    labels, used = table.header.labels, [column for key in CLASSIC_FACTORS for column in table.columns(key)]
    beside = [column + 1 for column in used if table.roles.get(column + 1) == "text" and column + 1 not in fixed]
    unnamed = [column for column in beside if not labels[column] and kinds[column] == kinds[column - 1] != "empty"]
    if len(unnamed) > 1:
        table.doubts.append(
            f"Columns {listing([letter(column) for column in unnamed])} hold ratings but have no header, and were kept "
            "as text. If each expert has a column, put their names in the row right under the factors."
        )


def _share_labels(table: Table, kinds: list[str]) -> None:
    """Saved as text, a header that was merged over a word and its number stands over the word alone."""
    labels = table.header.labels
    for column in range(1, len(labels)):
        beside_words = kinds[column] == "numbers" and kinds[column - 1] in ("terms", "text")
        if not labels[column] and beside_words and concepts_in(labels[column - 1]) & CLASSIC_FACTORS.keys():
            labels[column] = labels[column - 1]


def _chosen_roles(table: Table, mapping: Mapping) -> dict[int, str]:
    titles = [table.header.title(column) for column in range(table.grid.width)]
    declared = [factor for title in titles if (factor := declarations.declared_factor(title))]
    keys = list(dict.fromkeys([*RATED, *(factor.key for factor in (*mapping.factors, *declared))]))
    chosen = {}
    for name, role in mapping.columns.items():
        if role not in ROLES and role.removeprefix(AFTER) not in keys:
            allowed = ", ".join([*keys, *(AFTER + key for key in keys), *ROLES])
            raise SheetError(f"columns: {role[:40]!r} is not a role. Use one of: {allowed}.")
        if re.fullmatch("[A-Z]{1,3}", name) and column_number(name) < len(titles):
            chosen[column_number(name)] = role
        elif matches := [column for column, title in enumerate(titles) if title.casefold() == name.strip().casefold()]:
            chosen[matches[0]] = role
        else:
            raise SheetError(f"columns: the sheet has no column {name[:40]!r}. Give its letter or its header.")
    return chosen


def _declared_roles(table: Table, mapping: Mapping, taken: set[str]) -> dict[int, str]:
    """Columns whose header states their role, or is the name of one of the project's own factors."""
    others = [factor for factor in mapping.factors if factor.key not in RATED]
    own = {words(name): factor.key for factor in others for name in (factor.name, factor.key)}
    exact = {header: role for role, header in FIXED_HEADERS.items() if table.is_export and role not in taken}
    roles: dict[int, str] = {}
    for column in range(table.grid.width):
        title = table.header.title(column)
        factor = declarations.declared_factor(title)
        if title.lower().endswith(declarations.TEXT_MARK):
            roles[column] = "text"
        elif title.lower().endswith(declarations.COMPUTED_MARK):
            roles[column] = "ignore"
        elif title in exact:
            roles[column] = exact.pop(title)
        elif (key := declarations.declared_after(title)) and key in roles.values():
            roles[column] = AFTER + key
        elif title and (key := factor.key if factor else own.get(words(title))) and key not in (*taken, *ROLES):
            roles[column] = key
            taken = taken | {key}
    return roles


def _guess(table: Table, column: int, kind: str) -> Guess | None:
    labels = table.header.labels[column]
    said = " ".join(labels)
    after = has_word("after", said) and not has_word("before", said)
    for depth, label in enumerate(reversed(labels)):
        if meaning := _fitting(label, kind):
            primed = meaning.concept in (*RATED, "rpn") and label.rstrip().endswith(("'", "’", "′"))
            strength = 1 if meaning.concept in RATED and is_raw_rate(label) else max(meaning.strength - depth, 1)
            return Guess(column, meaning.concept, strength, kind, after or primed)
    return None


def _fitting(label: str, kind: str) -> Meaning | None:
    """The likeliest meaning that suits what the column holds: "Detection" over sentences is a control."""
    found = meanings(label)
    ratings = [meaning for meaning in found if meaning.concept in (*RATED, "rpn")]
    others = [meaning for meaning in found if meaning not in ratings]
    if kind == "text":
        return next(iter(others or ratings), None)
    if not ratings:
        return next(iter(others), None)
    if rpn := [meaning for meaning in ratings if meaning.concept == "rpn" and meaning.strength > 2]:
        return rpn[0]
    if PRODUCT.search(label):
        return Meaning("rpn", 3) if len({meaning.concept for meaning in ratings}) >= 3 else None
    if kind == "empty" and others and (found[0] in others or any(other.concept == "controls" for other in others)):
        return others[0]
    if others and others[0].concept in ("text", "action") and others[0].strength > ratings[0].strength:
        return others[0]
    return ratings[0]


def _assign_texts(table: Table, guesses: list[Guess]) -> None:
    ranked = sorted(guesses, key=lambda guess: (-min(guess.strength, 3), guess.kind == "empty", guess.column))
    for guess in ranked:
        taken = guess.concept in table.roles.values()
        if guess.concept == "action" or (guess.concept in SINGLE and not taken and not _is_decoy(guess, ranked)):
            table.roles[guess.column] = guess.concept
    for guess in ranked:
        free = [role for role in ("detection_controls", "prevention") if role not in table.roles.values()]
        if guess.concept == "controls" and free:
            table.roles[guess.column] = free[0]
    if table.column("expert") is None:
        table.roles = {column: role for column, role in table.roles.items() if role != "expert_weight"}


def _is_decoy(guess: Guess, ranked: list[Guess]) -> bool:
    """Numbers under a text column's name, beside a column of that name which does hold text."""
    rivals = (other for other in ranked if other.concept == guess.concept and other.kind == "text")
    return guess.concept != "code" and guess.kind == "numbers" and any(rivals)


def _assign_ratings(table: Table, guesses: list[Guess]) -> None:
    free = [guess for guess in guesses if guess.column not in table.roles]
    # A column of words is a last resort, so that the words it holds can be named by their cells.
    usable = [guess for guess in free if guess.kind != "text"]
    dividers = [guess.column for guess in guesses if guess.concept in ("rpn", "action", "evidence")]
    later = {guess for guess in usable if guess.after or _repeats(guess, usable, dividers)}
    spare: dict[str, Guess] = {}
    for key in (*RATED, "rpn"):
        own = sorted((guess for guess in usable if guess.concept == key), key=_preference)
        first = [guess for guess in own if guess not in later]
        second = [guess for guess in own if guess in later]
        if key not in table.roles.values():
            wordy = [guess for guess in free if guess.concept == key and guess.strength > 2 and guess.kind == "text"]
            if first:
                table.roles[first.pop(0).column] = key
            elif second and key != "rpn":
                table.roles[second[0].column] = key
                table.doubts.append(
                    f"Column {table.describe(second.pop(0).column)} may hold the rating after the actions, but it is "
                    "the only one for its factor, so it was used."
                )
            elif wordy and key in CLASSIC_FACTORS:
                table.roles[wordy[0].column] = key
        if second and AFTER + key not in table.roles.values():
            table.roles[second[0].column] = "ignore" if key == "rpn" else AFTER + key
        elif first and key != "rpn" and first[0].kind == "numbers" and first[0].strength > 1:
            spare[key] = first[0]
    _settle_spares(table, spare)
    _doubt_third_set(table, usable)
    _take_detection_in_words(table, guesses)


def _doubt_third_set(table: Table, guesses: list[Guess]) -> None:
    left = [guess for guess in guesses if guess.column not in table.roles and guess.kind == "numbers"]
    left = [guess for guess in left if guess.concept in CLASSIC_FACTORS]
    if {guess.concept for guess in left} == CLASSIC_FACTORS.keys():
        table.doubts.append(
            f"The sheet has more than two sets of ratings. Columns {listing([letter(g.column) for g in left])} were "
            "kept as text: choose the columns if those are the ones that count."
        )


def _take_detection_in_words(table: Table, guesses: list[Guess]) -> None:
    """Where severity is rated in words that are not known, those under "Detection" are ratings too, not controls."""
    in_words = any(guess.kind == "text" and table.roles.get(guess.column) == "S" for guess in guesses)
    for column in table.columns("detection_controls") if in_words and table.missing == ["detection"] else ():
        if Meaning("D", 4, 0, 1) in meanings(table.header.title(column)):
            table.roles[column] = "D"


def _preference(guess: Guess) -> tuple[int, bool, int]:
    return ("numbers", "terms", "empty").index(guess.kind), guess.strength < 3, guess.column


def _repeats(guess: Guess, guesses: list[Guess], dividers: list[int]) -> bool:
    """Whether the same rating already came before an RPN or an action column."""
    earlier = [
        other.column
        for other in guesses
        if other.concept == guess.concept and not other.after and other.strength >= min(guess.strength, 3)
    ]
    return any(first <= divider < guess.column for first in earlier for divider in dividers)


def _settle_spares(table: Table, spare: dict[str, Guess]) -> None:
    """A second column for a factor, with nothing to say which is which."""
    for key, guess in spare.items():
        if spare.keys() >= CLASSIC_FACTORS.keys():
            table.roles[guess.column] = AFTER + key
        used = table.columns(key)[0]
        if table.column("rpn") is None and table.samples[used] != table.samples[guess.column]:
            table.doubts.append(
                f"Columns {table.describe(used)} and {table.describe(guess.column)} could both be {key}. The first "
                "named was used: choose the columns if that is wrong."
            )


def _find_name(table: Table, kinds: list[str], fixed: set[int]) -> None:
    """With all three ratings but no failure mode column, another column has to name the rows."""
    if table.missing != ["failure mode"]:
        return
    unknown = [column for column, kind in enumerate(kinds) if kind == "text" and column not in table.roles]
    known = [column for role in ("cause", "effect", "item", "function", "code") for column in table.columns(role)]
    for column in (*unknown, *known):
        if column not in fixed and any(map(as_text, table.samples[column])):
            table.roles[column] = "name"
            table.doubts.append(f"No column is headed “Failure mode”, so {table.describe(column)} names the rows.")
            if table.experts:
                table.doubts.append(
                    f"{listing([quoted(name) for name in dict.fromkeys(table.experts.values())], 3)} were taken for "
                    "experts. If they are failure modes, as in a survey's answers, give each failure mode a row."
                )
            return


def _drop_action_details(table: Table, fixed: set[int]) -> None:
    """With no actions, an owner or a status describes something else, and so does a lone later rating."""
    rerated = sum(role.startswith(AFTER) for role in table.roles.values()) >= len(CLASSIC_FACTORS)
    for column, role in table.roles.items():
        if column not in fixed and (role in ("owner", "due", "status") or (role.startswith(AFTER) and not rerated)):
            table.roles[column] = "text"
