"""The number formats of a workbook's styles."""

from typing import NamedTuple

from xlrisk.hosts.xlsx.package import Package, local_name, xml_parser

GENERAL = "General"
# A file gives these by number alone. Excel shows 14 and 22 in the reader's own order.
_BUILT_IN = {
    "1": "0",
    "2": "0.00",
    "3": "#,##0",
    "4": "#,##0.00",
    "9": "0%",
    "10": "0.00%",
    "11": "0.00E+00",
    "14": "yyyy-mm-dd",
    "15": "d-mmm-yy",
    "16": "d-mmm",
    "17": "mmm-yy",
    "18": "h:mm AM/PM",
    "19": "h:mm:ss AM/PM",
    "20": "h:mm",
    "21": "h:mm:ss",
    "22": "yyyy-mm-dd h:mm",
    **dict.fromkeys(("5", "6", "37", "38", "41", "42"), "#,##0;(#,##0)"),
    **dict.fromkeys(("7", "8", "39", "40", "43", "44"), "#,##0.00;(#,##0.00)"),
}


class NumberFormats(NamedTuple):
    """The format codes, by the number of a style as a sheet spells it."""

    of_cells: dict[str, str]
    of_conditions: dict[str, str]


def read_number_formats(package: Package) -> NumberFormats:
    codes = dict(_BUILT_IN)
    styles: list[str] = []
    conditional: list[str] = []
    section = ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal section
        tag = local_name(tag)
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes.get("numFmtId", "0"))
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif (section, tag) == ("dxfs", "dxf"):
            conditional.append("")
        elif (section, tag) == ("dxfs", "numFmt") and conditional:
            conditional[-1] = attributes.get("formatCode", "")

    for main in package.related("", "officeDocument").values():
        for part in package.related(main, "styles").values():
            parser = xml_parser()
            parser.StartElementHandler = start
            for piece in package.pieces(part):
                parser.Parse(piece)
    return NumberFormats(
        {str(place): codes.get(number, GENERAL) for place, number in enumerate(styles)},
        {str(place): code for place, code in enumerate(conditional) if code},
    )
