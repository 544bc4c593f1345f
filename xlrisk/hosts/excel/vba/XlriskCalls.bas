Attribute VB_Name = "XlriskCalls"
' One call of a worksheet function: arguments to Python, and its reply to the cell.
Option Explicit
Option Private Module

Private Const REFUSAL_NUMBER As Long = vbObjectError + 513
Private Const REPLY_CAUSE As Long = 0
Private Const REPLY_BLOCK As Long = 1
Private Const REPLY_ERRORS As Long = 2

Public Function XlriskCall(ByVal functionName As String, ByVal argumentNames As String, ByRef args As Variant) As Variant
    Dim reply As Variant
    On Error GoTo failed
    reply = AskPython(RequestOf(functionName, argumentNames, args))
    If reply(REPLY_CAUSE) = "" Then
        ForgetCause functionName
    Else
        RememberCause functionName, reply(REPLY_CAUSE), HoldsErrorValue(args)
    End If
    XlriskCall = ResultOf(reply(REPLY_BLOCK), reply(REPLY_ERRORS))
    Exit Function
failed:
    RememberCause functionName, functionName & ": " & Err.Description, False
    XlriskCall = CVErr(xlErrValue)
End Function

Public Sub Refuse(ByVal cause As String)
    Err.Raise REFUSAL_NUMBER, "xlrisk", cause
End Sub

' The name, the address of each argument that is a range, then the arguments. Ranges are read
' here, which spares Python several calls back into Excel for each.
Private Function RequestOf(ByVal functionName As String, ByVal argumentNames As String, ByRef args As Variant) As Variant
    Dim request() As Variant, addresses() As Variant, nameList As Variant, index As Long
    nameList = Split(argumentNames, ", ")
    ReDim request(0 To UBound(args) + 2)
    ' One too many, as an array cannot be empty.
    ReDim addresses(0 To UBound(args) + 1)
    For index = 0 To UBound(args)
        If IsObject(args(index)) Then
            request(index + 2) = ValuesOf(args(index), nameList(index))
            addresses(index) = args(index).Worksheet.Name & "!" & args(index).Address
        ElseIf Not IsMissing(args(index)) Then
            request(index + 2) = args(index)
        End If
    Next index
    request(0) = functionName
    request(1) = addresses
    RequestOf = request
End Function

' Whether an argument is an error value itself, as the result of a nested call can be.
Private Function HoldsErrorValue(ByRef args As Variant) As Boolean
    Dim index As Long
    For index = 0 To UBound(args)
        If Not IsObject(args(index)) Then
            If IsError(args(index)) And Not IsMissing(args(index)) Then HoldsErrorValue = True
        End If
    Next index
End Function

' Python cannot send an error value, so it lists the row, column and number of each.
Private Function ResultOf(ByVal block As Variant, ByRef errorCells As Variant) As Variant
    Dim index As Long
    For index = 0 To UBound(errorCells) Step 3
        block(errorCells(index), errorCells(index + 1)) = CVErr(errorCells(index + 2))
    Next index
    If UBound(block, 1) = 0 And UBound(block, 2) = 0 Then
        ResultOf = block(0, 0)
    Else
        ResultOf = block
    End If
End Function
