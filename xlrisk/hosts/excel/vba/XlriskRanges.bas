Attribute VB_Name = "XlriskRanges"
' The values of a range that is given as an argument.
Option Explicit
Option Private Module

Private Const MAX_CELLS As Long = $max_cells
Private Const LARGE_RANGE As Long = $large_range

Public Function ValuesOf(ByVal area As Range, ByVal argumentName As String) As Variant
    Dim values As Variant
    ' Excel would give the first part alone, without a word.
    If area.Areas.Count > 1 Then Refuse argumentName & ": $several_areas"
    If area.CountLarge > LARGE_RANGE Then Set area = UsedPart(area)
    If area.CountLarge > MAX_CELLS Then
        Refuse argumentName & ": the range is over the limit of $max_cells_text cells; use fewer rows or columns"
    End If
    ' Not Value, which rounds a cell formatted as currency to four decimals.
    values = area.Value2
    If IsArray(values) Then RestoreDates values, area
    ValuesOf = values
End Function

' Whole columns and rows end where the sheet's contents end. The first cell stays, so that a
' refusal counts rows and columns as the user does.
Private Function UsedPart(ByVal area As Range) As Range
    Dim used As Range, rowCount As Long, columnCount As Long
    Set used = area.Worksheet.UsedRange
    rowCount = Clamped(used.Row + used.Rows.Count - area.Row, area.Rows.Count)
    columnCount = Clamped(used.Column + used.Columns.Count - area.Column, area.Columns.Count)
    Set UsedPart = area.Resize(rowCount, columnCount)
End Function

Private Function Clamped(ByVal wanted As Long, ByVal most As Long) As Long
    Clamped = wanted
    If wanted > most Then Clamped = most
    If wanted < 1 Then Clamped = 1
End Function

' Value2 gives a date as a plain number, which could be taken for an amount.
Private Sub RestoreDates(ByRef values As Variant, ByVal area As Range)
    Dim withDates As Variant, r As Long, c As Long
    On Error Resume Next
    ' This overflows if a number is too large for its cell's date or currency format.
    withDates = area.Value
    On Error GoTo 0
    If Not IsArray(withDates) Then Exit Sub
    For c = 1 To UBound(withDates, 2)
        For r = 1 To UBound(withDates, 1)
            If VarType(withDates(r, c)) = vbDate Then values(r, c) = withDates(r, c)
        Next r
    Next c
End Sub
