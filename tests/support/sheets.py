"""Workbooks made in memory."""

import io

import openpyxl
import xlwt
from odf import opendocument, table, text


def xlsx(merged=(), formats=None, **sheets):
    """`merged` ranges and number `formats` by cell are those of the first sheet."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        book.worksheets[0][cell].number_format = number_format
    book.save(content)
    return content.getvalue()


def xls(rows, hidden=(), struck=()):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Tasks")
    for number, row in enumerate(rows):
        sheet.row(number).hidden = number in hidden
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, xlwt.easyxf("font: struck_out on" if number in struck else ""))
    book.save(content)
    return content.getvalue()


def ods(rows, hidden=()):
    book, sheet, content = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Tasks"), io.BytesIO()
    for number, row in enumerate(rows):
        sheet.addElement(cells := table.TableRow(visibility="collapse" if number in hidden else "visible"))
        for value in row:
            kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cells.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(content)
    return content.getvalue()
