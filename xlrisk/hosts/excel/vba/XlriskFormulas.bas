Attribute VB_Name = "XlriskFormulas"
' Finding the calls of xlrisk functions in the text of a formula.
Option Explicit
Option Private Module

Private Const LITE_PREFIX As String = "$lite_prefix"

Private knownNames As Variant

' The formula with plain names for its xlrisk calls, or "" if it has none. Text, sheet names,
' table columns and calls that name another workbook are left as they are.
Public Function PlainFormula(ByVal formula As String) As String
    Dim position As Long, letter As String, word As String, closingMark As String, plain As String
    Dim found As Boolean
    If Not MentionsXlrisk(formula) Then Exit Function
    For position = 1 To Len(formula)
        letter = Mid(formula, position, 1)
        If closingMark <> "" Then
            plain = plain & letter
            If letter = closingMark Then closingMark = ""
        ElseIf IsNameLetter(letter) Then
            word = word & letter
        Else
            If letter = "(" And Right(plain, 1) <> "!" Then
                If IsXlriskName(WithoutPrefix(word)) Then
                    word = WithoutPrefix(word)
                    found = True
                End If
            End If
            plain = plain & word & letter
            word = ""
            If letter = """" Or letter = "'" Then closingMark = letter
            If letter = "[" Then closingMark = "]"
        End If
    Next position
    If found Then PlainFormula = plain & word
End Function

' A quick first test, since every formula of every workbook that is opened comes here.
Private Function MentionsXlrisk(ByVal formula As String) As Boolean
    Dim candidate As Variant
    If InStr(formula, "_") = 0 Then Exit Function
    If IsEmpty(knownNames) Then knownNames = Split(Trim(NameList()), " ")
    formula = UCase(formula)
    For Each candidate In knownNames
        If InStr(formula, candidate) > 0 Then
            MentionsXlrisk = True
            Exit Function
        End If
    Next candidate
End Function

Private Function IsNameLetter(ByVal letter As String) As Boolean
    IsNameLetter = letter Like "[A-Za-z0-9_.]" Or AscW(letter) > 127 Or AscW(letter) < 0
End Function

Private Function WithoutPrefix(ByVal word As String) As String
    WithoutPrefix = word
    If LCase(Left(word, Len(LITE_PREFIX))) = LITE_PREFIX Then WithoutPrefix = Mid(word, Len(LITE_PREFIX) + 1)
End Function

Private Function IsXlriskName(ByVal word As String) As Boolean
    IsXlriskName = InStr(NameList(), " " & UCase(word) & " ") > 0
End Function

' Every name, with a space on each side.
Private Function NameList() As String
    NameList = $names
End Function
