"""This module finds the hidden rows, struck cells, number formats and errors of an XLS workbook."""

import io

from .sheet_details import SheetDetails, adds_meaning


def read_xls_details(content: bytes) -> dict[str, SheetDetails]:
    """Return each sheet's details by its name."""
    import xlrd  # Only this format needs it, and every workbook starts a new process.

    # Without a log file of its own, xlrd would write warnings to standard output, which carries the reply.
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    # Each cell refers to a style, which xlrd calls an XF. These three lists are indexed by style.
    is_struck = [book.font_list[style.font_index].struck_out for style in book.xf_list]
    number_formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    is_meaningful = [adds_meaning(number_format) for number_format in number_formats]

    details_by_name = {}
    for sheet in book.sheets():
        details = SheetDetails(hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden})
        for row in range(sheet.nrows):
            for column in range(sheet.row_len(row)):
                style = sheet.cell_xf_index(row, column)
                if is_struck[style]:
                    details.struck.add((row, column))
                if is_meaningful[style]:
                    details.number_formats[row, column] = number_formats[style]
                if sheet.cell_type(row, column) == xlrd.XL_CELL_ERROR:
                    details.errors.add((row, column))
        details_by_name[sheet.name] = details
    return details_by_name
