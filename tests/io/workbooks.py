"""Writes .xlsx files with the standard library, laid out as Excel does."""

import io
import zipfile
from xml.sax.saxutils import escape

TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(**sheets):
    """Returns an .xlsx file. Each sheet is a list of rows whose cells are numbers, text, None, or
    bytes of raw XML."""
    strings = {}

    def cell(place, value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        return "" if value is None else f'<c r="{place}"><v>{value}</v></c>'

    def row(number, values):
        cells = "".join(cell(f"{chr(65 + k)}{number}", value) for k, value in enumerate(values))
        return f'<row r="{number}">{cells}</row>' if cells else ""

    parts, listed = {}, ""
    links = f'<Relationship Id="t" Type="{TYPES}/sharedStrings" Target="/xl/strings.xml"/>'
    for k, (name, rows) in enumerate(sheets.items()):
        body = "".join(row(*numbered) for numbered in enumerate(rows, 1))
        parts[f"xl/sheets/{k}.xml"] = f"<worksheet><sheetData>{body}</sheetData></worksheet>"
        links += f'<Relationship Id="s{k}" Type="{TYPES}/worksheet" Target="sheets/{k}.xml"/>'
        listed += f'<sheet name="{name}" sheetId="{k + 1}" r:id="s{k}"/>'
    texts = "".join(f"<si><t>{escape(text)}</t></si>" for text in strings)
    parts["xl/strings.xml"] = f"<sst>{texts}</sst>"
    parts["xl/workbook.xml"] = f"<workbook><sheets>{listed}</sheets></workbook>"
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
