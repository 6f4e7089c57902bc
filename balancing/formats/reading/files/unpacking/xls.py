"""The looks of an XLS."""

import io

from .sheet_details import Looks, says_more


def looks_of_xls(content: bytes) -> dict[str, Looks]:
    import xlrd

    book, found = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO()), {}
    struck = [book.font_list[style.font_index].struck_out for style in book.xf_list]
    codes = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    is_telling = list(map(says_more, codes))
    for sheet in book.sheets():
        looks = found[sheet.name] = Looks(hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden})
        for place in ((row, column) for row in range(sheet.nrows) for column in range(sheet.row_len(row))):
            style = sheet.cell_xf_index(*place)
            looks.struck |= {place} if struck[style] else set()
            looks.formats |= {place: codes[style]} if is_telling[style] else {}
            looks.errors |= {place} if sheet.cell_type(*place) == xlrd.XL_CELL_ERROR else set()
    return found
