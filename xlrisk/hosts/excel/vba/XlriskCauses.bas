Attribute VB_Name = "XlriskCauses"
' The cause of each cell's refusal, for XLRISK_WHY. It is kept here and not in Python, so that
' it can also say why Python did not start.
Option Explicit
Option Private Module

' Stands for the cell when a macro calls.
Private Const NO_CELL As String = "no cell"

' The causes that still stand, oldest first, by KeyOf; and the key of each by its cell's address.
Private causes As New Collection
Private keysByAddress As New Collection
Private isReplaying As Boolean
Private replayedCause As String

Public Function XlriskWhy(ByVal functionName As String, ByVal argumentName As String, ByRef args As Variant) As Variant
    On Error GoTo failed
    If IsObject(args(0)) Then
        XlriskWhy = CauseWithin(args(0), argumentName)
    ElseIf causes.Count = 0 Then
        XlriskWhy = "$no_refusal"
    Else
        XlriskWhy = causes.Item(causes.Count)
    End If
    Exit Function
failed:
    XlriskWhy = functionName & ": " & Err.Description
End Function

' isInherited says that the function was handed an error value.
Public Sub RememberCause(ByVal functionName As String, ByVal cause As String, ByVal isInherited As Boolean)
    Dim key As String, cellAddress As String, earlier As String
    If isReplaying Then
        If replayedCause = "" Then replayedCause = cause
        Exit Sub
    End If
    IdentifyCaller key, cellAddress
    earlier = ItemOf(causes, key)
    ' In nested calls the innermost refusal is the one to fix.
    If isInherited And earlier <> "" And Not IsFrom(functionName, earlier) Then Exit Sub
    Discard key, cellAddress
    causes.Add cause, key
    keysByAddress.Add key, cellAddress
End Sub

' Excel may call a function before its inputs are calculated, so a first refusal can be false.
Public Sub ForgetCause(ByVal functionName As String)
    Dim key As String, cellAddress As String, earlier As String
    If causes.Count = 0 Or isReplaying Then Exit Sub
    IdentifyCaller key, cellAddress
    earlier = ItemOf(causes, key)
    ' Another function of the same formula may have refused, and its cause stays.
    If earlier = "" Or IsFrom(functionName, earlier) Then Discard key, cellAddress
End Sub

' Also discards the cause of a formula that the cell held before.
Private Sub Discard(ByVal key As String, ByVal cellAddress As String)
    Dim formerKey As String
    formerKey = ItemOf(keysByAddress, cellAddress)
    If formerKey <> "" Then
        keysByAddress.Remove cellAddress
        If ItemOf(causes, formerKey) <> "" Then causes.Remove formerKey
    End If
    If ItemOf(causes, key) <> "" Then causes.Remove key
End Sub

Private Function CauseWithin(ByVal area As Range, ByVal argumentName As String) As String
    Dim cell As Range, errorCells As Collection
    Set errorCells = ErrorCellsOf(area, argumentName)
    If errorCells.Count = 0 Then
        CauseWithin = "No error in " & area.Address(False, False) & "."
        Exit Function
    End If
    For Each cell In errorCells
        CauseWithin = ItemOf(causes, KeyOf(cell))
        If CauseWithin <> "" Then Exit Function
    Next cell
    Set cell = errorCells(1)
    CauseWithin = Replayed(cell)
    If CauseWithin <> "" Then Exit Function
    CauseWithin = "No xlrisk function is known to have refused in " & cell.Address(False, False) & "."
    If causes.Count > 0 Then CauseWithin = CauseWithin & " The latest refusal elsewhere: " & causes.Item(causes.Count)
End Function

Private Function ErrorCellsOf(ByVal area As Range, ByVal argumentName As String) As Collection
    Dim found As Collection, values As Variant, r As Long, c As Long
    Set found = New Collection
    values = ValuesOf(area, argumentName)
    If IsArray(values) Then
        For r = 1 To UBound(values, 1)
            For c = 1 To UBound(values, 2)
                If IsError(values(r, c)) Then found.Add area.Cells(r, c)
            Next c
        Next r
    ElseIf IsError(values) Then
        found.Add area.Cells(1, 1)
    End If
    Set ErrorCellsOf = found
End Function

' A cell that was moved, or saved with its error, has no stored cause: compute it once more.
Private Function Replayed(ByVal cell As Range) As String
    If isReplaying Or Not cell.HasFormula Then Exit Function
    replayedCause = ""
    isReplaying = True
    On Error Resume Next
    cell.Worksheet.Evaluate cell.Formula
    isReplaying = False
    Replayed = replayedCause
End Function

Private Sub IdentifyCaller(ByRef key As String, ByRef cellAddress As String)
    Dim cell As Range
    If TypeName(Application.Caller) = "Range" Then
        Set cell = Application.Caller.Cells(1, 1)
        key = KeyOf(cell)
        cellAddress = cell.Address(External:=True)
    Else
        key = NO_CELL
        cellAddress = NO_CELL
    End If
End Sub

' The formula is part of the key, so that a cell never gets the cause of what was there before.
' The cells of an array formula share one key.
Private Function KeyOf(ByVal cell As Range) As String
    KeyOf = cell.Worksheet.Parent.Name & "|" & cell.Worksheet.Name & "|"
    If Not cell.HasArray Then KeyOf = KeyOf & cell.Address
    ' A protected sheet may hide its formulas.
    On Error Resume Next
    KeyOf = KeyOf & cell.Formula
End Function

Private Function ItemOf(ByVal items As Collection, ByVal key As String) As String
    ' A collection can only say by an error that it lacks a key.
    On Error Resume Next
    ItemOf = items.Item(key)
End Function

Private Function IsFrom(ByVal functionName As String, ByVal cause As String) As Boolean
    IsFrom = InStr(cause, functionName & ":") = 1
End Function
