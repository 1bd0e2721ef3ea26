"""Writes a table as a `tabular` that pdfLaTeX compiles without any package."""

import unicodedata

from .content import Table, text_of

LONGEST_UNWRAPPED = 18
# These characters are escaped, because TeX would treat them as commands, join them into ligatures,
# or print other glyphs.
SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-'`"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "/": r"/\allowbreak{}",
    "×": r"$\times$",
    "±": r"$\pm$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "−": "$-$",
    "µ": r"$\mu$",
    "–": "{--}",
    "…": r"\ldots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
}
# This maps each Unicode combining character to its TeX accent command.
ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030b\u030c\u0327", "`'^~\"rHvc", strict=True)
)


def escaped_letter(letter: str) -> str:
    if letter in SIGNS or letter.isascii():
        return SIGNS.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{base}}}"
    # TeX's default fonts lack this letter, so its code point is printed instead.
    return f"{{[U+{ord(letter):04X}]}}"


def escaped(text: str) -> str:
    return "".join(map(escaped_letter, " ".join(text.split())))


def stacked(heading: str) -> str:
    """Splits a long heading over two lines, so that it does not widen a column of numbers."""
    words = heading.split()
    if len(heading) <= 9 or len(words) == 1:
        return escaped(heading)
    split = min(
        range(1, len(words)), key=lambda n: abs(2 * len(" ".join(words[:n])) - len(heading))
    )
    lines = r" \\ ".join(escaped(" ".join(part)) for part in (words[:split], words[split:]))
    return rf"\begin{{tabular}}[b]{{@{{}}c@{{}}}}{lines}\end{{tabular}}"


def latex_table(table: Table) -> str:
    """Returns the table as LaTeX, without its empty columns. Columns of long text share the width
    that the others leave."""
    formats = list(table.columns.values())
    cells = [list(map(text_of, row, formats)) for row in table.rows]
    widths = {index: max(len(row[index]) for row in cells) for index in range(len(formats))}
    kept = [index for index, width in widths.items() if width]
    long = [index for index in kept if not formats[index] and widths[index] > LONGEST_UNWRAPPED]
    headings = list(table.columns)
    # This estimates the width of the unwrapped columns in ems, at 0.55 em for each letter.
    fixed = sum(
        0.55 * max(widths[index], *map(len, headings[index].split()), min(len(headings[index]), 9))
        for index in kept
        if index not in long
    )
    rest = (
        rf"\dimexpr(\linewidth-{2 * len(kept)}\tabcolsep-{fixed:.0f}em)/{max(len(long), 1)}\relax"
    )

    def kind(index: int) -> str:
        if index not in long:
            return "r" if formats[index] else "l"
        natural = f"{0.55 * widths[index]:.0f}em"
        return rf"p{{\ifdim\rest>{natural} {natural}\else\ifdim\rest<6em 6em\else\rest\fi\fi}}"

    def cell(row: list[str], index: int) -> str:
        if formats[index]:
            return escaped(row[index]).replace("{-}", "$-$")
        text = escaped(row[index])
        return rf"\raggedright {text}" if index in long else text

    lines = [rf"{{\setlength{{\tabcolsep}}{{3pt}}\edef\rest{{\the{rest}}}%"]
    lines += [rf"\begin{{tabular}}{{{''.join(map(kind, kept))}}}", r"\hline"]
    lines += [" & ".join(stacked(headings[index]) for index in kept) + r" \\", r"\hline"]
    lines += [" & ".join(cell(row, index) for index in kept) + r" \tabularnewline" for row in cells]
    return "\n".join([*lines, r"\hline", r"\end{tabular}}", ""])
