Option Explicit

Private WithEvents excelApp As Application
Private unboundBook As Workbook

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelApp = Application
    For Each book In Application.Workbooks
        BindWorkbook book
    Next book
End Sub

Private Sub excelApp_WorkbookOpen(ByVal Wb As Workbook)
    ' A workbook that is leaving Protected View may refuse changes until it is activated.
    If Not BindWorkbook(Wb) Then Set unboundBook = Wb
End Sub

Private Sub excelApp_WorkbookActivate(ByVal Wb As Workbook)
    If Wb Is unboundBook Then
        Set unboundBook = Nothing
        BindWorkbook Wb
    End If
End Sub
