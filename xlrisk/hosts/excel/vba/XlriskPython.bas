Attribute VB_Name = "XlriskPython"
' The link to Python, through the DLL of xlwings. The DLL keeps one process for each command
' line. That is fixed when the add-in is built, so all workbooks share one process and none has a
' say in what is run.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-$xlwings_version.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-$xlwings_version.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-$xlwings_version.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-$xlwings_version.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetFileAttributesW Lib "kernel32" (ByVal fileName As LongPtr) As Long

Private Const MODE_STOP As Long = -1
Private Const MODE_FIND As Long = 0
Private Const MODE_START As Long = 1
Private Const NO_SUCH_FILE As Long = -1
Private Const RETRY_SECONDS As Single = 30
Private Const TRUSTED_SECONDS As Single = 1
' These are in English whatever the language of Windows.
Private Const NO_PROCESS As String = "Could not create Python process"
Private Const TRACEBACK_LINE As String = "  File """

Private dllIsLoaded As Boolean
Private startCount As Long
Private startFailure As String
Private failedAt As Single
Private answeredAt As Single

' The reply of $server_module.$server_entry to a request.
Public Function AskPython(ByRef request As Variant) As Variant
    Dim server As Variant
    Connect server
    On Error GoTo failed
    ' No workbook is passed, as xlwings would import code from its sheets. The extra brackets
    ' pass the request by value, so that it is not sent back.
    AskPython = server.CallUDF("$server_module", "$server_entry", (request))
    answeredAt = Timer
    Exit Function
failed:
    answeredAt = -TRUSTED_SECONDS
    Refuse CallFailure(server, Err.Description)
End Function

' The call is not repeated: it may be what ended Python, or the user may have ended a long one.
Private Function CallFailure(ByRef server As Variant, ByVal message As String) As String
    If InStr(message, TRACEBACK_LINE) > 0 Then
        ' The DLL turns a traceback round, so that the exception comes first.
        CallFailure = "Python has another version of xlrisk than the add-in, or a damaged one; " & _
            "$reinstall (" & LineOf(message, 0) & ")"
    ElseIf Responds(server) Then
        CallFailure = message
    Else
        CallFailure = "Python stopped during this calculation; press Ctrl+Alt+F9 to calculate again"
    End If
End Function

Private Sub Connect(ByRef server As Variant)
    If FoundRunning(server) Then Exit Sub
    ' Without this pause every formula of a sheet would wait for the same failure.
    If startFailure = "" Or Abs(Timer - failedAt) >= RETRY_SECONDS Then
        startFailure = StartPython(server)
        failedAt = Timer
    End If
    If startFailure <> "" Then Refuse startFailure
End Sub

Private Function FoundRunning(ByRef server As Variant) As Boolean
    If startCount = 0 Then Exit Function
    If XLPyDLLActivateAuto(server, StartCommand(), MODE_FIND) <> 0 Then Exit Function
    If server Is Nothing Then Exit Function
    ' The DLL takes only one of COM's several errors to mean that Python has gone. Asking Python
    ' itself costs most of a call, so it is done once at the start of a recalculation.
    FoundRunning = Abs(Timer - answeredAt) < TRUSTED_SECONDS
    If Not FoundRunning Then FoundRunning = Responds(server)
End Function

Private Function Responds(ByRef server As Variant) As Boolean
    On Error Resume Next
    Responds = server.Bool(True)
End Function

' Returns why Python did not start, or "".
Private Function StartPython(ByRef server As Variant) As String
    If Not dllIsLoaded Then dllIsLoaded = LoadDll()
    If Not dllIsLoaded Then
        StartPython = FileFailure(DllPath(), "it could not be loaded")
        Exit Function
    End If
    If startCount > 0 Then XLPyDLLActivateAuto server, StartCommand(), MODE_STOP
    startCount = startCount + 1
    If XLPyDLLActivateAuto(server, StartCommand(), MODE_START) = 0 Then Exit Function
    ' On failure the DLL leaves its message in place of the server.
    If InStr(server, NO_PROCESS) = 1 Then
        StartPython = FileFailure(PythonPath(), LineOf(server, 1))
    Else
        StartPython = "Python did not start; $reinstall (" & LineOf(server, 0) & ")"
    End If
End Function

' A file that is there and will not run is being blocked, in whatever language Windows says so.
Private Function FileFailure(ByVal fileName As String, ByVal detail As String) As String
    If GetFileAttributesW(StrPtr(fileName)) = NO_SUCH_FILE Then
        FileFailure = "Python did not start, as " & fileName & " is missing; $reinstall"
    Else
        FileFailure = "Excel is not allowed to start Python, most likely by company policy or " & _
            "antivirus software, so installing again will not help; use xlwings Lite (see " & _
            "docs\install.md), or ask IT to let Excel run " & fileName & " (" & detail & ")"
    End If
End Function

Private Function LineOf(ByVal message As String, ByVal index As Long) As String
    LineOf = Trim(Split(Replace(message, vbCr, "") & vbLf, vbLf)(index))
End Function

' The declarations above name the DLL without its folder, and find it once it is loaded.
Private Function LoadDll() As Boolean
    Dim fileName As String
    fileName = DllPath()
    LoadDll = LoadLibraryW(StrPtr(fileName)) <> 0
End Function

Private Function DllPath() As String
    DllPath = $dll_folder & "\" & DLL_NAME
End Function

Private Function PythonPath() As String
    PythonPath = $python
End Function

' Python ignores the number. It makes the DLL choose a new class id, since COM may still have
' the old one registered to a process that was killed.
Private Function StartCommand() As String
    StartCommand = $command & " " & startCount
End Function
